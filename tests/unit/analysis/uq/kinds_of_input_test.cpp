// Choices, integers, groups and random simulators, against closed forms.

#include <gmock/gmock.h>

#include <array>
#include <numbers>
#include <set>

#include "ballast/uq/sampling.h"
#include "support/function_study.h"
#include "support/sandbox.h"

namespace ballast::analysis {
namespace {

using evaluate::Point;
using test::FunctionStudy;
using test::uniform_inputs;

/// Of the years 2015, 2016 and 2018, in no order.
double yield_in(double year) { return year == 2015 ? 1 : year == 2016 ? 5 : 2; }
double yearly_output(const Point& x) { return yield_in(x[0]) * (1 + x[1]); }

/// Standard normal, and a function of the seed alone.
double own_noise(const Point& x) {
  const std::uint64_t bits = uq::random_bits(7, static_cast<std::uint64_t>(x.back()));
  return uq::normal_quantile((static_cast<double>(bits >> 12) + 0.5) * 0x1p-52);
}

constexpr const char* kWeightedYears =
    "<uncertain name='year' choices='2015, 2016, 2018' weights='2, 2, 1'/>";

TEST(UncertainChoice, HasItsOwnIndexUnderEveryKindOfExpansion) {
  // The yield has the mean 2.8 and the mean square 11.2; the other factor, 1.5 and 7 / 3.
  const double variance = 11.2 * 7 / 3 - 4.2 * 4.2;
  for (const char* uq : {"<uq/>", "<uq order='auto'/>", "<uq method='sparse-pce'/>"}) {
    FunctionStudy study(kWeightedYears + uniform_inputs(1), uq, yearly_output);
    const OutputAnalysis y = study.y();
    EXPECT_NEAR(y.mean.lower, 4.2, 1e-9) << uq;
    EXPECT_NEAR(y.sd.lower, std::sqrt(variance), 1e-9) << uq;
    EXPECT_NEAR(y.sobol_first[0].lower, (11.2 - 2.8 * 2.8) * 1.5 * 1.5 / variance, 1e-9) << uq;
    EXPECT_NEAR(y.sobol_total[1].lower, 11.2 / 12 / variance, 1e-9) << uq;
    EXPECT_THAT(study.warnings, testing::IsEmpty()) << uq;
  }
}

TEST(UncertainChoice, TheOrderOfTheListChangesNothing) {
  const auto rough = [](const Point& x) { return std::exp(yield_in(x[0]) * x[1]); };
  FunctionStudy one(kWeightedYears + uniform_inputs(1), "<uq/>", rough);
  FunctionStudy other(
      "<uncertain name='year' choices='2018, 2015, 2016' weights='1, 2, 2'/>" + uniform_inputs(1),
      "<uq/>", rough);
  EXPECT_EQ(one.y().sd.lower, other.y().sd.lower);
  EXPECT_EQ(one.points, other.points);
}

TEST(UncertainChoice, ARareOneGetsItsRunsOrTheStudyIsRefused) {
  const std::string rare =
      "<uncertain name='year' choices='2015, 2016' weights='999, 1'/>" + uniform_inputs(1);
  EXPECT_NEAR(FunctionStudy(rare, "<uq/>", yearly_output).y().mean.lower, 1.004 * 1.5, 1e-9);
  FunctionStudy few(rare, "<uq method='sparse-pce' samples='16'/>", yearly_output);
  EXPECT_THAT(test::error_of([&] { few.y(); }),
              testing::HasSubstr("none of the 16 samples has year = 2016"));
  EXPECT_THAT(few.points, testing::IsEmpty());
}

TEST(UncertainChoice, FortyValuesWorkBesideAProbabilityBox) {
  std::string years = "0";
  for (int year = 1; year < 40; ++year) years += fmt::format(", {}", year);
  const OutputAnalysis y =
      FunctionStudy(
          "<uncertain name='year' choices='" + years +
              "' group='all'/>"
              "<uncertain name='p' distribution='normal' mean='1..2' sd='1' group='all'/>",
          "<uq order='1'/>", [](const Point& x) { return std::fmod(x[0], 2) + x[1]; })
          .y();
  EXPECT_NEAR(y.mean.lower, 1.5, 1e-6);
  EXPECT_NEAR(y.mean.upper, 2.5, 1e-6);
  EXPECT_NEAR(y.sobol_first[0].lower, 0.25 / 1.25, 1e-6);
  EXPECT_NEAR(y.group_first.at(0).lower, 1, 1e-6);
}

TEST(UncertainChoice, TheSurrogateLearnsItsEffectAtEveryDesign) {
  // The mean of (a - yield)^2 is least at the mean yield, where it is the yield's variance.
  const Front front =
      FunctionStudy(
          std::string("<design name='a' min='0' max='6'/>") + kWeightedYears + uniform_inputs(1),
          "<uq/><optimize strategy='surrogate' max-runs='200'><minimize output='y'/></optimize>",
          [](const Point& x) { return std::pow(x[0] - yield_in(x[1]), 2) + x[2]; })
          .front();
  const FrontDesign& best = front.designs.at(0);
  EXPECT_NEAR(best.coordinates[0], 2.8, 0.05);
  EXPECT_NEAR(best.values[0], 3.36 + 0.5, 0.03);
  const double of_year =
      0.4 * std::pow(1.8, 4) + 0.4 * std::pow(2.2, 4) + 0.2 * std::pow(0.8, 4) - 3.36 * 3.36;
  EXPECT_NEAR(best.outputs[0].sobol_total[0], of_year / (of_year + 1.0 / 12), 0.01);
}

TEST(UncertainChoice, TheSurrogateGoesOnUntilItKnowsThirtyYears) {
  std::string years = "1";
  for (int year = 2; year <= 30; ++year) years += fmt::format(", {}", year);
  const auto cost = [](const Point& x) {
    return 20 + std::pow(x[0] - 3 - std::sin(7 * x[1]), 2) + x[2] * (4 - x[0] / 2);
  };
  const Front front =
      FunctionStudy(
          "<design name='a' min='0' max='6'/><uncertain name='year' choices='" + years + "'/>" +
              uniform_inputs(1),
          "<uq/><optimize strategy='surrogate'><minimize output='y' stat='sd'/></optimize>", cost)
          .front();
  const double a = front.designs.at(0).coordinates[0];
  std::vector<double> by_year;
  for (int year = 1; year <= 30; ++year) by_year.push_back(cost({a, 1.0 * year, 0}));
  const double of_years = std::pow(uq::sample_moments(by_year).sd, 2) * 29 / 30;
  const double sd = std::sqrt(of_years + std::pow(4 - a / 2, 2) / 12);
  EXPECT_NEAR(front.designs[0].values[front.goals[0].measure], sd, 0.03 * sd);
}

TEST(UncertainNumbers, IntegersAreWholeAndALoguniformIsExpandedInItsLogarithm) {
  FunctionStudy study(
      "<uncertain name='n' type='integer' distribution='uniform' min='1' max='6'/>"
      "<uncertain name='k' distribution='loguniform' min='1' max='1000'/>"
      "<uncertain name='many' type='integer' distribution='uniform' min='0' max='1000000'/>",
      "<uq/>", [](const Point& x) { return x[0] + std::log10(x[1]); });
  const OutputAnalysis y = study.y();
  EXPECT_NEAR(y.mean.lower, 3.5 + 1.5, 1e-9);
  EXPECT_NEAR(y.sd.lower, std::sqrt(35.0 / 12 + 9.0 / 12), 1e-9);
  for (const Point& x : study.points) EXPECT_EQ(x[0] + x[2], std::round(x[0]) + std::round(x[2]));
}

TEST(Groups, MatchIshigamisClosedForm) {
  std::string inputs;
  for (const char* name : {"x1", "x2", "x3"}) {
    inputs += fmt::format(
        "<uncertain name='{0}' distribution='uniform' min='-{1}' max='{1}' group='{2}'/>", name,
        std::numbers::pi, name[1] == '3' ? "last" : "first two");
  }
  const OutputAnalysis y = FunctionStudy(inputs, "<uq order='9'/>", [](const Point& x) {
                             return std::sin(x[0]) + 7 * std::pow(std::sin(x[1]), 2) +
                                    0.1 * std::pow(x[2], 4) * std::sin(x[0]);
                           }).y();
  EXPECT_NEAR(y.group_first.at(0).lower, 0.3139 + 0.4424, 0.003);
  EXPECT_NEAR(y.group_total.at(0).lower, 1, 0.001);
  EXPECT_NEAR(y.group_first.at(1).lower, 0, 0.001);
  EXPECT_NEAR(y.group_total.at(1).lower, 0.2437, 0.003);
}

TEST(Groups, CountTheCovarianceOfTheirOwnInputs) {
  const double pearson = 2 * std::sin(std::numbers::pi * 0.5 / 6);
  const OutputAnalysis y =
      FunctionStudy(
          "<uncertain name='a' distribution='normal' mean='0' sd='1' group='prices'/>"
          "<uncertain name='b' distribution='normal' mean='0' sd='1'/>"
          "<uncertain name='c' distribution='normal' mean='0' sd='1' group='prices'/>"
          "<correlation a='a' b='c' value='0.5'/>",
          "<uq/>", [](const Point& x) { return x[0] + x[1] + x[2]; })
          .y();
  EXPECT_NEAR(y.group_first.at(0).lower, (2 + 2 * pearson) / (3 + 2 * pearson), 1e-9);
}

TEST(RandomSimulator, ItsNoiseIsAShareOfTheVarianceAndNoPoorFit) {
  // The inputs give a variance of 3, and the noise 1.
  for (const char* uq : {"<uq/>", "<uq method='sparse-pce'/>"}) {
    constexpr int kStudies = 20;
    std::array<double, 3> means{};
    int covered = 0;
    for (int seed = 0; seed < kStudies; ++seed) {
      FunctionStudy study(
          uniform_inputs(6), uq, [](const Point& x) { return 6 * x[0] + own_noise(x); },
          "{{seed}}");
      study.study.seed = seed;
      const OutputAnalysis y = study.y();
      EXPECT_THAT(study.warnings, testing::IsEmpty()) << uq << seed;
      means[0] += y.sd.lower / kStudies;
      means[1] += y.noise_share.value_or(0) / kStudies;
      means[2] += y.sobol_first[0].lower / kStudies;
      const uq::Range share = y.confidence.value_or(uq::Confidence()).noise_share;
      covered += share.lower <= 0.25 && share.upper >= 0.25 ? 1 : 0;
    }
    EXPECT_NEAR(means[0], 2, 0.05) << uq;
    EXPECT_NEAR(means[1], 0.25, 0.03) << uq;
    EXPECT_NEAR(means[2], 0.75, 0.05) << uq;
    EXPECT_GE(covered, 18) << uq;
  }
}

TEST(RandomSimulator, APoorFitStillShowsThroughItsNoise) {
  FunctionStudy study(
      uniform_inputs(2), "<uq/>",
      [](const Point& x) { return (x[0] > 0.5 ? 1 : -1) + 0.2 * own_noise(x); }, "{{seed}}");
  study.y();
  EXPECT_THAT(study.warnings, testing::Contains(testing::HasSubstr("the fit of y is poor")));
}

TEST(RandomSimulator, QuantilesIncludeItsNoise) {
  const OutputAnalysis y =
      FunctionStudy(
          "<uncertain name='x' distribution='normal' mean='0' sd='3'/>", "<uq samples='2000'/>",
          [](const Point& x) { return x[0] + 4 * own_noise(x); }, "{{seed}}")
          .y();
  EXPECT_NEAR(y.quantiles.back().lower, 1.645 * 5, 0.4);
}

TEST(RandomSimulator, NeedsNoUncertainInput) {
  const OutputAnalysis y = FunctionStudy("", "<uq/>", own_noise, "{{seed}}").y();
  EXPECT_NEAR(y.sd.lower, 1, 0.07);
  EXPECT_EQ(y.noise_share, 1);
}

TEST(RandomSimulator, BothStrategiesCountItsNoiseInTheSpread) {
  for (const char* strategy : {"strategy='nested' population='8' generations='8'",
                               "strategy='surrogate' max-runs='200'"}) {
    FunctionStudy study(
        "<design name='a' min='0' max='3'/>" + uniform_inputs(1),
        fmt::format("<uq/><optimize {} nominal='false'><minimize output='y'/></optimize>",
                    strategy),
        [](const Point& x) { return 20 + 9 * std::pow(x[0] - 1, 2) + 6 * x[1] + own_noise(x); },
        "{{seed}}");
    const FrontDesign best = study.front().designs.at(0);
    EXPECT_NEAR(best.coordinates[0], 1, 0.1) << strategy;
    EXPECT_NEAR(best.values[1], 2, 0.25) << strategy;
    EXPECT_NEAR(best.outputs[0].noise_share.value_or(0), 0.25, 0.1) << strategy;
    std::set<std::pair<double, double>> designs_and_seeds;
    for (const Point& x : study.points) designs_and_seeds.emplace(x[0], x[2]);
    EXPECT_EQ(designs_and_seeds.size(), study.points.size()) << strategy;
  }
}

}  // namespace
}  // namespace ballast::analysis
