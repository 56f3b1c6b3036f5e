<!-- How much PV and battery make a Brussels dwelling's electricity cheap, and its price predictable? -->
<study version="1" name="dwelling" seed="1">
  <!-- process="true" runs the model as any simulator would be: one process and two files a run. -->
  <model type="builtin" name="pv-battery-hydrogen" process="true">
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
  </variables>
  <uq/>
  <optimize strategy="surrogate" reuse="true">
    <minimize output="lcoe" stat="mean"/>
    <minimize output="lcoe" stat="sd"/>
    <reference name="the grid alone" design="pv_kw=0, battery_kwh=0"/>
  </optimize>
</study>
