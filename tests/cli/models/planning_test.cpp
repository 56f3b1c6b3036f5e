#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "support/data/stand_in_weather.h"
#include "support/paths.h"
#include "support/sandbox.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Planning : public testing::Test, public Sandbox {
 protected:
  /// Runs a built-in model on `inputs`, and keeps what it printed in `ended`.
  std::map<std::string, double> solve(const std::string& model, const std::string& inputs,
                                      const std::string& options = "") {
    write("in.txt", inputs);
    ended = ballast(fmt::format("model {} in.txt - {}", model, options));
    std::map<std::string, double> outputs;
    std::istringstream lines(ended.out);
    for (std::string name, equals; lines >> name >> equals;) lines >> outputs[name];
    return outputs;
  }

  void make_sites(int each) {
    copy_example("climate");
    ASSERT_EQ(shell(fmt::format("python3 make_sites.py sites {}", each)).status, 0);
  }

  Ended ended;
};

// Steady wind at the rated speed needs no store: 10 kW, and 2 kg/h at 39.4 / 0.7 kWh/kg. Without
// interest over 20 years, a turbine's kW costs 2000 / 20 + 20 a year, an electrolyser's 2000 / 15
// + 10.
TEST_F(Planning, SizesForTheUsersOwnFilesAsWorkedOnPaper) {
  std::string weather = "irradiance,temperature,wind speed\n", load = "load (W)\n";
  std::string hydrogen = "hydrogen (kg/h)\n";
  for (int hour = 0; hour < 8760; ++hour) {
    weather += "0,10,20\n";
    load += "10000\n";
    hydrogen += "2\n";
  }
  write("w.csv", weather);
  write("l.csv", load);
  write("h.csv", hydrogen);
  auto out = solve("microgrid-sizing",
                   "weather = w.csv\nload = l.csv\nhydrogen = h.csv\nhub_height = 10\n"
                   "years = 20\ndiscount_rate = 0.02\n");
  ASSERT_EQ(ended.status, 0) << ended.err;
  const double electrolyser_kw = 2 * 39.4 / 0.7;
  EXPECT_NEAR(out["electrolyser_kw"], electrolyser_kw, 1e-6);
  EXPECT_NEAR(out["wind_kw"], electrolyser_kw + 10, 1e-6);
  const double cost = (electrolyser_kw + 10) * 120 + electrolyser_kw * (2000.0 / 15 + 10);
  EXPECT_NEAR(out["annual_cost"], cost, 1e-3);
  EXPECT_NEAR(out["net_present_cost"], 20 * cost, 1e-2);
}

using PlanningFromEpw = OwnAndReal<Planning>;
INSTANTIATE_OWN_AND_REAL(PlanningFromEpw);

TEST_P(PlanningFromEpw, TheDispatchMeetsBothDemandsInEveryHour) {
  const std::string weather = weather_path(GetParam(), WeatherLayout::epw, *this);
  auto size = solve("microgrid-sizing", "weather = " + weather, "--trace hours.csv");
  ASSERT_EQ(size["optimal"], 1) << ended.err;
  const CsvRows hours = csv("hours.csv");
  ASSERT_EQ(hours.size(), 8760);
  const auto gain = [](double in) { return std::min(in * 0.95, in / 0.95); };
  double kwh =
      std::stod(hours[0].at("battery_kwh")) - gain(std::stod(hours[0].at("to_battery_kw")));
  double kg = std::stod(hours[0].at("tank_kg")) - gain(std::stod(hours[0].at("to_tank_kg")));
  const double first_kwh = kwh, first_kg = kg;
  for (const auto& hour : hours) {
    const auto at = [&](const char* name) { return std::stod(hour.at(name)); };
    ASSERT_LE(at("electrolyser_kw"), size["electrolyser_kw"] + 1e-6);
    ASSERT_LE(at("fuel_cell_kw"), size["fuel_cell_kw"] + 1e-6);
    kwh = std::min(0.9 * size["battery_kwh"],
                   kwh + gain(at("pv_kw") + at("wind_kw") + at("fuel_cell_kw") -
                              at("electrolyser_kw") - at("load_kw")));
    kg = std::min(0.95 * size["tank_kg"],
                  kg + gain((at("electrolyser_kw") * 0.7 - at("fuel_cell_kw") / 0.55) / 39.4 -
                            at("hydrogen_demand_kg")));
    ASSERT_GE(kwh, 0.1 * size["battery_kwh"] - 1e-4);
    ASSERT_GE(kg, -1e-5);
  }
  EXPECT_GE(kwh, first_kwh - 1e-4);
  EXPECT_GE(kg, first_kg - 1e-5);
}

