<study version="1" name="house">
  <!-- Each run gets a fresh folder. Bring other files in with <copy from="..."/>. -->
  <model type="command" timeout="10min">
    <command>./simulate in.txt</command>
    <input template="in.txt.template" file="in.txt"/>
    <output name="cost" file="out.txt" label="Total cost" unit="EUR"/>
  </model>

  <variables>
    <design name="pv" min="0" max="6" value="2" unit="kW"/>
    <uncertain name="price" distribution="uniform" min="0.15" max="0.42" unit="EUR/kWh"/>
    <uncertain name="demand" distribution="normal" mean="4000" sd="300" unit="kWh"/>
  </variables>

  <!-- <uq> alone analyses the design at its value. With <optimize> it finds robust designs. -->
  <uq method="pce" order="2"/>
  <optimize strategy="surrogate" reuse="true">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
