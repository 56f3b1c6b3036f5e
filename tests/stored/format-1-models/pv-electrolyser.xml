<study version="1" name="stored">
  <model type="builtin" name="pv-electrolyser"/>
  <variables>
    <uncertain name="pv_capex" distribution="uniform" min="400" max="800"/>
  </variables>
  <uq method="monte-carlo" samples="2"/>
</study>
