// Probabilities, fronts and fits that must not mislead.

#include <gmock/gmock.h>

#include "support/function_study.h"
#include "support/sandbox.h"

namespace ballast::analysis {
namespace {

using evaluate::Point;
using test::FunctionStudy;
using testing::Contains;
using testing::HasSubstr;

constexpr const char* kUnitInput = "<uncertain name='u' distribution='uniform' min='0' max='1'/>";
constexpr const char* kMeanAndSd = "<minimize output='y'/><minimize output='y' stat='sd'/>";

double chance_of(const OutputAnalysis& y, std::size_t which = 0) {
  return y.probabilities.at(which).value_or(uq::Range()).lower;
}

std::string design_and_input(double min, double max) {
  return fmt::format("<design name='a' min='{}' max='{}'/>{}", min, max, kUnitInput);
}

TEST(Probabilities, AFailedRunMeetsNoLimit) {
  for (const char* method : {"method='monte-carlo' samples='256'", "samples='256'"}) {
    const auto chance = [&](double max) {
      return chance_of(
          FunctionStudy(kUnitInput,
                        fmt::format("<uq {}><probability output='y' max='{}'/></uq>", method, max),
                        [](const Point& x) { return x[0] > 0.875 ? NAN : x[0]; })
              .y());
    };
    EXPECT_NEAR(chance(2), 0.875, 1e-3) << method;
    // Failures that lie outside the limit anyway are not taken off twice.
    EXPECT_NEAR(chance(0.5), 0.5, 1e-3) << method;
  }
}

TEST(Probabilities, AChanceConstraintCountsFailuresUnderBothStrategies) {
  for (const char* strategy : {"strategy='nested' population='10' generations='12'",
                               "strategy='surrogate' max-runs='160'"}) {
    FunctionStudy study(
        design_and_input(0.5, 1.2),
        fmt::format("<uq samples='64'/><optimize {}><minimize output='y'/><constraint output='y' "
                    "min='0' probability='0.95'/></optimize>",
                    strategy),
        [](const Point& x) { return x[1] > x[0] ? NAN : x[0] + x[1]; });
    EXPECT_NEAR(study.front().designs.at(0).coordinates[0], 0.96, 0.04) << strategy;
  }
}

TEST(Probabilities, AnOutputOnAFloorHasTheRightChanceAndQuantiles) {
  // The sum of two uniforms is triangular.
  const OutputAnalysis y =
      FunctionStudy(test::uniform_inputs(2), "<uq order='3'><probability output='y' max='0'/></uq>",
                    [](const Point& x) { return std::max(0.0, x[0] + x[1] - 1.2); })
          .y();
  EXPECT_NEAR(chance_of(y), 0.68, 1e-3);
  EXPECT_EQ(y.quantiles[0].lower, 0);
  EXPECT_EQ(y.quantiles[1].lower, 0);
  EXPECT_NEAR(y.quantiles[2].lower, 0.8 - std::sqrt(0.1), 1e-3);
}

TEST(Probabilities, WhereNoFitFollowsAnAtomTheRunsAreCounted) {
  FunctionStudy study(kUnitInput,
                      "<uq samples='128'><probability output='y' min='0' max='0'/></uq>",
                      [](const Point& x) { return std::abs(x[0] - 0.5) < 0.25 ? 0 : x[0] - 0.5; });
  EXPECT_EQ(chance_of(study.y()), 0.5);
  EXPECT_THAT(study.warnings, Contains(HasSubstr("counted from the 128 runs")));
}

TEST(Probabilities, TheSurrogateMeetsAChanceOfNoShortfall) {
  // The largest mean shortfall that is 0 nine times in ten.
  FunctionStudy study(design_and_input(0, 1.5),
                      "<uq/><optimize strategy='surrogate' max-runs='200'><maximize "
                      "output='y'/><constraint output='y' max='0' probability='0.9'/></optimize>",
                      [](const Point& x) { return std::max(0.0, x[1] - x[0]); });
  EXPECT_NEAR(study.front().designs.at(0).coordinates[0], 0.9, 0.01);
}

TEST(Probabilities, DataGivesItsOwnValuesFreeOfRoundOff) {
  const test::Sandbox box;
  const std::string data = fmt::format("<uncertain name='p' distribution='data' file='{}'/>",
                                       box.write("p.csv", "p\n0.1\n0.2\n0.3\n0.3\n0.7\n").string());
  for (const char* method : {"", "method='monte-carlo'"}) {
    const OutputAnalysis y =
        FunctionStudy(data,
                      fmt::format("<uq {}><probability output='y' max='0.3'/><probability "
                                  "output='y' min='0.9'/></uq>",
                                  method),
                      [](const Point& x) { return 3 * x[0]; })
            .y();
    EXPECT_NEAR(chance_of(y, 0), 0.2, 2e-3);
    EXPECT_NEAR(chance_of(y, 1), 0.6, 2e-3);
    EXPECT_DOUBLE_EQ(y.quantiles[1].lower, 0.9);
  }
}

TEST(Probabilities, ALevelOutOfReachIsRefusedBeforeAnyRun) {
  const auto refusal = [](const std::string& methods) {
    const auto never = [](const Point&) -> double { throw std::logic_error("a run"); };
    return test::error_of([&] { FunctionStudy(design_and_input(0, 1), methods, never).result(); });
  };
  EXPECT_THAT(refusal("<uq method='monte-carlo' samples='64' quantiles='0.999'/>"),
              HasSubstr("study.xml:4: the level 0.999 is too extreme for 64 samples: it needs at "
                        "least 500 for any estimate, and 2995"));
  EXPECT_THAT(refusal("<uq method='monte-carlo' samples='20'/><optimize><minimize "
                      "output='y'/><constraint output='y' max='1' probability='0.99'/></optimize>"),
              HasSubstr("at least 50 "));
  EXPECT_THAT(refusal("<uq/><optimize><minimize output='y' stat='q99.9999'/></optimize>"),
              HasSubstr("at least 500000 "));
}

TEST(Fronts, ASpreadThatIsTheSameEverywhereIsNoTradeOff) {
  for (const char* methods :
       {"<uq/><optimize strategy='surrogate' max-runs='120'>",
        "<uq/><optimize population='10' generations='12'>",
        "<uq method='monte-carlo' samples='32'/><optimize population='10' generations='12'>"}) {
    // Printed with six decimals, as by a simulator.
    const Front front =
        FunctionStudy(
            design_and_input(0, 1), fmt::format("{}{}</optimize>", methods, kMeanAndSd),
            [](const Point& x) { return std::round(1e6 * (std::pow(x[0] - 0.3, 2) + x[1])) / 1e6; })
            .front();
    for (const FrontDesign& design : front.designs)
      EXPECT_NEAR(design.coordinates[0], 0.3, 0.02) << methods;
    EXPECT_FALSE(front.designs.empty());
  }
}

TEST(Fronts, ARealTradeOffKeepsBothEnds) {
  // The mean is least at 0.55, and the sd at the upper bound.
  const Front front =
      FunctionStudy(
          design_and_input(0, 1),
          fmt::format("<uq/><optimize population='12' generations='15'>{}</optimize>", kMeanAndSd),
          [](const Point& x) { return std::pow(x[0] - 0.3, 2) + (1.1 - x[0]) * x[1]; })
          .front();
  EXPECT_NEAR(front.designs.at(front.ends[0]).coordinates[0], 0.55, 0.005);
  EXPECT_EQ(front.designs.at(front.ends[1]).coordinates[0], 1);
  EXPECT_GT(front.designs.size(), 50);
}

TEST(Fronts, AnEndInACornerIsFoundWithinTheSameBudget) {
  std::string variables;
  for (int k = 0; k < 6; ++k) variables += fmt::format("<design name='d{}' min='0' max='1'/>", k);
  for (int seed = 1; seed <= 5; ++seed) {
    FunctionStudy study(variables + kUnitInput,
                        fmt::format("<uq order='1'/><optimize population='20' generations='6' "
                                    "nominal='false'>{}</optimize>",
                                    kMeanAndSd),
                        [](const Point& x) {
                          const double cost = x[0] - x[1] + std::sqrt(x[2]) - x[3] * x[3] +
                                              x[4] * (1 + x[5]) + 0.1 * x[5];
                          return cost + (x[6] - 0.5) * (5 - cost);
                        });
    study.study.seed = seed;
    const Front front = study.front();
    EXPECT_EQ(front.designs.at(front.ends[0]).coordinates, (std::vector<double>{0, 1, 0, 1, 0, 0}));
    EXPECT_EQ(front.designs.at(front.ends[1]).coordinates, (std::vector<double>{1, 0, 1, 0, 1, 1}));
    EXPECT_EQ(study.points.size(), 20 * 6 * 4);
  }
}

TEST(Fits, AnyScaleOfOutputWorks) {
  for (const double scale : {1e200, 1e-200}) {
    for (const char* method :
         {"<uq/>", "<uq method='sparse-pce'/>", "<uq method='monte-carlo'/>"}) {
      const OutputAnalysis y = FunctionStudy(test::uniform_inputs(2), method, [=](const Point& x) {
                                 return scale * (x[0] + 2 * x[1]);
                               }).y();
      EXPECT_NEAR(y.sd.lower / scale, std::sqrt(5 / 12.0), 1e-3) << method;
      EXPECT_NEAR(y.confidence.value_or(uq::Confidence()).sd.upper / scale, std::sqrt(5 / 12.0),
                  0.05)
          << method;
      EXPECT_NEAR(y.sobol_total.empty() ? 0.8 : y.sobol_total[1].lower, 0.8, 1e-9) << method;
    }
    const Front front =
        FunctionStudy(design_and_input(0, 1),
                      fmt::format("<uq/><optimize strategy='surrogate' max-runs='80'>{}</optimize>",
                                  kMeanAndSd),
                      [=](const Point& x) { return scale * (x[0] + (1.5 - x[0]) * x[1]); })
            .front();
    EXPECT_NEAR(front.designs.at(front.ends[1]).values[1] / scale, 0.5 / std::sqrt(12), 1e-3);
  }
}

TEST(Fits, RepeatedRowsCountOnce) {
  const FunctionStudy study(test::uniform_inputs(2), "<uq/>", nullptr);
  FinishedRuns runs{{{"y", ""}}};
  for (int row = 0; row < 12; ++row) {
    runs.points.push_back({0.02 + 0.19 * (row % 6), std::fmod(0.3 + 0.618 * (row % 6), 1)});
    runs.outcomes.push_back({evaluate::Outcome::Status::ok, {std::sin(9 * runs.points.back()[0])}});
  }
  EXPECT_THAT(test::error_of([&] { fit_runs(study.study, runs, [](const std::string&) {}); }),
              HasSubstr("the table has 6 different rows, and this fit needs at least 7"));
}

TEST(Fits, RunsThatDataRepeatsAreHeldOutTogether) {
  const test::Sandbox box;
  // Three values fill nearly all of the file, so six runs see those alone, and a parabola fits
  // them.
  std::string values = "4\n";
  for (int i = 0; i < 100; ++i) values += "1\n2\n3\n";
  for (const char* method : {"<uq/>", "<uq method='sparse-pce' order='2'/>"}) {
    const OutputAnalysis y =
        FunctionStudy(fmt::format("<uncertain name='p' distribution='data' file='{}'/>",
                                  box.write("p.csv", values).string()),
                      method, [](const Point& x) { return std::sin(2 * x[0]); })
            .y();
    EXPECT_TRUE(y.fit.value_or(FitQuality()).poor) << method;
  }
}

}  // namespace
}  // namespace ballast::analysis
