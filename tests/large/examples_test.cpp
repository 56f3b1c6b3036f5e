// Every example's README is run as it is written, and held to what it says. Those that need
// packages are run in peers_test.cpp, cosimulation_test.cpp, package_test.cpp and ../python.

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "large/readme.h"
#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

class Example : public ToyStudy {
 protected:
  /// Writes the example as `init` does, runs the commands of its README, and returns what they
  /// print.
  std::string follow(const std::string& name) const {
    expect(0, "init " + name);
    const std::string commands =
        shell(R"(sed -n '/^```sh$/,/^```$/p' README.md | grep -v '^```\|^sudo ';)"
              R"(sed -n 's/^| `\(ballast [^`]*\)`.*/\1/p' README.md)")
            .out;
    for (const auto& entry : std::filesystem::directory_iterator(path())) {
      if (entry.path().extension() != ".xml") continue;
      EXPECT_THAT(commands, HasSubstr(" " + entry.path().filename().string()));
    }
    const Ended ended = shell("set -e\n" + commands);
    EXPECT_EQ(ended.status, 0) << ended.err;
    if (exists("results/summary.json")) {
      const nlohmann::json runs = json("results/summary.json")["runs"];
      EXPECT_GT(runs["executed"].get<int>(), 2 * runs["failed"].get<int>());
      EXPECT_TRUE(exists("results/report.html"));
    }
    return ended.out;
  }

  double says(const std::string& words) const { return readme_says(*this, words); }
  void expect_about(const std::string& words, double value, double share = 0.03) const {
    EXPECT_NEAR(value / says(words), 1, share) << words << ": " << value;
  }

  nlohmann::json front(const std::string& folder = "results") const {
    return json(folder + "/summary.json")["front"];
  }
  /// The front's best design in one objective.
  nlohmann::json best(const std::string& objective, const std::string& folder = "results") const {
    return front(folder).at("ends").at(objective);
  }
  nlohmann::json reference(const std::string& folder = "results") const {
    return front(folder).at("references").at(0).at("values");
  }
};

TEST_F(Example, EachHasATest) {
  const testing::TestSuite& suite = *testing::UnitTest::GetInstance()->current_test_suite();
  std::set<std::string> tested{"calliope", "energyplus", "library",
                               "notebook", "sam",        "warehousesupply"};
  const auto plain = [](std::string name) {
    std::erase(name, '-');
    for (char& c : name) c = static_cast<char>(std::tolower(c));
    return name;
  };
  for (int i = 0; i < suite.total_test_count(); ++i)
    tested.insert(plain(suite.GetTestInfo(i)->name()));
  for (const auto& entry : std::filesystem::directory_iterator(source_path("examples"))) {
    EXPECT_TRUE(!entry.is_directory() || tested.contains(plain(entry.path().filename())))
        << entry.path();
  }
}

TEST_F(Example, Dwelling) {
  follow("dwelling");
  EXPECT_LT(best("lcoe_mean")["pv_kw"], says("from under # kW of PV alone, the cheapest"));
  EXPECT_LT(best("lcoe_mean")["battery_kwh"], 0.1);
  expect_about("to # kW with a battery, the most robust", best("lcoe_sd")["pv_kw"], 0.15);
  EXPECT_GT(best("lcoe_sd")["battery_kwh"], 3);
  expect_about("The grid alone, at about # EUR/MWh", reference()["lcoe_mean"]);
  const double runs = json("results/summary.json")["runs"]["executed"];
  EXPECT_GE(runs, says("needs # to # of them"));
  EXPECT_LE(runs, says("to # of them"));
  EXPECT_EQ(3 * front()["checks"][0]["runs"].get<int>(), says("with # fresh ones"));
  says("Running the study again starts no process");
  EXPECT_EQ(executed_by(), 0);
}

TEST_F(Example, Community) {
  follow("community");
  EXPECT_EQ(std::stod(shell("grep -c '<uncertain' study.xml").out), says("all # uncertain inputs"));
  expect_about("PV alone is cheapest, at about # EUR/MWh", best("lcoe_mean")["lcoe_mean"]);
  EXPECT_LT(best("lcoe_mean")["battery_kwh"], 250);
  expect_about("against # for the grid alone", reference()["lcoe_mean"]);
  says("The most robust design adds a battery");
  const nlohmann::json robust = best("lcoe_sd");
  EXPECT_GT(robust["battery_kwh"], 2500);
  expect_about("Its sd is about # EUR/MWh", robust["lcoe_sd"], 0.05);
  expect_about("and # in the fixed market", best("lcoe_sd", "results-fixed")["lcoe_sd"], 0.07);
  EXPECT_EQ(csv("flows.csv").size(), 8760);
}

