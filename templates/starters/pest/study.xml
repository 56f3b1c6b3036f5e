<study version="1" name="well">
  <!-- Every observation is an output. To have only some, list them as <output name="..."/>. -->
  <model type="pest" timeout="10min">
    <command>./model</command>
    <input template="model.tpl" file="model.in"/>
    <instructions from="model.ins" file="model.out"/>
  </model>

  <variables>
    <uncertain name="transmissivity" distribution="lognormal" mean="250" sd="40" unit="m2/day"/>
    <uncertain name="pumping" distribution="uniform" min="400" max="600" unit="m3/day"/>
  </variables>

  <uq method="pce" order="3"/>
</study>
