<!-- How much PV and battery make a Brussels dwelling's electricity cheap, and its price predictable? -->
<study version="1" name="quickstart" seed="1">
  <model type="builtin" name="pv-battery-hydrogen">
    <!-- <file name="weather" path="my-site.epw"/> -->
    <!-- <file name="load" path="my-meter.csv"/> -->
    <output name="lcoe"/>
    <output name="ssr"/>
  </model>
  <variables>
    <design name="pv_kw" min="0" max="12" value="3" unit="kW"/>
    <design name="battery_kwh" min="0" max="12" value="0" unit="kWh"/>
    <fixed name="electricity_demand" value="4.15"/>
    <uncertain name="wholesale_price" distribution="uniform" min="46" max="97"/>
    <uncertain name="wholesale_share" distribution="uniform" min="0.2" max="0.4"/>
    <uncertain name="discount_rate" distribution="uniform" min="0.04" max="0.08"/>
    <uncertain name="pv_capex" distribution="uniform" min="430" max="780"/>
    <uncertain name="battery_capex" distribution="uniform" min="102" max="354"/>
    <uncertain name="battery_cycles" distribution="uniform" min="500" max="2000"/>
  </variables>
  <uq method="pce" order="auto"/>
  <optimize method="nsga2" population="24" generations="20">
    <minimize output="lcoe" stat="mean"/>
    <minimize output="lcoe" stat="sd"/>
  </optimize>
</study>
