<!-- How the least-cost sizes respond to a shift in sun and wind. -->
<study version="1" name="microgrid">
  <model type="builtin" name="microgrid-sizing">
    <output name="annual_cost"/>
    <output name="pv_kw"/>
    <output name="wind_kw"/>
  </model>
  <variables>
    <!-- The largest shifts in Shim (2023), table 3.7, either way. -->
    <uncertain name="irradiance_scale" distribution="uniform" min="0.9787" max="1.0213"/>
    <uncertain name="wind_scale" distribution="uniform" min="0.9538" max="1.0462"/>
  </variables>
  <uq method="pce" order="2"/>
</study>
