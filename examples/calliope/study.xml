<study version="1" name="calliope-national" seed="1">
  <model type="command" timeout="10min">
    <command>
      calliope run model/model.yaml --save_csv=out --override_dict="{config.solve.solver: glpk}"
    </command>
    <copy from="model"/>
    <input from="model/model_config/techs.yaml">
      <set path="/techs/ccgt/flow_out_eff" value="{{gas_efficiency}}"/>
    </input>
    <input from="model/data_tables/costs.csv">
      <scale column="cost_*" where="parameters=csp" by="{{solar_cost}}"/>
    </input>
    <!-- Its header has five lines. The last two columns are the regions' demands. -->
    <input from="model/data_tables/time_varying_params.csv">
      <scale column="#5..#6" by="{{demand}}"/>
    </input>

    <output name="cost" file="out/results_cost.csv" column="cost" reduce="sum" unit="USD"/>
    <output name="solar" file="out/results_flow_cap.csv" column="flow_cap" where="techs=csp"
            reduce="sum" unit="kW"/>
    <output name="gas" file="out/results_flow_out.csv" column="flow_out" where="techs=ccgt"
            over="timesteps" reduce="mean" unit="kW"/>
    <series name="stored_heat" file="out/results_storage.csv" column="storage" where="techs=csp"
            over="timesteps" reduce="sum" unit="kWh"/>
  </model>

  <variables>
    <uncertain name="gas_efficiency" distribution="uniform" min="0.45" max="0.55"/>
    <uncertain name="solar_cost" distribution="uniform" min="0.7" max="1.3"/>
    <uncertain name="demand" distribution="uniform" min="0.95" max="1.05"/>
  </variables>

  <uq method="pce" order="2"/>
</study>
