// Series, around stand-in simulators whose statistics have closed forms.

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

class SeriesStudy : public ToyStudy {
 protected:
  /// y = x a t + b (4 - t), for t from 0 to 4.
  static constexpr const char* kRamp = "for (t = 0; t <= 4; ++t) row(t, x * a * t + b * (4 - t))";

  /// a is uniform from 0 to 2, and b from 0 to 1.
  void write_study(std::string_view rows, std::string_view methods,
                   std::string_view attributes = "") const {
    script("sim",
           fmt::format(
               R"(awk -v x=$1 -v a=$2 -v b=$3 'function row(t, y) {{ printf "%.15g,%.15g\n", t, y }}
      BEGIN {{ print "t,y"; {} }}' > out.csv
      awk "BEGIN {{ printf \"cost %.15g\\n\", 2 - $1 + $1 * $1 * ($2 - 1) }}")",
               rows));
    write("study.xml",
          fmt::format(
              R"(<study><model type="command"><command>./sim {{{{x}}}} {{{{a}}}} {{{{b}}}}</command>
      <output name="cost" label="cost"/><series name="y" file="out.csv" column="y" over="t" {}/></model>
      <variables><design name="x" min="0.5" max="2" value="1"/>
      <uncertain name="a" distribution="uniform" min="0" max="2"/>
      <uncertain name="b" distribution="uniform" min="0" max="1"/></variables>{}</study>)",
              attributes, methods));
  }

  /// Expects the statistics of kRamp at the design x.
  static void expect_ramp(const CsvRows::value_type& row, double x) {
    const double t = std::stod(row.at("at"));
    const double of_a = std::pow(2 * x * t, 2) / 12;
    const double of_b = std::pow(4 - t, 2) / 12;
    EXPECT_NEAR(std::stod(row.at("mean")), x * t + (4 - t) / 2, 1e-9) << t;
    EXPECT_NEAR(std::stod(row.at("sd")), std::sqrt(of_a + of_b), 1e-9) << t;
    EXPECT_NEAR(std::stod(row.at("total_a")), of_a / (of_a + of_b), 1e-9) << t;
    EXPECT_NEAR(std::stod(row.at("first_b")), of_b / (of_a + of_b), 1e-9) << t;
  }
};

TEST_F(SeriesStudy, EveryMethodGivesTheBandAndTheIndicesWithNoExtraRun) {
  for (const char* method :
       {R"(order="2")", R"(order="auto")", R"(method="sparse-pce" samples="32")"}) {
    write_study(kRamp, fmt::format("<uq {}/>", method));
    expect(0, "run");
    const CsvRows rows = csv("results/series.csv");
    ASSERT_EQ(rows.size(), 5) << method;
    for (const auto& row : rows) expect_ramp(row, 1);
    EXPECT_NEAR(std::stod(rows[4].at("q05")), 0.4, 0.01);
    EXPECT_NEAR(std::stod(rows[4].at("q95")), 7.6, 0.01);
    const nlohmann::json summary = json("results/summary.json");
    EXPECT_EQ(summary["evaluations"]["total"], summary["uq"]["samples"]);
  }
  EXPECT_THAT(read("results/series.csv"),
              testing::StartsWith("design,series,at,mean,sd,q05,q50,q95,"));
  write_study(kRamp, R"(<uq method="monte-carlo" samples="128"/>)");
  expect(0, "run");
  EXPECT_NEAR(std::stod(csv("results/series.csv")[4].at("q50")), 4, 0.1);
}

TEST_F(SeriesStudy, RoundOffDoesNotDecideWhereASeriesVariesMost) {
  write_study("for (t = 0; t <= 40; ++t) row(t, a + t * t / 7)", R"(<uq order="1"/>)");
  EXPECT_THAT(expect(0, "run").out, HasSubstr("y varies most at t 0,"));
}

TEST_F(SeriesStudy, RunsOnDifferentGridsAreInterpolatedWhereAllReach) {
  write_study("for (t = 0; t < 4 + b; t += 0.2 + a / 7) row(t, x * a * t + b * (4 - t))",
              R"(<uq order="2"/>)");
  EXPECT_THAT(expect(0, "run").err, HasSubstr("which all runs reach"));
  const CsvRows rows = csv("results/series.csv");
  ASSERT_GT(rows.size(), 10);
  for (const auto& row : rows) expect_ramp(row, 1);
}

