<study version="1" name="wind">
  <!-- spool="10" runs ten cases with each start of the program. -->
  <model type="energyplan" program="/opt/EnergyPLAN/energyPLAN.exe" case="case.txt" timeout="5min">
    <!-- A key is a line of the case that ends in =. A variable with a key's name needs no <set>. -->
    <set key="input_RES1_capacity" value="{{wind}}"/>
    <set key="Input_el_demand_Twh" value="{{49 * growth}}"/>
    <set key="Filnavn_prices" scale="{{prices}}"/>

    <output name="cost" label="TOTAL ANNUAL COSTS"/>
    <output name="co2" label="CO2-emission (corrected)"/>
    <output name="imports" column="Import Electr." row="Annual"/>
    <output name="shortage" warning="PP too small"/>
  </model>

  <variables>
    <design name="wind" min="0" max="10000" unit="MW"/>
    <uncertain name="growth" distribution="uniform" min="0.9" max="1.3"/>
    <uncertain name="prices" distribution="lognormal" mean="1" sd="0.25"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="surrogate">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
