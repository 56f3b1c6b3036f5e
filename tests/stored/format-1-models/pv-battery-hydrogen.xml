<study version="1" name="stored">
  <model type="builtin" name="pv-battery-hydrogen"/>
  <variables>
    <fixed name="battery_kwh" value="5"/>
    <uncertain name="pv_capex" distribution="uniform" min="400" max="800"/>
  </variables>
  <uq method="monte-carlo" samples="2"/>
</study>
