<study version="1" name="warehouse" seed="1">
  <model type="command" timeout="10min">
    <!-- -D simulates the design days. For a year, write -w weather.epw and link that file. -->
    <command>python3 energyplus.py -D warehouse.idf</command>
    <input from="warehouse.idf">
      <set after="Metal Building Semi-Cond Wall Insulation," until=";" label="Conductivity"
           value="{{metal_building_semi_cond_wall_insulation_conductivity}}"/>
      <set after="Metal Semi-Cond Roof Insulation," until=";" label="Conductivity"
           value="{{metal_semi_cond_roof_insulation_conductivity}}"/>
      <set label="U-Factor" value="{{semi_cond_fixed_assembly_window_u_factor}}"/>
      <set after="BulkStorage_Lights," until=";" label="Watts per Floor Area"
           value="{{bulkstorage_lights_watts_per_floor_area}}"/>
      <set after="BulkStorage_Infiltration," until=";" label="Flow Rate per Exterior Surface Area"
           value="{{bulkstorage_infiltration_flow_rate_per_exterior_surface_area}}"/>
    </input>
    <fail-if file="eplusout.err" regex="\*\* +(Severe|Fatal) +\*\*"/>
    <output name="heating" file="eplusout.sql" unit="kW"
            sql="SELECT sum(CalcDesLoad) / 1000 FROM ZoneSizes WHERE LoadType = 'Heating'"/>
    <output name="cooling" file="eplusout.sql" unit="kW"
            sql="SELECT sum(CalcDesLoad) / 1000 FROM ZoneSizes WHERE LoadType = 'Cooling'"/>
  </model>

  <!-- Each range is centred on the value in the reference building. -->
  <variables>
    <uncertain name="metal_building_semi_cond_wall_insulation_conductivity" unit="W/m-K"
               distribution="uniform" min="0.042" max="0.056"/>
    <uncertain name="metal_semi_cond_roof_insulation_conductivity" unit="W/m-K"
               distribution="uniform" min="0.042" max="0.056"/>
    <uncertain name="semi_cond_fixed_assembly_window_u_factor" unit="W/m2-K"
               distribution="uniform" min="6.87716" max="6.97716"/>
    <uncertain name="bulkstorage_lights_watts_per_floor_area" unit="W/m2"
               distribution="uniform" min="7.68" max="11.68"/>
    <uncertain name="bulkstorage_infiltration_flow_rate_per_exterior_surface_area" unit="m3/s-m2"
               distribution="uniform" min="0.000151" max="0.000453"/>
  </variables>

  <uq method="pce" order="1"/>
</study>