TEST_F(SeriesStudy, ADefaultFillsTheRowsThatALongTableLeavesOut) {
  write_study("if (b > 0.5) row(2020, 10); if (b > 0.75) row(2030, 10)",
              R"(<uq method="monte-carlo" samples="64"/>)", R"(default="0")");
  expect(0, "run");
  const CsvRows rows = csv("results/series.csv");
  ASSERT_EQ(rows.size(), 2);
  EXPECT_NEAR(std::stod(rows[0].at("mean")), 5, 0.2);
  EXPECT_NEAR(std::stod(rows[1].at("mean")), 2.5, 0.2);
}

TEST_F(SeriesStudy, ABandStaysWithinTheBoundsThatRunsSitOn) {
  write_study("row(0, a > 1.2 ? 1.2 : a); row(1, a)", R"(<uq order="2" samples="32"/>)");
  expect(0, "run");
  EXPECT_EQ(csv("results/series.csv")[0].at("q95"), "1.2");
}

TEST_F(SeriesStudy, AFrontHasSeriesAtItsEndsAndKneeAndResumes) {
  for (const char* strategy :
       {R"("nested" population="6" generations="3")", R"("surrogate" max-runs="60")"}) {
    write_study(kRamp, fmt::format(R"(<uq order="1"/><optimize strategy={}>
      <minimize output="cost" stat="mean"/><minimize output="cost" stat="sd"/></optimize>)",
                                   strategy));
    expect(0, "run --out first");
    const nlohmann::json front = json("first/summary.json")["front"];
    const CsvRows designs = csv("first/pareto.csv");
    std::set<int> found;
    for (const auto& row : csv("first/series.csv")) {
      const int design = std::stoi(row.at("design"));
      found.insert(design);
      expect_ramp(row, std::stod(designs.at(static_cast<std::size_t>(design - 1)).at("x")));
    }
    EXPECT_EQ(found, (std::set<int>{front["knee"]["design"].get<int>(),
                                    front["ends"]["cost_mean"]["design"].get<int>(),
                                    front["ends"]["cost_sd"]["design"].get<int>()}));
    EXPECT_EQ(executed_by(), 0);
    expect_same_results("first", "results");
  }
}

TEST_F(SeriesStudy, EachComparedDesignHasItsOwn) {
  write("options.csv", "x\n0.5\n2\n");
  write_study(kRamp, R"(<uq order="1"/><compare designs="options.csv"/>)");
  expect(0, "run");
  const CsvRows rows = csv("results/series.csv");
  ASSERT_EQ(rows.size(), 10);
  for (const auto& row : rows) expect_ramp(row, row.at("design") == "1" ? 0.5 : 2);
}

TEST_F(SeriesStudy, ARandomSimulatorsNoiseHasItsShare) {
  // At t = 1 the noise has the variance of a, 1/3. At t = 0 there is none.
  write_study("srand(b); row(0, a); row(1, a + 2 * rand())", R"(<uq order="1" samples="256"/>)");
  edit("study.xml", "{{b}}", "{{seed}}");
  expect(0, "run");
  const CsvRows rows = csv("results/series.csv");
  EXPECT_NEAR(std::stod(rows[0].at("total_seed")), 0, 1e-9);
  EXPECT_NEAR(std::stod(rows[1].at("total_seed")), 0.5, 0.1);
  EXPECT_NEAR(std::stod(rows[1].at("total_a")), 0.5, 0.1);
}

TEST_F(SeriesStudy, AFileTooLargeToCacheStillGivesItsSeriesAgain) {
  write_study(std::string(kRamp) + R"(; for (i = 0; i < 12000; ++i) printf "# %100s\n", "x")",
              R"(<uq order="1"/>)");
  expect(0, "run --out first");
  EXPECT_EQ(executed_by(), 0);
  expect_same_results("first", "results");
  for (const auto& row : csv("results/series.csv")) expect_ramp(row, 1);
}

}  // namespace
}  // namespace ballast::test
