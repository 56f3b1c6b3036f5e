<study version="1" name="wind">
  <!-- spool="10" runs ten cases with each start of the program. -->
  <model type="energyplan" program="/opt/EnergyPLAN/energyPLAN.exe" case="case.txt" timeout="5min">
    <!-- A key is a line of the case that ends in =. A variable with a key's name needs no <set>. -->
    <set key="input_RES1_capacity" value="{{wind}}"/>
    <set key="Input_el_demand_Twh" value="{{49 * growth}}"/>
    <set key="Filnavn_prices" scale="{{prices}}"/>

    <!-- Price fuels here, and at 0 in the case. Their prices then cost no runs, and each amount is
         easier to learn than the total. Keep a price in the case if it changes the dispatch. -->
    <output name="other_costs" label="TOTAL ANNUAL COSTS" unit="MEUR"/>
    <output name="gas" label="Ngas Consumption" unit="TWh"/>
    <output name="cost" expr="other_costs + gas_price * gas" unit="MEUR"/>
    <output name="co2" label="CO2-emission (corrected)"/>
    <output name="imports" column="Import Electr." row="Annual"/>
    <output name="shortage" warning="PP too small"/>
  </model>

  <variables>
    <design name="wind" min="0" max="10000" unit="MW"/>
    <uncertain name="growth" distribution="uniform" min="0.9" max="1.3"/>
    <uncertain name="prices" distribution="lognormal" mean="1" sd="0.25"/>
    <uncertain name="gas_price" distribution="uniform" min="20" max="60" unit="EUR/MWh"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="surrogate" reuse="true">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
