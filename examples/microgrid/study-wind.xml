<!-- Where wind takes over from sun. -->
<study version="1" name="microgrid-wind">
  <model type="builtin" name="microgrid-sizing">
    <output name="annual_cost"/>
    <output name="pv_kw"/>
    <output name="wind_kw"/>
    <output name="tank_kg"/>
  </model>
  <variables>
    <fixed name="wind_scale" value="1"/>
  </variables>
  <sweep variable="wind_scale" from="0.6" to="1.4" steps="5"/>
</study>
