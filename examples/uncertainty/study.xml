<!-- How much does the displacement of one truss vary, and why? -->
<study version="1" name="Truss">
  <model type="builtin" name="truss"/>
  <variables>
    <design name="a1" min="0" max="1.767" value="0.352"/>
    <uncertain name="e1" distribution="normal" mean="210" sd="21"/>
    <uncertain name="e2" distribution="normal" mean="100" sd="5"/>
    <uncertain name="load" distribution="normal" mean="1" sd="0.01"/>
    <uncertain name="density" distribution="normal" mean="1" sd="0.01"/>
    <uncertain name="length" distribution="normal" mean="1" sd="0.001"/>
  </variables>
  <uq method="sparse-pce" order="auto" loo="0.0001" outputs="displacement">
    <probability output="displacement" max="0.00412"/>
  </uq>
</study>
