<study version="1" name="solar-hydrogen" seed="1">
  <model type="command" timeout="30s">
    <command>ngspice -b -n circuit.cir</command>
    <input template="circuit.cir.template" file="circuit.cir"/>
    <fail-if file="stderr" regex="(?i)error|singular matrix"/>

    <output name="bright" label="v(bright)" unit="A"/>
    <output name="middle" label="v(middle)" unit="A"/>
    <output name="dull" label="v(dull)" unit="A"/>
    <!-- Hours a year at each level of light. An ampere-hour makes 37.6 mg of hydrogen a cell. -->
    <output name="hydrogen" unit="kg/year"
            expr="3.761e-5 * cells * (700 * bright + 1300 * middle + 1500 * dull)"/>
    <!-- 9% of the investment a year. The stack is priced by its membrane, and by its plates. -->
    <output name="lcoh" unit="EUR/kg"
            expr="0.09 * (400 + module_price * modules + cells * (membrane_price * area + 4)) / hydrogen"/>
  </model>

  <variables>
    <design name="modules" type="integer" min="2" max="12"/>
    <design name="cells_per_module" type="integer" min="10" max="20"/>
    <design name="area" min="1" max="20" unit="cm2"/>
    <derived name="cells" expr="modules * cells_per_module"/>

    <uncertain name="sunlight" distribution="normal" mean="1" sd="0.04"/>
    <uncertain name="resistance" distribution="uniform" min="0.12" max="0.35" unit="ohm cm2"/>
    <uncertain name="module_price" distribution="uniform" min="130" max="170" unit="EUR"/>
    <uncertain name="membrane_price" distribution="uniform" min="0.5" max="3.5" unit="EUR/cm2"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="surrogate">
    <minimize output="lcoh" stat="mean"/>
    <minimize output="lcoh" stat="sd"/>
  </optimize>
</study>
