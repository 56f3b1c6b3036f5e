<study version="1" name="stored">
  <model type="builtin" name="truss"/>
  <variables>
    <uncertain name="load" distribution="uniform" min="0.5" max="1.5"/>
  </variables>
  <uq/>
</study>
