<study version="1" name="pipeline">
  <model type="command">
    <command>./pipeline.sh case.txt</command>
    <input template="case.template" file="case.txt"/>
    <output name="cost" label="Transport cost" unit="EUR/t"/>
    <output name="outlet" label="Outlet pressure" unit="bar"/>
  </model>
  <variables>
    <design name="pipe" catalogue="pipes.csv"/>
    <design name="boosters" type="integer" min="0" max="3"/>
    <design name="pressure" min="25" max="80" unit="bar"/>
    <uncertain name="flow" distribution="uniform" min="1.4" max="1.6" unit="kg/s"/>
    <uncertain name="roughness" distribution="lognormal" mean="0.05" sd="0.015" unit="mm"/>
    <uncertain name="price" distribution="uniform" min="40" max="240" unit="EUR/MWh"/>
  </variables>
  <uq/>
  <optimize strategy="surrogate">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
    <constraint output="outlet" min="30" probability="0.95"/>
    <chance output="cost" max="180"/>
  </optimize>
</study>
