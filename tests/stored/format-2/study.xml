<study version="1" name="stored">
  <model type="command">
    <command>./sim</command>
    <input template="in.template" file="in.txt"/>
    <output name="y" file="out.txt" label="y"/>
  </model>
  <variables>
    <design name="x" min="-2" max="2" value="1"/>
    <uncertain name="p" distribution="uniform" min="1" max="9"/>
  </variables>
</study>
