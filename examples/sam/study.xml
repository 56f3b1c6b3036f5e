<study version="1" name="sam" seed="1">
  <model type="command" timeout="2min">
    <command>python3 sam.py in.json out.json</command>
    <input template="in.json.template" file="in.json"/>
    <link from="weather.epw"/>

    <output name="imports" file="out.json" json="/annual_import_to_grid_energy/0" unit="kWh"/>
    <output name="exports" file="out.json" json="/annual_export_to_grid_energy/0" unit="kWh"/>
    <output name="peak" file="out.json" json="/grid_to_load" reduce="max" unit="kW"/>
    <output name="cost" unit="USD/year"
            expr="150 * pv + 35 * battery + price * imports - 0.03 * exports + demand_charge * peak"/>
  </model>

  <variables>
    <design name="pv" min="1" max="10" value="5" unit="kW"/>
    <design name="battery" min="2" max="20" value="10" unit="kWh"/>
    <uncertain name="losses" distribution="uniform" min="10" max="20" unit="%"/>
    <uncertain name="price" distribution="uniform" min="0.1" max="0.3" unit="USD/kWh"/>
    <uncertain name="demand_charge" distribution="uniform" min="60" max="240" unit="USD/kW"/>
  </variables>

  <uq method="pce" order="2"/>
  <optimize strategy="surrogate" max-runs="200">
    <minimize output="cost" stat="mean"/>
    <minimize output="cost" stat="sd"/>
  </optimize>
</study>
