// Real programs from PyPI: each value under Ballast equals that of a run made without it.

#include "large/peers.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "large/readme.h"
#include "support/data/own_and_real.h"

namespace ballast::test {
namespace {

using InstructionFiles = OwnAndReal<Peers>;
INSTANTIATE_OWN_AND_REAL(InstructionFiles);

TEST_P(InstructionFiles, ReadWhatPyemuReads) {
  write("read.py", R"(import json, sys, pyemu
values = pyemu.pst_utils.InstructionFile(sys.argv[1] + ".ins").read_output_file(sys.argv[1])
print(json.dumps(values.obsval.to_dict()))
)");
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data("pest"))) {
    if (entry.path().extension() != ".ins") continue;
    ++files;
    const std::string output = (entry.path().parent_path() / entry.path().stem()).string();
    const auto write_study = [&](bool packed) {
      write("study.xml",
            fmt::format(R"(<study><model type="pest"><command>cp {0} model.out</command>
        <instructions from="{0}.ins" file="model.out" packed="{1}"/></model></study>)",
                        output, packed));
    };
    write_study(false);
    // This file's last columns cut a number short, which pyemu allows.
    if (entry.path().stem() == (is_real() ? "head5.hds" : "columns.out")) {
      EXPECT_THAT(shell("ballast eval").err,
                  testing::HasSubstr(is_real() ? R"("11.1" out of "11.162")"
                                               : R"("27.4" out of "27.438")"));
      write_study(true);
    }
    EXPECT_EQ(nlohmann::json::parse(output_of("ballast eval --json | tr A-Z a-z")),
              nlohmann::json::parse(output_of("python3 read.py " + output)))
        << output;
  }
  EXPECT_EQ(files, is_real() ? 6 : 5);
}

TEST_F(Peers, OneDriverGivesTheSameValuesUnderDakota) {
  expect(0, "init dakota");
  write("dakota.in", R"(environment tabular_data output_precision 15
method list_parameter_study list_of_points 2 0.2 4000  3.25 0.41 3333.3
variables continuous_design 3 descriptors 'pv' 'price' 'demand'
interface analysis_drivers './driver' fork results_file 'results.out' labeled
responses response_functions 2 descriptors 'cost' 'imports' no_gradients no_hessians
)");
  const CsvRows theirs =
      parse_csv(output_of("dakota dakota.in > dakota.log && awk -v OFS=, '{ print $3, $4, $5, $6, "
                          "$7 }' dakota_tabular.dat | tee points.csv"));
  const CsvRows ours = parse_csv(expect(0, "eval --points points.csv").out);
  ASSERT_EQ(theirs.size(), 2);
  for (std::size_t row = 0; row < theirs.size(); ++row) {
    for (const char* name : {"cost", "imports"})
      EXPECT_EQ(std::stod(ours.at(row).at(name)), std::stod(theirs[row].at(name)));
  }
}

TEST_F(Peers, EnergyPlusIsWrappedFromItsUntouchedInput) {
  copy_example("energyplus");
  output_of("./prepare.sh");
  EXPECT_THAT(read("fields.txt"),
              HasSubstr("BulkStorage_Infiltration: Flow Rate per Exterior Surface Area"));
  const double alone =
      std::stod(output_of("mkdir alone && cd alone && python3 ../energyplus.py -D ../warehouse.idf "
                          "> log && sqlite3 eplusout.sql "
                          "\"SELECT printf('%!.17g', sum(CalcDesLoad) / 1000) FROM ZoneSizes WHERE "
                          "LoadType = 'Heating'\""));
  EXPECT_NEAR(nlohmann::json::parse(expect(0, "eval --json").out)["heating"].get<double>(), alone,
              1e-9);

  expect(0, "run");
  EXPECT_EQ(json("results/summary.json")["runs"]["executed"].get<int>(),
            readme_says(*this, "in # runs"));
  readme_says(*this, "edits five fields");
  EXPECT_EQ(json("results/summary.json")["outputs"]["heating"]["sobol_total"].size(), 5);
  // The sizing run for winter has the lights off.
  const nlohmann::json shares = json("results/summary.json")["outputs"]["heating"]["sobol_total"];
  EXPECT_LT(shares["bulkstorage_lights_watts_per_floor_area"], 0.001) << shares;
  EXPECT_GT(shares["bulkstorage_infiltration_flow_rate_per_exterior_surface_area"], 0.05) << shares;
}

