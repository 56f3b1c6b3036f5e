<study version="1" name="house">
  <!-- Each run gets a fresh folder. Bring in the files that the function opens with <copy>. -->
  <model type="python" file="house.py" function="simulate" timeout="10min">
    <output name="cost" unit="EUR/year"/>
    <output name="peak" key="grid" reduce="max" unit="kW"/>
    <series name="grid" over="hour" unit="kW"/>
  </model>

  <variables>
    <design name="pv" min="0" max="6" value="2" unit="kW"/>
    <uncertain name="price" distribution="uniform" min="0.15" max="0.42" unit="EUR/kWh"/>
    <uncertain name="demand" distribution="normal" mean="4000" sd="300" unit="kWh"/>
  </variables>

  <!-- This analyses the design at its value. To find robust designs, add
       <optimize strategy="surrogate" reuse="true">. -->
  <uq method="pce" order="2"/>
</study>
