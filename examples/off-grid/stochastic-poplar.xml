<!-- The same as stochastic.xml, by the poplar algorithm.
     Each value="..." is the paper's optimum, which `ballast eval` runs. -->
<study version="1" name="off-grid-poplar">
  <model type="builtin" name="off-grid">
    <file name="weather" path="manicaland.csv"/>
    <file name="appliances" path="appliances.csv"/>
    <output name="npc"/>
    <output name="eiu"/>
    <output name="battery_life"/>
    <output name="battery_npc"/>
    <output name="fuel"/>
    <output name="generator_hours"/>
  </model>
  <variables>
    <design name="panel" catalogue="panels.csv" value="v21 555 W"
            columns="panel_watts, panel_temperature_coefficient, panel_noct, panel_capex"/>
    <design name="panels" type="integer" min="0" max="12" value="6"/>
    <design name="turbine" catalogue="turbines.csv" value="z4 1000 W"
            columns="turbine_watts, turbine_capex"/>
    <design name="turbines" type="integer" min="0" max="2" value="1"/>
    <design name="battery" catalogue="batteries.csv" value="m4 600 Ah"
            columns="cell_ah, cell_cycles, cell_min_soc, cell_float_life, cell_capex"/>
    <design name="battery_strings" type="integer" min="0" max="3" value="1"/>
    <design name="generator" catalogue="generators.csv" value="none"
            columns="generator_watts, generator_min_watts, generator_capex"/>
    <design name="economics" catalogue="economics.csv"
            columns="inflation, discount_rate, years, fuel_price"/>
    <fixed name="tilt" value="20"/>
    <fixed name="scenario_method" value="calibrated"/>
    <uncertain name="scenario" distribution="uniform" min="1" max="1000000"/>
  </variables>
  <uq method="monte-carlo" samples="3"/>
  <optimize method="poplar" population="25" generations="100" stall="10">
    <minimize output="npc"/>
    <constraint output="eiu" max="0.01" probability="0.99"/>
  </optimize>
</study>
