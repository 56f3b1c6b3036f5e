<!-- A quick search among the 625 ways to divide four units into stacks. -->
<study version="1" name="multi-stack">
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
    <fixed name="days" value="1"/>
    <fixed name="horizon" value="3"/>
  </variables>
  <optimize method="ga" population="8" generations="4">
    <minimize output="net_cost"/>
    <constraint output="unmet_electricity" max="0"/>
    <constraint output="unmet_hydrogen" max="0"/>
    <reference name="single units"/>
  </optimize>
</study>
