<study version="1" name="stored">
  <model type="builtin" name="multi-stack"/>
  <variables>
    <fixed name="days" value="1"/>
    <fixed name="horizon" value="2"/>
    <fixed name="pv_kw" value="100"/>
    <uncertain name="pv_capex" distribution="uniform" min="400" max="800"/>
  </variables>
  <uq method="monte-carlo" samples="2"/>
</study>
