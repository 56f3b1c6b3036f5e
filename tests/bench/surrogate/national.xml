<!-- Power, heat, transport and storage of a small country: 12 design variables and 14 uncertain
     inputs, of which seven are prices that do not change the dispatch. -->
<study version="1" name="national">
  <model type="command">
    <command>energy_system national inputs.txt</command>
    <input template="national.template" file="inputs.txt"/>
    <output name="gas" label="gas:" unit="TWh"/>
    <output name="imports" label="imports:" unit="TWh"/>
    <output name="exports" label="exports:" unit="TWh"/>
    <output name="hydrogen" label="hydrogen:" unit="TWh"/>
    <output name="unserved" label="unserved:" unit="TWh"/>
    <output name="co2" unit="Mt" expr="0.2 * gas + 0.15 * imports + 0.1 * hydrogen"/>
    <output name="cost" unit="MEUR"
            expr="rate / (1 - (1 + rate)^-25) * (wind_cost * (1700 * onshore + 3200 * offshore)
                    + 750 * pv + storage_cost * (200 * battery_power + 180 * battery_energy)
                    + 550 * turbines + 1100 * chp + 2200 * heat_pumps + 4 * heat_store
                    + 700 * electrolysers + 3 * hydrogen_store + 900 * link)
                  + (gas_price + 0.2 * co2_price) * gas + power_price * (imports - 0.3 * exports)
                  + hydrogen_price * hydrogen + 1000 * unserved"/>
  </model>
  <variables>
    <design name="onshore" min="0" max="12" unit="GW"/>
    <design name="offshore" min="0" max="20" unit="GW"/>
    <design name="pv" min="0" max="30" unit="GW"/>
    <design name="turbines" min="0" max="8" unit="GW"/>
    <design name="chp" min="0" max="6" unit="GW"/>
    <design name="heat_pumps" min="0" max="3" unit="GW"/>
    <design name="heat_store" min="0" max="200" unit="GWh"/>
    <design name="battery_power" min="0" max="6" unit="GW"/>
    <design name="battery_energy" min="0" max="40" unit="GWh"/>
    <design name="electrolysers" min="0" max="5" unit="GW"/>
    <design name="hydrogen_store" min="0" max="200" unit="GWh"/>
    <design name="link" min="0" max="3" unit="GW"/>
    <uncertain name="power_demand" distribution="normal" mean="45" sd="2.5" unit="TWh"/>
    <uncertain name="heat_demand" distribution="normal" mean="32" sd="2.5" unit="TWh"/>
    <uncertain name="transport_demand" distribution="uniform" min="12" max="18" unit="TWh"/>
    <uncertain name="wind_yield" distribution="normal" mean="1" sd="0.06"/>
    <uncertain name="solar_yield" distribution="normal" mean="1" sd="0.04"/>
    <uncertain name="cop" distribution="uniform" min="2.6" max="3.6"/>
    <uncertain name="link_availability" distribution="uniform" min="0.6" max="1"/>
    <uncertain name="gas_price" distribution="lognormal" mean="35" sd="14" unit="EUR/MWh"/>
    <uncertain name="co2_price" distribution="uniform" min="30" max="170" unit="EUR/t"/>
    <uncertain name="power_price" distribution="uniform" min="60" max="160" unit="EUR/MWh"/>
    <uncertain name="hydrogen_price" distribution="uniform" min="60" max="160" unit="EUR/MWh"/>
    <uncertain name="wind_cost" distribution="uniform" min="0.97" max="1.03"/>
    <uncertain name="storage_cost" distribution="uniform" min="0.9" max="1.1"/>
    <uncertain name="rate" distribution="uniform" min="0.06" max="0.064"/>
  </variables>
  <uq/>
  <optimize>
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
