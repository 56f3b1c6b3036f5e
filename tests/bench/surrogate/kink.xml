<!-- A plant of several equal units buys what it cannot make. The cost has a kink where demand
     meets capacity, and both of those are uncertain. -->
<study version="1" name="kink">
  <model type="command">
    <command>true</command>
    <output name="own" expr="min(demand, units * size * availability)"/>
    <output name="cost" expr="(units * capex * (25 + size^1.3) + own * fuel / efficiency
                               + (demand - own) * spot) / demand"/>
  </model>
  <variables>
    <design name="units" type="integer" min="1" max="8"/>
    <design name="size" min="2" max="30"/>
    <uncertain name="demand" distribution="normal" mean="100" sd="10"/>
    <uncertain name="spot" distribution="uniform" min="50" max="150"/>
    <uncertain name="fuel" distribution="uniform" min="12" max="20"/>
    <uncertain name="capex" distribution="lognormal" mean="17" sd="0.7"/>
    <uncertain name="availability" distribution="uniform" min="0.9" max="1"/>
    <uncertain name="efficiency" distribution="uniform" min="0.38" max="0.42"/>
  </variables>
  <uq/>
  <optimize>
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
