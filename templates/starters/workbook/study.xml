<study version="1" name="finance">
  <!-- A cell is Sheet!C10, a range or a defined name. The file itself is never changed. -->
  <model type="workbook" file="finance.xlsx" timeout="10min">
    <set cell="Inputs!B9" value="{{price}}"/>
    <set cell="Inputs!B11" value="{{escalation}}"/>
    <scale cell="Inputs!B12:B13" by="{{capex_factor}}"/>
    <output name="npv" cell="Results!B5" unit="EUR"/>
    <output name="lcoe" cell="Results!B4" unit="EUR/MWh"/>
    <series name="saved" cell="Years!G2:G22" over="Years!A2:A22" unit="EUR"/>
  </model>

  <variables>
    <uncertain name="price" distribution="uniform" min="0.12" max="0.3" unit="EUR/kWh"/>
    <uncertain name="escalation" distribution="normal" mean="0.02" sd="0.01"/>
    <uncertain name="capex_factor" distribution="uniform" min="0.8" max="1.3"/>
  </variables>

  <uq method="pce" order="2"/>
</study>
