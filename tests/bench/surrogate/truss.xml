<!-- Coppitters' thesis, appendix A. -->
<study version="1" name="truss">
  <model type="builtin" name="truss"/>
  <variables>
    <design name="a1" min="0" max="1.767"/>
    <uncertain name="e1" distribution="normal" mean="210" sd="21"/>
    <uncertain name="e2" distribution="normal" mean="100" sd="5"/>
    <uncertain name="load" distribution="normal" mean="1" sd="0.01"/>
    <uncertain name="density" distribution="normal" mean="1" sd="0.01"/>
    <uncertain name="length" distribution="normal" mean="1" sd="0.01"/>
  </variables>
  <uq/>
  <optimize>
    <minimize output="displacement" stat="mean"/>
    <minimize output="displacement" stat="sd"/>
  </optimize>
</study>
