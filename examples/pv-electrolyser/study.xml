<!-- 72 panels wired straight to an electrolyser, under the uncertain inputs of Coppitters (2021), table 2.3. -->
<study version="1" name="pv-electrolyser" seed="1">
  <model type="builtin" name="pv-electrolyser">
    <output name="lcoh"/>
    <output name="hydrogen"/>
    <output name="coupling_efficiency"/>
  </model>
  <variables>
    <fixed name="site" value="bern"/>
    <design name="cells_in_series" type="integer" min="8" max="14" value="10"/>
    <design name="strings" type="integer" min="1" max="30" value="3"/>
    <design name="electrolyser_temperature" min="323" max="353" value="353" unit="K">
      <tolerance distribution="normal" mean="0" sd="0.333"/>
    </design>
    <derived name="electrolyser_kw" expr="0.2 * cells_in_series * strings"/>
    <!-- The thesis's cost (2.55) has a real discount rate and no replacements. -->
    <fixed name="inflation" value="0"/>
    <fixed name="electrolyser_replacement" value="0"/>
    <uncertain name="pv_capex" distribution="normal" mean="780" sd="173.3" min="0"/>
    <uncertain name="pv_opex" distribution="normal" mean="17.5" sd="0.5"/>
    <uncertain name="years" distribution="normal" mean="25" sd="1.667"/>
    <uncertain name="current_coefficient" distribution="normal" mean="0.00065" sd="0.00005"/>
    <uncertain name="voltage_coefficient" distribution="normal" mean="0.08" sd="0.00333"/>
    <uncertain name="short_circuit_current" distribution="normal" mean="3.8" sd="0.0333"/>
    <uncertain name="open_circuit_voltage" distribution="normal" mean="21.1" sd="0.0333"/>
    <uncertain name="electrolyser_capex" distribution="normal" mean="1750" sd="116.7"/>
    <uncertain name="electrolyser_opex" distribution="normal" mean="0.04" sd="0.00333"/>
    <uncertain name="discount_rate" distribution="normal" mean="0.06" sd="0.01333"/>
    <uncertain name="membrane_area" distribution="normal" mean="50" sd="0.333"/>
    <uncertain name="membrane_thickness" distribution="normal" mean="0.0051" sd="0.0000333"/>
    <uncertain name="electrolyser_degradation" distribution="normal" mean="6" sd="0.667"/>
    <uncertain name="irradiance_scale" distribution="normal" mean="1" sd="0.02333"/>
    <uncertain name="temperature_offset" distribution="normal" mean="0" sd="0.1667"/>
    <uncertain name="faraday_efficiency" distribution="normal" mean="0.995" sd="0.00167" min="0.99" max="1"/>
  </variables>
  <uq method="monte-carlo" samples="64"/>
  <optimize population="12" generations="6">
    <minimize output="lcoh" stat="mean"/>
    <maximize output="hydrogen" stat="mean"/>
  </optimize>
</study>
