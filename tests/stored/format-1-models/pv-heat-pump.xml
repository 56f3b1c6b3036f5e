<study version="1" name="stored">
  <model type="builtin" name="pv-heat-pump"/>
  <variables>
    <fixed name="heat_pump_kw" value="3"/>
    <fixed name="export_price" value="0"/>
    <uncertain name="pv_capex" distribution="uniform" min="400" max="800"/>
  </variables>
  <uq method="monte-carlo" samples="2"/>
</study>
