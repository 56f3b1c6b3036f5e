<!-- Cost and carbon intensity of 40 buses, in mean and spread, under the 39 uncertain inputs of Coppitters (2021), table 3.5. -->
<study version="1" name="refuelling-station" seed="1">
  <model type="builtin" name="refuelling-station">
    <output name="lcod"/>
    <output name="carbon_intensity"/>
    <output name="hydrogen_delivered"/>
  </model>
  <variables>
    <design name="hydrogen_share" min="0" max="1" value="0.54"/>
    <design name="pv_kw" min="0" max="10000" value="2500" unit="kW"/>
    <design name="wind_kw" min="0" max="20000" value="6700" unit="kW"/>
    <design name="electrolyser_kw" min="0" max="10000" value="2700" unit="kW"/>
    <design name="tank_kwh" min="0" max="250000" value="62000" unit="kWh"/>
    <uncertain name="pv_capex" distribution="uniform" min="350" max="600"/>
    <uncertain name="pv_opex" distribution="uniform" min="16" max="19"/>
    <uncertain name="pv_ghg" distribution="uniform" min="520" max="1550"/>
    <uncertain name="wind_capex" distribution="uniform" min="620" max="800"/>
    <uncertain name="wind_opex" distribution="uniform" min="18" max="36"/>
    <uncertain name="wind_ghg" distribution="uniform" min="242" max="469"/>
    <uncertain name="electrolyser_capex" distribution="uniform" min="1400" max="2100"/>
    <uncertain name="electrolyser_opex" distribution="uniform" min="0.03" max="0.05"/>
    <uncertain name="electrolyser_replacement" distribution="uniform" min="0.15" max="0.2"/>
    <uncertain name="electrolyser_life" distribution="uniform" min="60000" max="100000"/>
    <uncertain name="electrolyser_ghg" distribution="uniform" min="190" max="235"/>
    <uncertain name="tank_capex" distribution="uniform" min="11" max="14"/>
    <uncertain name="tank_opex" distribution="uniform" min="0.01" max="0.02"/>
    <uncertain name="tank_ghg" distribution="uniform" min="6" max="12"/>
    <uncertain name="compressor_capex" distribution="uniform" min="1000" max="1500"/>
    <uncertain name="compressor_opex" distribution="uniform" min="0.01" max="0.02"/>
    <uncertain name="compressor_ghg" distribution="uniform" min="80" max="120"/>
    <uncertain name="dispenser_capex" distribution="uniform" min="45000" max="65000"/>
    <uncertain name="dispenser_opex" distribution="uniform" min="0.01" max="0.02"/>
    <uncertain name="diesel_bus_capex" distribution="uniform" min="220000" max="250000"/>
    <uncertain name="diesel_bus_opex" distribution="uniform" min="0.26" max="0.3"/>
    <uncertain name="diesel_bus_ghg" distribution="uniform" min="20" max="22.7"/>
    <uncertain name="hydrogen_bus_capex" distribution="uniform" min="400000" max="620000"/>
    <uncertain name="hydrogen_bus_opex" distribution="uniform" min="0.26" max="0.4"/>
    <uncertain name="hydrogen_bus_ghg" distribution="uniform" min="43" max="61"/>
    <uncertain name="dcdc_capex" distribution="uniform" min="40" max="160"/>
    <uncertain name="dcdc_opex" distribution="uniform" min="0.01" max="0.05"/>
    <uncertain name="dcac_capex" distribution="uniform" min="50" max="200"/>
    <uncertain name="dcac_opex" distribution="uniform" min="0.01" max="0.05"/>
    <uncertain name="diesel_bus_consumption" distribution="uniform" min="3.7" max="4.5"/>
    <uncertain name="hydrogen_bus_consumption" distribution="uniform" min="3" max="3.2"/>
    <uncertain name="irradiance_scale" distribution="uniform" min="0.911" max="1.066"/>
    <uncertain name="wind_capacity_factor" distribution="uniform" min="0.2" max="0.26"/>
    <uncertain name="temperature_offset" distribution="uniform" min="-0.4" max="0.4"/>
    <uncertain name="inflation" distribution="uniform" min="0.01" max="0.02"/>
    <uncertain name="wholesale_price" distribution="uniform" min="57" max="91"/>
    <uncertain name="grid_ghg" distribution="uniform" min="144" max="176"/>
    <uncertain name="diesel_price" distribution="uniform" min="1.42" max="2.31"/>
    <uncertain name="discount_rate" distribution="uniform" min="0.05" max="0.07"/>
    <!-- Not in the thesis: hydrogen that is trucked in where a design cannot meet the demand. -->
    <uncertain name="delivery_price" distribution="uniform" min="15" max="45"/>
  </variables>
  <uq method="monte-carlo" samples="64"/>
  <optimize method="nsga3" population="24" generations="14">
    <minimize output="lcod" stat="mean"/>
    <minimize output="lcod" stat="sd"/>
    <minimize output="carbon_intensity" stat="mean"/>
    <minimize output="carbon_intensity" stat="sd"/>
  </optimize>
</study>