TEST_F(Planning, AnInfeasibleCaseSaysWhichDemandCannotBeMet) {
  solve("microgrid-sizing", "max_electrolyser_kw = 40");
  EXPECT_EQ(ended.status, 3);
  EXPECT_THAT(ended.err, HasSubstr("the hydrogen demand cannot be met"));
  solve("microgrid-sizing", "min_pv_kw = 5\nmax_pv_kw = 4");
  EXPECT_THAT(ended.err, HasSubstr("min_pv_kw (5) is above max_pv_kw (4)"));
  EXPECT_GT(solve("multi-stack", "days = 1\ntank_kg = 0")["unmet_hydrogen"], 0);
  EXPECT_THAT(ended.err, HasSubstr("the hydrogen demand cannot be met"));
}

TEST_F(Planning, ATimeLimitGivesTheBestSoFarMarkedWithItsGap) {
  for (const std::string model : {"microgrid-sizing", "multi-stack"}) {
    auto out = solve(model, "time_limit = 0");
    EXPECT_EQ(ended.status, 0);
    EXPECT_EQ(out.at("optimal"), 0);
    EXPECT_GT(out["gap"], 0);
    EXPECT_THAT(ended.err, HasSubstr("time_limit ran out"));
  }
}

TEST_F(Planning, AResultThatATimeLimitCutShortIsNotTakenFromTheCache) {
  for (const std::string way : {"false", "true"}) {
    for (const auto& [limit, executed_again] : {std::pair{"0", 1}, {"600", 0}}) {
      write("study.xml",
            fmt::format(R"(<study><model type="builtin" name="multi-stack" process="{}"/>
<variables><fixed name="days" value="1"/><fixed name="time_limit" value="{}"/></variables></study>)",
                        way, limit));
      for (const int executed : {1, executed_again}) {
        ended = ballast("run");
        ASSERT_EQ(ended.status, 0) << ended.err;
        EXPECT_EQ(json("results/summary.json")["runs"]["executed"], executed) << way << limit;
      }
    }
  }
}

TEST_F(Planning, StacksCostByTheSixTenthsRuleAndSaveByBeingOff) {
  const std::string only_tank =
      "days = 1\nload_scale = 0\npv_kw = 0\nelectrolyser_kw = 0\nfuel_cell_kw = 0\nbattery_kwh = "
      "0\n";
  auto single = solve("multi-stack", only_tank);
  auto split = solve("multi-stack", only_tank + "tank_split = half-quarters");
  EXPECT_NEAR(split["always_on_cost"] / single["always_on_cost"],
              std::pow(0.5, 0.6) + 2 * std::pow(0.25, 0.6), 1e-9);
  // The demand needs one tank in every hour, and a quarter is the cheapest.
  EXPECT_EQ(split["tank_duty"], 0.25);
  EXPECT_NEAR(split["operating_cost"] / single["operating_cost"], std::pow(0.25, 0.6), 1e-9);
}

TEST_F(Planning, GlpsolReadsTheProgramOfAPlan) {
  if (shell("command -v glpsol").status != 0) GTEST_SKIP() << "glpsol is not installed";
  solve("multi-stack", "days = 1\nhorizon = 12\nbattery_split = halves", "--program plan.lp");
  EXPECT_THAT(shell("glpsol --lp plan.lp").out, HasSubstr("INTEGER OPTIMAL SOLUTION FOUND"));
}

