<!-- 5 kW of PV feeds an electrolyser through a converter: how large should the two be? -->
<study version="1" name="pv-electrolyser-converter" seed="1">
  <model type="builtin" name="pv-electrolyser">
    <output name="lcoh"/>
    <output name="hydrogen"/>
  </model>
  <variables>
    <fixed name="coupling" value="converter"/>
    <fixed name="pv_kw" value="5"/>
    <design name="converter_kw" min="0.5" max="7" value="2" unit="kW"/>
    <design name="electrolyser_kw" min="0.5" max="7" value="2" unit="kW"/>
    <uncertain name="pv_capex" distribution="uniform" min="350" max="600"/>
    <uncertain name="electrolyser_capex" distribution="uniform" min="1400" max="2100"/>
    <uncertain name="electrolyser_opex" distribution="uniform" min="0.03" max="0.05"/>
    <uncertain name="discount_rate" distribution="uniform" min="0.04" max="0.08"/>
    <uncertain name="irradiance_scale" distribution="uniform" min="0.9" max="1.1"/>
  </variables>
  <uq method="pce" order="2"/>
  <optimize population="16" generations="10">
    <minimize output="lcoh" stat="mean"/>
    <maximize output="hydrogen" stat="mean"/>
  </optimize>
</study>