TEST_F(Example, Tariff) {
  EXPECT_THAT(follow("tariff"), HasSubstr("variance of lcoe comes from electricity_price_drift"));
  expect_about("costs about # EUR/MWh if it does", best("lcoe_mean")["lcoe_mean"]);
  expect_about("# if it does not", best("lcoe_mean", "results-pv-only")["lcoe_mean"]);
  expect_about("the grid alone #", reference()["lcoe_mean"]);
  const CsvRows hours = csv("flows.csv");
  expect_about("pays # ct/kWh at night", std::stod(hours.at(2).at("import_price_per_mwh")) / 10);
  expect_about("# in the evening", std::stod(hours.at(18).at("import_price_per_mwh")) / 10);
}

TEST_F(Example, HeatPump) {
  EXPECT_THAT(follow("heat-pump"), HasSubstr("Bounds are over 1,000 outer samples"));
  const nlohmann::json boiler = best("lcox_sd-upper", "results-boiler");
  EXPECT_GT(best("lcox_mean-upper")["lcox_mean-upper"], boiler["lcox_mean-upper"]);
  EXPECT_LT(
      best("lcox_sd-upper")["lcox_sd-upper"].get<double>() / boiler["lcox_sd-upper"].get<double>(),
      1 - says("its most robust design is over #% lower") / 100);
  for (const auto& design : csv("results/pareto.csv"))
    EXPECT_GT(std::stod(design.at("pv_kw")), says("have over # kW of PV"));

  // The example's few samples give the upper sd of the thesis's intermediate design as many do.
  const auto upper_sd = [&](const std::string& samples) {
    shell("sed '/<optimize/,/<.optimize/d; s/ samples=\"512\"/ samples=\"" + samples +
          "\"/' study.xml > one.xml");
    expect(0, "run one.xml --out one");
    return json("one/summary.json")["outputs"]["lcox"]["sd"]["upper"].get<double>();
  };
  EXPECT_THAT(read("study.xml"), HasSubstr(R"( samples="512")"));
  EXPECT_NEAR(upper_sd("512") / upper_sd("4096"), 1, 0.02);
}

TEST_F(Example, RefuellingStation) {
  follow("refuelling-station");
  EXPECT_EQ(front()["objectives"].size(), 4);
  says(
      "Diesel alone is cheapest on average, a mixed fleet has the most predictable cost, and "
      "hydrogen from wind emits least");
  EXPECT_LT(best("lcod_mean")["hydrogen_share"], 0.01);
  EXPECT_NEAR(best("lcod_sd")["hydrogen_share"], 0.55, 0.25);
  const nlohmann::json cleanest = best("carbon_intensity_mean");
  EXPECT_GT(cleanest["hydrogen_share"], 0.95);
  EXPECT_GT(cleanest["wind_kw"], cleanest["pv_kw"]);
}

TEST_F(Example, PvElectrolyser) {
  follow("pv-electrolyser");
  says("The trade-off between the cost of hydrogen and the amount produced");
  for (const char* folder : {"results", "results-converter"})
    EXPECT_GT(best("hydrogen_mean", folder)["lcoh_mean"],
              1.5 * best("lcoh_mean", folder)["lcoh_mean"].get<double>());
  says("A small stack is cheap but is switched off in the brightest hours");
  EXPECT_LE(best("lcoh_mean")["strings"], 2);
  expect(0, "eval --set strings=1 --trace hours.csv");
  const CsvRows hours = csv("hours.csv");
  const auto brightest = std::ranges::max(
      hours, {}, [](const auto& hour) { return std::stod(hour.at("irradiance_w_per_m2")); });
  EXPECT_EQ(std::stod(brightest.at("electrolyser_kw")), 0);
}