TEST_F(Planning, ClimateRecoversKnownClimatesAndNamesAnUnreadableFile) {
  make_sites(12);
  write("sites/broken.csv", "these are my notes\n");
  write("sites/<b>=x&.csv", read("sites/sahara-1.csv"));
  ended = ballast("climate sites --set hydrogen_scale=0");
  ASSERT_EQ(ended.status, 0) << ended.err;
  EXPECT_THAT(ended.err, HasSubstr("left out sites/broken.csv"));
  EXPECT_THAT(ended.out, HasSubstr("61 sites in 5 clusters by sun and wind"));

  std::set<std::pair<std::string, std::string>> pairings;
  for (const auto& site : csv("results/sites.csv")) {
    const std::string& name = site.at("site");
    pairings.emplace(name[0] == '<' ? "sahara" : name.substr(0, name.rfind('-')),
                     site.at("cluster"));
  }
  EXPECT_EQ(pairings.size(), 5);
  const auto largest = csv("results/clusters.csv").at(0);
  EXPECT_EQ(largest.at("sites"), "13");
  EXPECT_NEAR(std::stod(largest.at("irradiance")), 190 * 12 / 8.76, 8);
  EXPECT_EQ(std::stod(largest.at("annual_cost")),
            solve("microgrid-sizing", "hydrogen_scale = 0\nweather = sites/" +
                                          largest.at("representative"))["annual_cost"]);

  const std::string page = read("results/climate.html");
  EXPECT_THAT(page, HasSubstr("&lt;b&gt;=x&amp;.csv"));
  EXPECT_THAT(page, Not(HasSubstr("<b>")));
  EXPECT_THAT(page, HasSubstr("<h3>Map</h3>"));
  EXPECT_THAT(page, HasSubstr("broken.csv"));
}

TEST_F(Planning, ClimateGivesTheSameFilesAgainAndPassesOverItsOwnResults) {
  make_sites(1);
  const std::string command = "climate sites --out sites --min-clusters 9 --set time_limit=0";
  EXPECT_THAT(ballast(command + " --jobs 1").err, HasSubstr("all sites are taken as one"));
  const std::string first = read("sites/climate.html") + read("sites/sites.csv");
  EXPECT_THAT(ballast(command + " --jobs 3").err, Not(HasSubstr("left out")));
  EXPECT_EQ(read("sites/climate.html") + read("sites/sites.csv"), first);
}

TEST_F(Planning, ClimateSizesEverySiteOnRequestAndScoresEachOnesFit) {
  make_sites(3);
  ended = ballast("climate sites --every-site --set hydrogen_scale=0 --set max_wind_kw=0");
  ASSERT_EQ(ended.status, 0) << ended.err;
  EXPECT_THAT(ended.out, HasSubstr("Mean silhouette 0."));
  const auto sites = csv("results/sites.csv");
  ASSERT_EQ(sites.size(), 15);
  for (const auto& site : {sites.front(), sites.back()}) {
    EXPECT_EQ(std::stod(site.at("annual_cost")),
              solve("microgrid-sizing", "hydrogen_scale = 0\nmax_wind_kw = 0\nweather = sites/" +
                                            site.at("site"))["annual_cost"]);
  }
  EXPECT_GT(std::stod(csv("results/clusters.csv").at(0).at("silhouette")), 0.3);
  EXPECT_THAT(read("results/climate.html"), HasSubstr("<h3>Battery kWh</h3>"));
}

TEST_F(Planning, ClimateChartsKeepASitesNameAsText) {
  make_sites(1);
  write("sites/<g>&\"a\"\t--\x01.csv", read("sites/sahara-1.csv"));
  ASSERT_EQ(ballast("climate sites --min-clusters 9 --set time_limit=0").status, 0);
  EXPECT_THAT(read("results/climate.html"),
              HasSubstr(R"(<title>&lt;g&gt;&amp;"a" -- .csv</title>)"));
}

TEST_F(Planning, ClimateRefusesBadRequestsAndKeepsTheUsersFiles) {
  make_sites(1);
  write("empty/notes.txt", "none");
  write("mine/sites.csv", "my own list");
  for (const auto& [arguments, message] :
       std::map<std::string, std::string>{{"site", "did you mean"},
                                          {"empty", "no weather file here can be used"},
                                          {"sites --by sun,wnd", "did you mean \"wind\""},
                                          {"sites --set pv_capx=3", "did you mean \"pv_capex\""},
                                          {"sites --min-distance 2", "--min-distance"},
                                          {"sites --out mine", "would replace this file"}}) {
    ended = ballast("climate " + arguments);
    EXPECT_EQ(ended.status, 2) << arguments;
    EXPECT_THAT(ended.err, HasSubstr(message));
  }
  EXPECT_EQ(read("mine/sites.csv"), "my own list");
}

