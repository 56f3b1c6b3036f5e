<!-- Four of the means are known only as ranges. Which is worth measuring? -->
<study version="1" name="Truss, with probability boxes">
  <model type="builtin" name="truss"/>
  <variables>
    <design name="a1" min="0" max="1.767" value="0.352"/>
    <uncertain name="e1" distribution="normal" mean="200..220" sd="21"/>
    <uncertain name="e2" distribution="normal" mean="100..112" sd="5"/>
    <uncertain name="load" distribution="normal" mean="1..1.2" sd="0.01"/>
    <uncertain name="density" distribution="normal" mean="1..1.1" sd="0.01"/>
    <uncertain name="length" distribution="normal" mean="1" sd="0.001"/>
  </variables>
  <uq method="sparse-pce" order="3" samples="100" outputs="displacement"/>
</study>