TEST_F(Example, OffGrid) {
  follow("off-grid");
  EXPECT_LE(best("npc")["eiu"], says("at most #% of the load unserved") / 100);
  says("no generator and, unlike the paper's, no turbine");
  for (const char* folder : {"results-ga", "results-poplar"}) {
    EXPECT_EQ(best("npc_mean", folder)["generator"], "none");
    EXPECT_EQ(best("npc_mean", folder)["turbines"], 0);
    expect_about("It costs about # EUR", best("npc_mean", folder)["npc_mean"]);
  }
  const CsvRows life = csv("life.csv");
  EXPECT_TRUE(std::ranges::any_of(
      life, [](const auto& hour) { return std::stod(hour.at("capacity")) < 0.801; }));
}

TEST_F(Example, Microgrid) {
  follow("microgrid");
  says("The wind drives the cost");
  EXPECT_GT(json("results/summary.json")["outputs"]["annual_cost"]["sobol_total"]["wind_scale"],
            0.9);
  const auto calmest = csv("results-wind/sweep.csv").at(0);
  EXPECT_EQ(std::stod(calmest.at("wind_scale")), says("At # times its speed no turbine is built"));
  EXPECT_EQ(std::stod(calmest.at("wind_kw")), 0);
  says("no shift, then the nine");
  EXPECT_EQ(csv("shifts.csv").size(), 10);
}

TEST_F(Example, MultiStack) {
  follow("multi-stack");
  EXPECT_EQ(front("results-all")["designs_tried"], says("all #"));
  says("divides the battery and the tank 3:1");
  const nlohmann::json chosen = best("net_cost", "results-all");
  EXPECT_EQ(chosen["battery_split"], "large-small");
  EXPECT_EQ(chosen["tank_split"], "large-small");
  expect_about("saves about #% of", 100 * chosen["operating_saving"].get<double>());
  expect_about("only #% below that of single units",
               100 - 100 * chosen["net_cost"].get<double>() /
                         reference("results-all")["net_cost"].get<double>(),
               0.1);
  says("In the cloudy climate the same plant costs more");
  EXPECT_GT(reference("results-cloudy")["net_cost_mean"],
            reference("results-sunny")["net_cost_mean"]);
  EXPECT_TRUE(csv("hours.csv").at(0).contains("battery4_on"));
}

TEST_F(Example, Climate) {
  const std::string printed = follow("climate");
  EXPECT_EQ(csv("results/sites.csv").size(), says("invents # sites of five climates"));
  EXPECT_THAT(printed, HasSubstr("in 5 clusters"));
  for (const auto& cluster : csv("results/clusters.csv"))
    EXPECT_GT(std::stod(cluster.at("annual_cost")), 0);
  EXPECT_TRUE(exists("results/climate.html"));
}

TEST_F(Example, Uncertainty) {
  const std::string printed = follow("uncertainty");
  for (const char* answer : {"of 5 uncertain inputs", "Its variance comes from",
                             "order 2 is enough", "A sweep of a1", "Better knowledge of load"})
    EXPECT_THAT(printed, HasSubstr(answer));
  says("Four means are known only as ranges");
  EXPECT_EQ(shell(R"(grep -c 'mean="[^"]*\.\.' study-boxes.xml)").out, "4\n");
}

TEST_F(Example, Pipeline) {
  follow("pipeline");
  EXPECT_TRUE(exists("results/failed"));
  EXPECT_EQ(front()["strategy"], "surrogate");
  const double level = says("30 bar or more in #% of cases") / 100;
  const nlohmann::json nominal = front()["nominal_best"];
  says("breaks it too often. The front's designs pay a little more to meet it");
  EXPECT_LT(nominal["outlet_p_above_30"], level);
  for (const auto& design : csv("results/pareto.csv")) {
    EXPECT_GE(std::stod(design.at("outlet_p_above_30")), level);
    EXPECT_NEAR(std::stod(design.at("cost_mean")) / nominal["cost_mean"].get<double>(), 1.05, 0.05);
  }
}

TEST_F(Example, Ngspice) {
  follow("ngspice");
  says("The front shows what each step in robustness costs");
  EXPECT_GT(best("lcoh_sd")["lcoh_mean"], best("lcoh_mean")["lcoh_mean"]);
  says("A stack with little membrane");
  EXPECT_LT(best("lcoh_sd")["area"], best("lcoh_mean")["area"]);
}

}  // namespace
}  // namespace ballast::test
