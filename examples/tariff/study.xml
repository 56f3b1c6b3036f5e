<!-- PV and a battery under a time-of-use tariff whose prices drift. Should the battery buy at night? -->
<study version="1" name="tariff" seed="1">
  <model type="builtin" name="pv-battery-hydrogen">
    <file name="import_prices" path="prices.csv"/>
    <file name="export_prices" path="prices.csv"/>
    <output name="lcoe"/>
    <output name="grid_import"/>
  </model>
  <variables>
    <design name="pv_kw" min="0" max="10" value="3" unit="kW"/>
    <design name="battery_kwh" min="0" max="15" value="6" unit="kWh"/>
    <fixed name="grid_charging" value="yes"/>
    <!-- A battery that lasts long enough to trade with. -->
    <fixed name="battery_cycles" value="6000"/>
    <fixed name="battery_efficiency" value="0.92"/>
    <fixed name="battery_degradation" value="0.015"/>
    <fixed name="battery_opex" value="5"/>
    <uncertain name="electricity_price_drift" distribution="uniform" min="-0.02" max="0.04"/>
    <uncertain name="battery_capex" distribution="uniform" min="200" max="400"/>
    <uncertain name="discount_rate" distribution="uniform" min="0.04" max="0.08"/>
  </variables>
  <uq/>
  <optimize population="16" generations="12">
    <minimize output="lcoe" stat="mean"/>
    <minimize output="lcoe" stat="sd"/>
    <reference name="the grid alone" design="pv_kw=0, battery_kwh=0"/>
  </optimize>
</study>
