// Studies that take amounts from a simulator, and price them themselves.

#include <gmock/gmock.h>

#include <cmath>

#include "support/program_study.h"

namespace ballast::test {
namespace {

constexpr const char* kFuelPrice =
    R"(<uncertain name="price" distribution="uniform" min="1" max="3"/>)";

/// fuel = (2 - x) * demand, where demand is uniform from 0.5 to 1.5. The price has the mean 2 and
/// the variance 1/3.
void write_fuel_study(const Sandbox& box, const std::string& methods) {
  write_program_study(
      box, {"x", "demand"}, {{"fuel", "(2 - x) * demand"}},
      R"(<output name="cost" expr="3 * x + price * fuel"/>)",
      std::string(R"(<design name="x" min="0" max="1" value="0"/>)") + kFuelPrice +
          R"(<uncertain name="demand" distribution="uniform" min="0.5" max="1.5"/>)",
      methods);
}

/// Of price * demand.
double variance_of_product(double mean_price, double price_variance) {
  return (mean_price * mean_price + price_variance) * (1 + 1.0 / 12) - mean_price * mean_price;
}

TEST(FormulaInputs, CostNoRunsAndChangingThemIsFree) {
  const Sandbox box;
  write_fuel_study(box, R"(<uq order="2"/>)");
  run_study_in(box);
  // Twice the three terms of one input.
  EXPECT_EQ(runs_in(box, "executed"), 6);
  nlohmann::json cost = box.json("results/summary.json")["outputs"]["cost"];
  const double variance = variance_of_product(2, 1.0 / 3);
  EXPECT_NEAR(cost["mean"], 4, 1e-6);
  EXPECT_NEAR(cost["sd"], 2 * std::sqrt(variance), 1e-6);
  EXPECT_NEAR(cost["sobol_first"]["price"], 1.0 / 3 / variance, 1e-6);
  EXPECT_NEAR(cost["sobol_first"]["demand"], 4.0 / 12 / variance, 1e-6);

  box.edit("study.xml", kFuelPrice, R"(<uncertain name="fee" distribution="normal" mean="1" sd="2"/>
    <uncertain name="price" distribution="lognormal" mean="5" sd="1"/>)");
  box.edit("study.xml", "3 * x", "fee");
  run_study_in(box);
  EXPECT_EQ(runs_in(box, "executed"), 0);
  cost = box.json("results/summary.json")["outputs"]["cost"];
  EXPECT_NEAR(cost["mean"], 11, 1e-6);
  EXPECT_NEAR(cost["sd"], std::sqrt(4 + 4 * variance_of_product(5, 1)), 1e-6);
}

TEST(FormulaInputs, APoorFitOfASourceShowsInItsFormula) {
  const Sandbox box;
  write_fuel_study(box, R"(<uq order="1" samples="12" outputs="cost"/>)");
  box.edit("model", "(2 - x) * demand", "exp(4 * demand)");
  EXPECT_THAT(run_study_in(box).err, testing::HasSubstr("the fit of cost is poor"));
  const nlohmann::json cost = box.json("results/summary.json")["outputs"]["cost"];
  const double mean = 2 * (std::exp(6) - std::exp(2)) / 4;
  EXPECT_LT(cost["mean_ci"][0], mean);
  EXPECT_GT(cost["mean_ci"][1], mean);

  box.edit("study.xml", R"(order="1" samples="12")", R"(order="auto")");
  run_study_in(box);
  EXPECT_NEAR(box.json("results/summary.json")["outputs"]["cost"]["mean"], mean, 0.005 * mean);
}

TEST(FormulaInputs, AFormulaThatSitsOnZeroKeepsItsProbability) {
  const Sandbox box;
  write_fuel_study(box, R"(<uq order="auto"><probability output="cost" max="0"/></uq>)");
  box.edit("study.xml", "3 * x + price * fuel", "max(0, price + fuel - 4)");
  run_study_in(box);
  // Both terms are uniform from 1 to 3.
  const nlohmann::json cost = box.json("results/summary.json")["outputs"]["cost"];
  EXPECT_NEAR(cost["p_below_0"], 0.5, 0.02);
  EXPECT_LT(cost["mean_ci"][0], 1.0 / 3);
  EXPECT_GT(cost["mean_ci"][1], 1.0 / 3);
}

TEST(FormulaInputs, AStudyThatWasRunOverAllItsInputsRepeatsNoRun) {
  const Sandbox box;
  // <compare> takes the sample over all the inputs, as the first release's <uq> did.
  box.write("designs.csv", "x\n0\n1\n");
  write_fuel_study(
      box, R"(<uq order="2"/><compare designs="designs.csv"><minimize output="cost"/></compare>)");
  run_study_in(box);
  write_fuel_study(box, R"(<uq order="2"/>)");
  run_study_in(box);
  EXPECT_EQ(runs_in(box, "executed"), 0);
  EXPECT_EQ(runs_in(box, "cached"), 12);
}

void expect_fuel_front(const Sandbox& box) {
  const CsvRows rows = box.csv("results/pareto.csv");
  ASSERT_GT(rows.size(), 10);
  EXPECT_NEAR(number_in(rows.front(), "x"), 0, 0.01);
  EXPECT_NEAR(number_in(rows.back(), "x"), 1, 0.01);
  for (const auto& row : rows) {
    const double x = number_in(row, "x");
    EXPECT_NEAR(number_in(row, "cost_mean"), 4 + x, 0.01);
    EXPECT_NEAR(number_in(row, "cost_sd"), (2 - x) * std::sqrt(variance_of_product(2, 1.0 / 3)),
                0.01);
  }
  for (const auto& row : box.csv("results/sobol.csv")) {
    if (row.at("design") != "1" || row.at("input") != "price") continue;
    const double share = row.at("output") == "cost" ? 1 / (3 * variance_of_product(2, 1.0 / 3)) : 0;
    EXPECT_NEAR(number_in(row, "first"), share, 0.02) << row.at("output");
  }
}

constexpr const char* kCostFront =
    R"(<uq/><optimize><minimize output="cost"/><minimize output="cost" stat="sd"/></optimize>)";

TEST(Surrogate, FindsTheFrontOfAFormulaFromItsSources) {
  const Sandbox box;
  write_fuel_study(box, kCostFront);
  run_study_in(box);
  EXPECT_EQ(front_in(box)["trusted"], true);
  expect_fuel_front(box);
}

TEST(Surrogate, FindsTheFrontOfAChainAndReusesItsRuns) {
  const Sandbox box;
  write_fuel_study(box, kCostFront);
  box.script("load", R"(awk -v d="$1" 'BEGIN { printf "load = %.12g\n", d }')");
  box.edit(
      "study.xml", R"(<model type="command"><command>./model {{x}} {{demand}})",
      R"(<model type="chain"><stage name="first" type="command"><command>./load {{demand}}</command>
           <output name="load" label="load"/></stage>
           <stage name="second" type="command"><command>./model {{x}} {{load}})");
  box.edit("study.xml", R"(<output name="cost")", R"(</stage><output name="cost")");
  run_study_in(box);
  expect_fuel_front(box);
  const int first = front_in(box)["evaluations"];
  run_study_in(box, "--reuse --seed 2");
  EXPECT_EQ(runs_in(box, "reused"), first);
  expect_fuel_front(box);
}

TEST(Surrogate, FindsAShortfallThatIsMostlyZero) {
  const Sandbox box;
  // The newsvendor: the best size leaves a shortfall with the probability 1/10, and costs 0.95.
  write_program_study(
      box, {"x", "u"}, {{"unserved", "u > x ? u - x : 0"}},
      R"(<output name="cost" expr="x + 10 * unserved"/>)",
      R"(<design name="x" min="0" max="2"/><uncertain name="u" distribution="uniform" min="0" max="1"/>)",
      R"(<uq/><optimize max-runs="120"><minimize output="cost"/></optimize>)");
  run_study_in(box);
  EXPECT_NEAR(front_in(box)["knee"]["x"], 0.9, 0.02);
  EXPECT_NEAR(front_in(box)["knee"]["cost_mean"], 0.95, 0.005);
}

}  // namespace
}  // namespace ballast::test
