<study version="1" name="district">
  <model type="chain" timeout="10min">
    <stage name="buildings" type="command">
      <command>./demand {{cold}}</command>
      <output name="peak" label="peak" unit="kW"/>
    </stage>
    <!-- A stage takes earlier outputs as placeholders, and earlier files with <copy stage>. -->
    <stage name="supply" type="command">
      <copy stage="buildings" from="load.csv"/>
      <command>./dispatch {{heat_pump}} {{peak}}</command>
      <output name="power" label="power" unit="kWh"/>
      <output name="gas" label="gas" unit="kWh"/>
      <output name="boiler" label="boiler" unit="kW"/>
    </stage>
    <output name="cost" unit="EUR/year"
            expr="110 * heat_pump + 12 * boiler + 0.2 * power + gas_price * gas"/>
  </model>

  <variables>
    <design name="heat_pump" min="20" max="220" value="100" unit="kW"/>
    <uncertain name="cold" distribution="uniform" min="0.8" max="1.25"/>
    <uncertain name="gas_price" distribution="uniform" min="0.04" max="0.14" unit="EUR/kWh"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="surrogate" reuse="true">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
