<study version="1" name="warehouse-supply" seed="1">
  <model type="chain" timeout="10min">
    <stage name="building" type="python" file="building.py" function="simulate">
      <input from="warehouse.idf">
        <set after="BulkStorage_Lights," until=";" label="Watts per Floor Area" value="{{lighting}}"/>
      </input>
      <link from="weather.epw"/>
      <fail-if file="eplusout.err" regex="\*\* +(Severe|Fatal) +\*\*"/>
      <output name="peak" key="load" reduce="max" unit="kW"/>
    </stage>

    <stage name="supply" type="builtin" model="pv-battery-hydrogen">
      <file name="weather" path="weather.epw"/>
      <file name="load" stage="building" path="load.csv"/>
      <output name="load_energy"/>
      <output name="grid_import"/>
      <output name="grid_export"/>
    </stage>

    <stage name="finance" type="workbook" file="finance.xlsx">
      <set cell="Inputs!B2" value="{{pv_kw}}"/>
      <set cell="Inputs!B3" value="{{battery_kwh}}"/>
      <set cell="Inputs!B4" value="{{load_energy}}"/>
      <set cell="Inputs!B5" value="{{grid_import}}"/>
      <set cell="Inputs!B6" value="{{grid_export}}"/>
      <set cell="Inputs!B9" value="{{price}}"/>
      <output name="cost" cell="Results!B4" unit="EUR/MWh"/>
      <output name="npv" cell="Results!B5" unit="EUR"/>
    </stage>
  </model>

  <variables>
    <design name="pv_kw" min="0" max="300"/>
    <design name="battery_kwh" min="0" max="400"/>
    <!-- The reference building's lights, or those after one of two retrofits. -->
    <uncertain name="lighting" choices="9.68, 6.5, 4" unit="W/m2"/>
    <uncertain name="price" distribution="uniform" min="0.12" max="0.3" unit="EUR/kWh"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="nested" population="12" generations="8">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