TEST_F(Peers, CalliopesOwnExampleGivesWhatRunsMadeByHandDo) {
  const char* folder = std::getenv("BALLAST_CALLIOPE");
  if (folder == nullptr) GTEST_SKIP() << "Calliope is absent; ./dev test --all installs it";
  ::setenv("PATH", fmt::format("{}:{}", folder, std::getenv("PATH")).c_str(), 1);
  copy_example("calliope");
  output_of("calliope new model");
  EXPECT_THAT(expect(0, "check").out,
              HasSubstr(fmt::format("{} runs", readme_says(*this, "The study makes # runs"))));
  // Every run is made by hand too, so there are fewer than in the example.
  edit("study.xml", R"(order="2")", R"(order="1" samples="6")");
  expect(0, "run");
  output_of("calliope new untouched && diff -r model untouched");

  // This changes the model with pandas and Calliope's overrides, and reads no file of results.
  write("by_hand.py", R"(import json, shutil, sys, calliope, pandas
efficiency, solar, demand = map(float, sys.argv[1:])
shutil.copytree("untouched", "hand", dirs_exist_ok=True)
def scale(name, lines, pick, factor):
    path = "hand/data_tables/" + name
    table = pandas.read_csv(path, header=list(range(lines)), index_col=0).astype(float)
    table.loc[pick(table)] *= factor
    table.to_csv(path)
scale("costs.csv", 2, lambda table: "csp", solar)
scale("time_varying_params.csv", 4, lambda table: (slice(None), table.columns[-2:]), demand)
model = calliope.read_yaml("hand/model.yaml", override_dict={
    "config.solve.solver": "glpk", "techs.ccgt.flow_out_eff": efficiency})
model.build()
model.solve()
found = model.results
gas = found.flow_out.sel(techs="ccgt").sum(["nodes", "carriers"]).values
print(json.dumps({"cost": float(found.cost.sum()), "solar": float(found.flow_cap.sel(techs="csp").sum()),
    "gas": (gas.sum() - (gas[0] + gas[-1]) / 2) / (len(gas) - 1),
    "heat": found.storage.sel(techs="csp").sum("nodes").values.tolist()}))
)");
  const CsvRows runs = csv("results/evaluations.csv");
  ASSERT_EQ(runs.size(), 6);
  nlohmann::json by_hand;
  for (const auto& run : runs) {
    by_hand = nlohmann::json::parse(
        output_of(fmt::format("python3 by_hand.py {} {} {} | tail -n 1", run.at("gas_efficiency"),
                              run.at("solar_cost"), run.at("demand"))));
    for (const char* name : {"cost", "solar", "gas"})
      EXPECT_NEAR(std::stod(run.at(name)), by_hand[name].get<double>(),
                  1e-8 * std::stod(run.at(name)))
          << name;
  }
  edit("study.xml", R"(<uq method="pce" order="1" samples="6"/>)", "");
  EXPECT_EQ(executed_by(fmt::format("--set gas_efficiency={} --set solar_cost={} --set demand={}",
                                    runs.back().at("gas_efficiency"), runs.back().at("solar_cost"),
                                    runs.back().at("demand"))),
            0);
  const CsvRows hours = csv("results/series.csv");
  ASSERT_EQ(hours.size(), by_hand["heat"].size());
  for (std::size_t hour = 0; hour < hours.size(); ++hour)
    EXPECT_NEAR(std::stod(hours[hour].at("mean")), by_hand["heat"][hour].get<double>(), 1e-3)
        << hour;
}

TEST_F(Peers, SamIsSizedThroughJsonFiles) {
  copy_example("sam");
  output_of(
      "cp \"$BALLAST_PEERS\"/../lib/*/site-packages/pyenergyplus/data/weather/USA_CO_Golden*.epw "
      "weather.epw");
  expect(0, "run --max-runs 56");
  EXPECT_FALSE(csv("results/pareto.csv").empty());

  const auto run = csv("results/evaluations.csv").back();
  write("alone.py", fmt::format(R"(from PySAM import Battwatts, Pvwattsv8
pv = Pvwattsv8.default("PVWattsBatteryResidential")
battery = Battwatts.from_existing(pv, "PVWattsBatteryResidential")
pv.SolarResource.solar_resource_file = "weather.epw"
pv.SystemDesign.system_capacity, pv.SystemDesign.losses = {0}, {1}
battery.Battery.batt_simple_kwh, battery.Battery.batt_simple_kw = {2}, {2} / 2
pv.execute()
battery.execute()
print([battery.Outputs.annual_import_to_grid_energy[0], max(battery.Outputs.grid_to_load)])
)",
                                run.at("pv"), run.at("losses"), run.at("battery")));
  EXPECT_EQ(nlohmann::json::parse(output_of("python3 alone.py")),
            nlohmann::json({std::stod(run.at("imports")), std::stod(run.at("peak"))}));
}

}  // namespace
}  // namespace ballast::test
