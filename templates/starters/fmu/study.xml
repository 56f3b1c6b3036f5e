<study version="1" name="tank">
  <!-- A variable sets the parameter of its name. An output is a last value, unless it has reduce. -->
  <model type="fmu" file="Tank.fmu" stop="1d" step="60s" timeout="10min">
    <set key="mains" value="{{cold_water + 273.15}}"/>
    <series-in key="draw" file="draws.csv" column="draw"/>
    <output name="electricity" key="power" reduce="integral" unit="kWh"/>
    <output name="hottest" key="T" reduce="max" unit="°C"/>
    <series name="temperature" key="T" unit="°C"/>
  </model>

  <variables>
    <design name="volume" min="0.1" max="0.5" value="0.3" unit="m3"/>
    <uncertain name="loss" distribution="uniform" min="1.5" max="4" unit="W/K"/>
    <uncertain name="cold_water" distribution="normal" mean="10" sd="2" unit="°C"/>
  </variables>

  <uq method="pce" order="2"/>
</study>
