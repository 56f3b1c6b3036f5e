<!-- A dwelling heated by a heat pump, under the probability boxes of Coppitters (2021), tables 4.1 to 4.3. -->
<study version="1" name="heat-pump" seed="1">
  <model type="builtin" name="pv-heat-pump">
    <output name="lcox"/>
  </model>
  <variables>
    <design name="pv_kw" min="0" max="15" value="5.5" unit="kW"/>
    <design name="battery_kwh" min="0" max="15" value="7.5" unit="kWh"/>
    <design name="heat_pump_kw" min="3" max="10" value="6.9" unit="kW"/>
    <design name="store_litres" min="0" max="1000" value="325" unit="l"/>
    <fixed name="battery_support" value="yes"/>
    <!-- Probability boxes: the spread is random, and the range of the mean is what is not yet known. -->
    <uncertain name="electricity_price" distribution="normal" mean="252..370" sd="68.9"/>
    <uncertain name="electricity_demand" distribution="normal" mean="2.53..3.43" sd="0.22"/>
    <uncertain name="heat_demand" distribution="normal" mean="11.1..15.1" sd="1.1"/>
    <!-- Exports earn the wholesale price behind that retail price, as in section 3.3.3. -->
    <derived name="export_price" expr="0.3 * electricity_price - 20"/>
    <!-- Randomness alone. -->
    <uncertain name="irradiance_scale" distribution="normal" mean="0.988" sd="0.0774"/>
    <uncertain name="temperature_offset" distribution="normal" mean="0" sd="0.4"/>
    <uncertain name="inflation" distribution="uniform" min="0.01" max="0.03"/>
    <!-- Lack of knowledge alone. -->
    <uncertain name="pv_capex" distribution="interval" min="350" max="600"/>
    <uncertain name="pv_opex" distribution="interval" min="16" max="19"/>
    <uncertain name="battery_capex" distribution="interval" min="102" max="354"/>
    <uncertain name="battery_opex" distribution="interval" min="15" max="28"/>
    <uncertain name="battery_replacement" distribution="interval" min="61" max="141"/>
    <uncertain name="battery_cycles" distribution="interval" min="500" max="2000"/>
    <uncertain name="battery_self_discharge" distribution="interval" min="0.001" max="0.003"/>
    <uncertain name="dcdc_capex" distribution="interval" min="40" max="160"/>
    <uncertain name="dcdc_opex" distribution="interval" min="0.01" max="0.05"/>
    <uncertain name="dcac_capex" distribution="interval" min="50" max="200"/>
    <uncertain name="dcac_opex" distribution="interval" min="0.01" max="0.05"/>
    <uncertain name="discount_rate" distribution="interval" min="0.04" max="0.08"/>
    <uncertain name="heat_pump_capex" distribution="interval" min="600" max="1100"/>
    <uncertain name="heat_pump_opex" distribution="interval" min="3.7" max="15"/>
    <uncertain name="store_capex" distribution="interval" min="2.8" max="5.4"/>
  </variables>
  <uq method="sparse-pce" order="2" samples="512" outer-samples="1000"/>
  <optimize population="10" generations="4">
    <minimize output="lcox" stat="mean-upper"/>
    <minimize output="lcox" stat="sd-upper"/>
  </optimize>
</study>
