<study version="1" name="earlier-runs">
  <model type="table" file="runs.csv"/>

  <!-- The distributions to report on. The rows should cover them. -->
  <variables>
    <uncertain name="price" distribution="uniform" min="0.15" max="0.42" unit="EUR/kWh"/>
    <uncertain name="demand" distribution="uniform" min="3500" max="4500" unit="kWh"/>
  </variables>

  <uq method="pce" order="2"/>
</study>
