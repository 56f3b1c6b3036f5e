<!-- The power of two islands: 20 design variables and 14 uncertain inputs, of which seven are
     prices that do not change the dispatch. -->
<study version="1" name="islands">
  <model type="command">
    <command>energy_system islands inputs.txt</command>
    <input template="islands.template" file="inputs.txt"/>
    <output name="wood" label="wood:" unit="TWh"/>
    <output name="oil" label="oil:" unit="TWh"/>
    <output name="imports" label="imports:" unit="TWh"/>
    <output name="unserved" label="unserved:" unit="TWh"/>
    <output name="cost" unit="MEUR"
            expr="rate / (1 - (1 + rate)^-25) * (wind_cost * (1900 * north_wind + 1400 * south_wind)
                    + pv_cost * (north_pv + south_pv)
                    + 11000 * (north_geothermal + south_geothermal)
                    + 2400 * (north_biomass + south_biomass) + 600 * (north_engines + south_engines)
                    + storage_cost * (200 * (north_battery_power + south_battery_power)
                                      + 180 * (north_battery_energy + south_battery_energy))
                    + 900 * (north_pump_power + south_pump_power)
                    + 40 * (north_reservoir + south_reservoir) + 500 * cable + 1500 * link)
                  + wood_price * wood + oil_price * oil + power_price * imports + 1000 * unserved"/>
  </model>
  <variables>
    <design name="north_wind" min="0" max="12" unit="GW"/>
    <design name="north_pv" min="0" max="16" unit="GW"/>
    <design name="north_geothermal" min="0" max="1.5" unit="GW"/>
    <design name="north_biomass" min="0" max="3" unit="GW"/>
    <design name="north_engines" min="0" max="5" unit="GW"/>
    <design name="north_battery_power" min="0" max="4" unit="GW"/>
    <design name="north_battery_energy" min="0" max="24" unit="GWh"/>
    <design name="north_pump_power" min="0" max="2" unit="GW"/>
    <design name="north_reservoir" min="0" max="60" unit="GWh"/>
    <design name="south_wind" min="0" max="12" unit="GW"/>
    <design name="south_pv" min="0" max="16" unit="GW"/>
    <design name="south_geothermal" min="0" max="1.5" unit="GW"/>
    <design name="south_biomass" min="0" max="3" unit="GW"/>
    <design name="south_engines" min="0" max="5" unit="GW"/>
    <design name="south_battery_power" min="0" max="4" unit="GW"/>
    <design name="south_battery_energy" min="0" max="24" unit="GWh"/>
    <design name="south_pump_power" min="0" max="2" unit="GW"/>
    <design name="south_reservoir" min="0" max="60" unit="GWh"/>
    <design name="cable" min="0" max="3" unit="GW"/>
    <design name="link" min="0" max="2" unit="GW"/>
    <uncertain name="north_demand" distribution="normal" mean="20" sd="1.2" unit="TWh"/>
    <uncertain name="south_demand" distribution="normal" mean="28" sd="1.6" unit="TWh"/>
    <uncertain name="wind_yield" distribution="normal" mean="1" sd="0.06"/>
    <uncertain name="solar_yield" distribution="normal" mean="1" sd="0.04"/>
    <uncertain name="plant_availability" distribution="uniform" min="0.85" max="0.98"/>
    <uncertain name="cable_loss" distribution="uniform" min="0.02" max="0.08"/>
    <uncertain name="link_availability" distribution="uniform" min="0.6" max="1"/>
    <uncertain name="oil_price" distribution="lognormal" mean="50" sd="20" unit="EUR/MWh"/>
    <uncertain name="wood_price" distribution="uniform" min="15" max="45" unit="EUR/MWh"/>
    <uncertain name="power_price" distribution="uniform" min="40" max="160" unit="EUR/MWh"/>
    <uncertain name="wind_cost" distribution="uniform" min="0.9" max="1.1"/>
    <uncertain name="pv_cost" distribution="uniform" min="450" max="750" unit="EUR/kW"/>
    <uncertain name="storage_cost" distribution="uniform" min="0.7" max="1.3"/>
    <uncertain name="rate" distribution="uniform" min="0.055" max="0.07"/>
  </variables>
  <uq/>
  <optimize>
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
