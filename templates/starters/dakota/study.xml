<study version="1" name="dakota-driver">
  <!-- format="aprepro" writes the other kind of parameters file. -->
  <model type="dakota" timeout="10min">
    <command>./driver</command>
    <output name="cost" unit="EUR"/>
    <output name="imports" unit="kWh"/>
  </model>

  <variables>
    <design name="pv" min="0" max="6" value="2" unit="kW"/>
    <uncertain name="price" distribution="uniform" min="0.15" max="0.42" unit="EUR/kWh"/>
    <uncertain name="demand" distribution="normal" mean="4000" sd="300" unit="kWh"/>
  </variables>

  <uq method="pce" order="2"/>
</study>
