<!-- 2500 dwellings with PV, a battery and hydrogen, under the 36 uncertain inputs of Coppitters (2021), table 3.1. -->
<study version="1" name="community" seed="1">
  <model type="builtin" name="pv-battery-hydrogen">
    <output name="lcoe"/>
    <output name="ssr"/>
  </model>
  <variables>
    <design name="pv_kw" min="0" max="37500" value="16300" unit="kW"/>
    <design name="battery_kwh" min="0" max="37500" value="7100" unit="kWh"/>
    <design name="electrolyser_kw" min="0" max="3000" value="1700" unit="kW"/>
    <design name="fuel_cell_kw" min="0" max="1000" value="500" unit="kW"/>
    <design name="tank_kwh" min="0" max="30000" value="16700" unit="kWh"/>
    <fixed name="dwellings" value="2500"/>
    <uncertain name="pv_capex" distribution="uniform" min="430" max="780"/>
    <uncertain name="pv_opex" distribution="uniform" min="16" max="19"/>
    <uncertain name="pv_tolerance" distribution="uniform" min="0" max="0.05"/>
    <uncertain name="electrolyser_capex" distribution="uniform" min="1400" max="2100"/>
    <uncertain name="electrolyser_opex" distribution="uniform" min="0.03" max="0.05"/>
    <uncertain name="electrolyser_replacement" distribution="uniform" min="0.15" max="0.2"/>
    <uncertain name="electrolyser_life" distribution="uniform" min="60000" max="100000"/>
    <uncertain name="electrolyser_temperature" distribution="uniform" min="347" max="359"/>
    <uncertain name="electrolyser_pressure" distribution="uniform" min="29.9" max="30.1"/>
    <uncertain name="electrolyser_degradation" distribution="uniform" min="4" max="8"/>
    <uncertain name="tank_capex" distribution="uniform" min="10.4" max="14.4"/>
    <uncertain name="tank_opex" distribution="uniform" min="0.01" max="0.02"/>
    <uncertain name="fuel_cell_capex" distribution="uniform" min="1500" max="2400"/>
    <!-- The table gives this upkeep for an hour, not for a kW and an hour, so it favours a large plant. -->
    <fixed name="fuel_cell_opex" value="0"/>
    <uncertain name="fuel_cell_hourly_upkeep" distribution="uniform" min="0.045" max="0.135"/>
    <uncertain name="fuel_cell_replacement" distribution="uniform" min="0.25" max="0.3"/>
    <uncertain name="fuel_cell_life" distribution="uniform" min="20000" max="30000"/>
    <uncertain name="fuel_cell_temperature" distribution="uniform" min="347" max="359"/>
    <uncertain name="fuel_cell_pressure" distribution="uniform" min="0.9" max="1.1"/>
    <uncertain name="fuel_cell_degradation" distribution="uniform" min="2" max="10"/>
    <uncertain name="battery_capex" distribution="uniform" min="102" max="354"/>
    <uncertain name="battery_opex" distribution="uniform" min="15" max="28"/>
    <uncertain name="battery_replacement" distribution="uniform" min="61" max="141"/>
    <uncertain name="battery_cycles" distribution="uniform" min="500" max="2000"/>
    <uncertain name="battery_self_discharge" distribution="uniform" min="0.001" max="0.003"/>
    <uncertain name="battery_degradation" distribution="uniform" min="0.035" max="0.04"/>
    <uncertain name="dcdc_capex" distribution="uniform" min="100" max="200"/>
    <uncertain name="dcdc_opex" distribution="uniform" min="0.01" max="0.05"/>
    <uncertain name="dcac_capex" distribution="uniform" min="342" max="519"/>
    <uncertain name="dcac_opex" distribution="uniform" min="0.01" max="0.05"/>
    <uncertain name="electricity_demand" distribution="uniform" min="4" max="4.3"/>
    <uncertain name="wholesale_price" distribution="uniform" min="46" max="97"/>
    <uncertain name="wholesale_share" distribution="uniform" min="0.2" max="0.4"/>
    <uncertain name="inflation" distribution="uniform" min="0.01" max="0.03"/>
    <uncertain name="discount_rate" distribution="uniform" min="0.04" max="0.08"/>
    <!-- 1082 to 1266 kWh/m2 and 9.4 to 11.2 degC, about a year of 1188 kWh/m2 and 10.3 degC. -->
    <uncertain name="irradiance_scale" distribution="uniform" min="0.911" max="1.066"/>
    <uncertain name="temperature_offset" distribution="uniform" min="-0.9" max="0.9"/>
  </variables>
  <uq method="monte-carlo" samples="128"/>
  <optimize population="14" generations="12">
    <minimize output="lcoe" stat="mean"/>
    <minimize output="lcoe" stat="sd"/>
    <reference name="the grid alone"
               design="pv_kw=0, battery_kwh=0, electrolyser_kw=0, fuel_cell_kw=0, tank_kwh=0"/>
  </optimize>
</study>