TEST_F(Planning, BothOptimisersFindTheEnumeratedOptimumOfAReducedCatalogue) {
  copy_example("off-grid");
  shell(
      "sed -i -n '1p;/^v[27] /p;/^v21 /p' panels.csv; sed -i -n '1p;/^z4 /p' turbines.csv;"
      "sed -i -n '1p;/^m[24] /p;/^m1[14] /p' batteries.csv; sed -i '3,$d' generators.csv");
  edit("stochastic.xml", R"(min="0" max="12")", R"(min="2" max="7")");
  edit("stochastic.xml", R"(min="0" max="2")", R"(min="0" max="1")");
  edit("stochastic.xml", R"(min="0" max="3")", R"(min="1" max="1")");
  const std::string study = read("stochastic.xml");
  const auto search = [&](const std::string& settings) {
    write("study.xml", study);
    edit("study.xml", R"(method="ga" population="25" generations="100")", settings);
    ended = ballast("run study.xml");
    EXPECT_EQ(ended.status, 0) << ended.err;
    const nlohmann::json runs = json("results/summary.json")["runs"];
    return std::pair(csv("results/pareto.csv").at(0).at("npc_mean"),
                     runs["executed"].get<int>() + runs["cached"].get<int>());
  };
  const auto [optimum, all] = search(R"(population="144" generations="1")");
  EXPECT_GE(all, 3 * 144);
  // One start of poplar tries about 30 designs, and misses the optimum for one seed in eight.
  for (const std::string method : {R"("ga")", R"("poplar" starts="3")"}) {
    const auto [found, runs] =
        search(fmt::format(R"(method={} population="10" generations="10")", method));
    EXPECT_EQ(found, optimum) << method;
    EXPECT_LT(runs, all);
  }
}

TEST_F(Planning, AFaultInACatalogueIsAnErrorWithItsLine) {
  for (const auto& [file, from, to, message] : std::vector<std::array<std::string, 4>>{
           {"batteries.csv", "cell_cycles", "cycles", "batteries.csv:1:"},
           {"batteries.csv", "192.76", "19two", "batteries.csv:5:"},
           {"batteries.csv", "m5 800", "m4 600", "batteries.csv:5:"},
           {"batteries.csv", "800,1415,0.3", "800,1415,30", "batteries.csv:5:"},
           {"appliances.csv", "watts", "power", "appliances.csv:1:"},
           {"appliances.csv", "5,72", "25,72", "appliances.csv:3:"},
           {"appliances.csv", "device 4", "device 3", "appliances.csv:5:"}}) {
    copy_example("off-grid");
    edit(file, from, to);
    ended = ballast("eval study.xml");
    EXPECT_EQ(ended.status, 2) << to;
    EXPECT_THAT(ended.err, HasSubstr(message));
    shell("rm *.csv *.xml *.md");
  }
}

TEST_F(Planning, TheNetworkIsWithinThePapersErrors) {
  auto full = solve("off-grid", "site = johannesburg\nscenario = 1");
  auto predicted = solve("off-grid", "site = johannesburg\nscenario = 1\nlife_model = network");
  EXPECT_GT(predicted["network_life_error"], 0);
  EXPECT_LT(predicted["network_life_error"], 0.206);
  EXPECT_LT(predicted["network_cost_error"], 0.096);
  EXPECT_NEAR(predicted["battery_life"] / full["battery_life"], 1, 0.206);
  EXPECT_NEAR(predicted["npc"] / full["npc"], 1, 0.096);
}

TEST_F(Planning, AnExternalSimulatorGetsTheScenariosThatOffGridSees) {
  script("yield.sh", R"(awk -F, '{ sum += $2 } END { printf "yield %.6f", sum }' year.csv)");
  write("study.xml", R"(<study version="1"><model type="command">
      <command>ballast scenarios year.csv --set scenario={{scenario}} --set site=madrid</command>
      <command>./yield.sh</command><output name="yield" label="yield"/></model>
    <variables><fixed name="scenario" value="2.7"/></variables></study>)");
  ended = ballast("eval --json");
  ASSERT_EQ(ended.status, 0) << ended.err;
  const double external = nlohmann::json::parse(ended.out).at("yield");
  EXPECT_NEAR(external, solve("off-grid", "scenario = 2\nsite = madrid")["pv_yield"], 1e-5);
  EXPECT_EQ(ballast("scenarios years --count 2").status, 0);
  EXPECT_EQ(csv("years/scenario-2.csv").size(), 8760);
}

}  // namespace
}  // namespace ballast::test
