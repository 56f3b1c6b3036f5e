<!-- The best structure over several days of random sun, as in Shim (2023), section 4.3.1.
     Run it with each site, to compare two climates. -->
<study version="1" name="climates">
  <model type="builtin" name="multi-stack">
    <output name="net_cost"/>
    <output name="operating_cost"/>
    <output name="operating_saving"/>
    <output name="violation_rate"/>
    <output name="unmet_electricity"/>
    <output name="unmet_hydrogen"/>
  </model>
  <variables>
    <design name="electrolyser_split" value="single"
            choices="single, large-small, halves, half-quarters, quarters"/>
    <design name="fuel_cell_split" value="single"
            choices="single, large-small, halves, half-quarters, quarters"/>
    <design name="battery_split" value="single"
            choices="single, large-small, halves, half-quarters, quarters"/>
    <design name="tank_split" value="single"
            choices="single, large-small, halves, half-quarters, quarters"/>
    <fixed name="site" value="madrid"/>
    <fixed name="first_day" value="190"/>
    <uncertain name="scenario" type="integer" distribution="uniform" min="1" max="1000"/>
    <fixed name="days" value="1"/>
    <fixed name="horizon" value="3"/>
  </variables>
  <uq method="monte-carlo" samples="4"/>
  <optimize method="ga" population="8" generations="4" nominal="false">
    <minimize output="net_cost" stat="mean"/>
    <constraint output="unmet_electricity" stat="mean" max="0"/>
    <constraint output="unmet_hydrogen" stat="mean" max="0"/>
    <reference name="single units"/>
  </optimize>
</study>
