#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "ballast/analysis/run_study.h"
#include "ballast/study/rewrite.h"
#include "support/function_study.h"
#include "support/sandbox.h"

namespace ballast::analysis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using test::uniform_inputs;
using UqStudy = test::FunctionStudy;

double first_input(const evaluate::Point& x) { return x[0]; }
double exponential(const evaluate::Point& x) { return std::exp(2 * x[0] + x[1]); }

// Coppitters, appendix A, with a1 first.
constexpr const char* kTrussInputs = R"(
  <uncertain name="e1" distribution="normal" mean="210" sd="21"/>
  <uncertain name="e2" distribution="normal" mean="100" sd="5"/>
  <uncertain name="load" distribution="normal" mean="1" sd="0.01"/>
  <uncertain name="density" distribution="normal" mean="1" sd="0.01"/>
  <uncertain name="length" distribution="normal" mean="1" sd="0.001"/>)";

double truss_displacement(const evaluate::Point& x) {
  const double a2 = 5 / (2 * x[4] * x[5]) - std::numbers::sqrt2 * x[0];
  return x[3] * x[5] / (x[1] * x[0] / std::numbers::sqrt2 + x[2] * a2);
}

/// By the five-point Gauss-Hermite rule in each input.
uq::Moments truss_moments(double a1) {
  const std::vector<double> nodes{-2.856970014, -1.355626180, 0, 1.355626180, 2.856970014};
  const std::vector<double> weights{0.01125741133, 0.222075922, 8.0 / 15, 0.222075922,
                                    0.01125741133};
  const std::vector<double> sds{0, 21, 5, 0.01, 0.01, 0.001};
  double sum = 0;
  double squares = 0;
  for (int index = 0; index < 3125; ++index) {
    evaluate::Point x{a1, 210, 100, 1, 1, 1};
    double weight = 1;
    for (int i = 1, rest = index; i <= 5; ++i, rest /= 5) {
      x[i] += sds[i] * nodes[rest % 5];
      weight *= weights[rest % 5];
    }
    sum += weight * truss_displacement(x);
    squares += weight * std::pow(truss_displacement(x), 2);
  }
  return {sum, std::sqrt(squares - sum * sum)};
}

UqStudy truss_study(const std::string& methods) {
  return {std::string("<design name='a1' min='0' max='1.767'/>") + kTrussInputs, methods,
          truss_displacement};
}

TEST(Uq, TheSparseTrussIsWithinOnePercentFromTwentyTwoRunsAtEveryDesign) {
  UqStudy truss = truss_study(
      "<uq method='sparse-pce' samples='22'/><sweep variable='a1' from='0' to='1.767' "
      "steps='16'/>");
  const Result result = truss.result();
  EXPECT_EQ(truss.points.size(), 16U * 22);
  for (std::size_t step = 0; step < 16; ++step) {
    const OutputAnalysis& found = result.sweep.at(step).quantification.value().outputs.at(0);
    const uq::Moments exact = truss_moments(1.767 * step / 15);
    EXPECT_NEAR(found.mean.lower / exact.mean, 1, 0.01) << step;
    EXPECT_NEAR(found.sd.lower / exact.sd, 1, 0.01) << step;
  }
}

TEST(Uq, InputsOfWildlyDifferentSizesGiveTheSameResultsAsRescaledOnes) {
  const auto inputs = [](double small, double large) {
    return fmt::format(
        "<uncertain name='a' distribution='lognormal' mean='{}' sd='{}'/>"
        "<uncertain name='b' distribution='uniform' min='{}' max='{}'/>",
        small, small / 10, large, 2 * large);
  };
  const auto product = [](const evaluate::Point& x) { return x[0] * x[1]; };
  const OutputAnalysis plain = UqStudy(inputs(1, 1), "<uq order='4'/>", product).y();
  const OutputAnalysis wild = UqStudy(inputs(1e-18, 1e8), "<uq order='4'/>", product).y();
  EXPECT_NEAR(plain.sd.lower, std::sqrt(1.01 * 7 / 3 - 2.25), 1e-9);
  EXPECT_NEAR(wild.mean.lower * 1e10, 1.5, 1e-9);
  EXPECT_NEAR(wild.sd.lower * 1e10, plain.sd.lower, 1e-9);
  EXPECT_NEAR(wild.sobol_total[0].lower, plain.sobol_total[0].lower, 1e-9);
}

TEST(Uq, RoundOffIsNoVariance) {
  for (const char* method : {"<uq/>", "<uq method='sparse-pce'/>", "<uq order='auto'/>"}) {
    UqStudy flat(uniform_inputs(2), method,
                 [](const evaluate::Point& x) { return (0.7 + x[0]) - x[0]; });
    const OutputAnalysis y = flat.y();
    EXPECT_TRUE(y.constant);
    EXPECT_EQ(y.sd, uq::Range());
    EXPECT_THAT(y.sobol_total, ElementsAre(uq::Range(), uq::Range()));
    EXPECT_THAT(flat.warnings, ElementsAre(HasSubstr("no uncertain input changes any output")));
  }
}

TEST(Uq, MistakesAreRefusedBeforeAnyRunWithTheirLineAndRemedy) {
  const auto refusal = [](const std::string& variables, const std::string& methods) {
    const auto never = [](const evaluate::Point&) -> double { throw std::logic_error("a run"); };
    return test::error_of([&] { UqStudy(variables, methods, never).result(); });
  };
  EXPECT_EQ(refusal(uniform_inputs(1, 0.42, 0.15), "<uq/>"),
            "study.xml:3: <uncertain name=\"x1\">: min (0.42) is above max (0.15)");
  EXPECT_THAT(refusal(uniform_inputs(3), "<uq samples='10'/>"),
              HasSubstr("study.xml:4: <uq>: 10 samples are too few for the 10 terms of order 2; "
                        "take 20"));
  EXPECT_THAT(refusal(uniform_inputs(100), "<uq order='3'/>"),
              HasSubstr("176851 terms, and the limit is 3000; use method=\"sparse-pce\""));
  EXPECT_THAT(refusal(uniform_inputs(100), "<uq method='sparse-pce' order='20'/>"),
              HasSubstr("the limit is 1000000; lower the order"));
  EXPECT_THAT(refusal("<uncertain name='a' distribution='normal' mean='3..2' sd='1'/>", "<uq/>"),
              HasSubstr("write \"2..3\""));
  EXPECT_THAT(refusal("<uncertain name='a' distribution='normal' mean='3' sd='-1..2'/>", "<uq/>"),
              HasSubstr("sd (-1) must be above 0"));
  EXPECT_THAT(refusal("<uncertain name='a' distribution='interval' min='2' max='3'/>",
                      "<uq method='monte-carlo'/>"),
              HasSubstr("cannot bound probability boxes"));
  EXPECT_THAT(refusal(uniform_inputs(1), "<uq outputs='z'/>"), HasSubstr("no output named \"z\""));
  EXPECT_THAT(refusal(uniform_inputs(2), "<sweep variable='x3' from='0' to='1'/>"),
              HasSubstr("no variable named \"x3\""));
}

TEST(Uq, AHigherOrderAsksForTheSameRunsFirst) {
  UqStudy low(uniform_inputs(2), "<uq order='2'/>", exponential);
  UqStudy high(uniform_inputs(2), "<uq order='3'/>", exponential);
  low.result();
  high.result();
  ASSERT_EQ(low.points.size(), 12U);
  ASSERT_EQ(high.points.size(), 20U);
  EXPECT_TRUE(std::equal(low.points.begin(), low.points.end(), high.points.begin()));
}

TEST(Uq, AnAutomaticOrderGrowsUntilTheTargetIsMetAndRepeatsNoRun) {
  for (const char* method : {"pce", "sparse-pce"}) {
    UqStudy growing(uniform_inputs(2),
                    fmt::format("<uq method='{}' order='auto' loo='1e-8'/>", method), exponential);
    const OutputAnalysis y = growing.y();
    EXPECT_LE(y.fit.value().error, 1e-8);
    EXPECT_GT(y.progress.size(), 1U);
    EXPECT_NEAR(y.mean.lower, std::expm1(2) / 2 * std::expm1(1), 1e-4);
    EXPECT_EQ(std::set(growing.points.begin(), growing.points.end()).size(), growing.points.size());
    EXPECT_LT(growing.points.size(), 150U);
    EXPECT_THAT(growing.warnings, IsEmpty());
  }
}

TEST(Uq, AJumpGetsAWarningWithTheNextStepWhateverTheMethodAndSeed) {
  const auto jump = [](const evaluate::Point& x) { return x[1] + (x[0] + x[2] > 1.2 ? 5 : 0); };
  for (const char* method :
       {"<uq/>", "<uq order='5'/>", "<uq method='sparse-pce'/>", "<uq order='auto' samples='200'/>",
        "<uq method='sparse-pce' order='auto' samples='60'/>"}) {
    for (std::uint64_t seed = 1; seed <= 2; ++seed) {
      UqStudy jumping(uniform_inputs(3), method, jump);
      jumping.study.seed = seed;
      EXPECT_TRUE(jumping.y().fit.value().poor) << method << seed;
      EXPECT_THAT(jumping.warnings, ElementsAre(testing::AllOf(HasSubstr("the fit of y is poor"),
                                                               HasSubstr("monte-carlo"))));
    }
  }
}

TEST(Uq, QuantilesProbabilitiesAndDensitiesMatchThoseOfANormalSum) {
  const std::string inputs =
      "<uncertain name='a' distribution='normal' mean='10' sd='3'/>"
      "<uncertain name='b' distribution='normal' mean='0' sd='4'/>";
  for (const char* method : {"", "method='monte-carlo' samples='4096'"}) {
    const OutputAnalysis y =
        UqStudy(
            inputs,
            fmt::format("<uq {} quantiles='0.99'><probability output='y' min='15'/></uq>", method),
            [](const evaluate::Point& x) { return x[0] + x[1]; })
            .y();
    EXPECT_NEAR(y.sd.lower, 5, 0.01);
    EXPECT_NEAR(y.quantiles.at(0).lower, 10 - 5 * 1.644854, 0.1);
    EXPECT_NEAR(y.quantiles.at(3).lower, 10 + 5 * 2.326348, 0.2);
    EXPECT_NEAR(y.probabilities.at(0).value().lower, 0.158655, 0.003);
    const CurvePoint& middle = y.curve.at(y.curve.size() / 2);
    EXPECT_NEAR(middle.density, std::exp(-std::pow(middle.value - 10, 2) / 50) / 12.53314, 0.003);
  }
}

TEST(Uq, AToleranceAddsToADesignOrScalesIt) {
  const auto with = [](const char* attributes) {
    return UqStudy(fmt::format("<design name='d' min='0' max='9' value='4'>"
                               "<tolerance distribution='normal' sd='0.1' {}/></design>",
                               attributes),
                   "<uq/>", first_input)
        .y();
  };
  EXPECT_NEAR(with("").mean.lower, 4, 1e-12);
  EXPECT_NEAR(with("").sd.lower, 0.1, 1e-12);
  EXPECT_NEAR(with("relative='true'").sd.lower, 0.4, 1e-12);
}

TEST(Uq, AFewFailedRunsAreLeftOutWithAWarningAndManyEndTheStudy) {
  const auto failing_above = [](double limit) {
    return UqStudy(uniform_inputs(2), "<uq samples='32'/>",
                   [limit](const evaluate::Point& x) { return x[0] > limit ? NAN : x[0] + x[1]; });
  };
  UqStudy few = failing_above(0.875);
  EXPECT_NEAR(few.y().mean.lower, 1, 1e-12);
  EXPECT_THAT(few.warnings, ElementsAre(HasSubstr("4 of 32 runs failed")));
  EXPECT_THAT(test::error_of([&] { failing_above(0.5).result(); }),
              testing::AllOf(HasSubstr("16 of 32 runs failed"), HasSubstr("it diverged")));
}

TEST(Uq, AWideIntervalDoesNotHideAPoorFitOfTheSpread) {
  UqStudy wide(
      uniform_inputs(1) + "<uncertain name='b' distribution='interval' min='0' max='100'/>",
      "<uq/>", [](const evaluate::Point& x) { return std::round(x[0]) + x[1]; });
  wide.result();
  EXPECT_THAT(wide.warnings, ElementsAre(HasSubstr("the fit of y is poor")));
}

TEST(Uq, TheBoundsOfAProbabilityBoxCanBeObjectives) {
  // The mean lies between (d - 1)^2 and (d - 1)^2 + d, which are lowest at 1 and at 0.5.
  const auto best_for = [](const char* bound) {
    return UqStudy(
               "<design name='d' min='0' max='2'/>"
               "<uncertain name='a' distribution='normal' mean='0..1' sd='1'/>",
               fmt::format("<uq order='1'/><optimize population='12' generations='15'>"
                           "<minimize output='y' stat='mean-{}'/></optimize>",
                           bound),
               [](const evaluate::Point& x) { return std::pow(x[0] - 1, 2) + x[0] * x[1]; })
        .result()
        .front.value()
        .designs.at(0)
        .coordinates[0];
  };
  EXPECT_NEAR(best_for("lower"), 1, 0.05);
  EXPECT_NEAR(best_for("upper"), 0.5, 0.05);
}

TEST(Screen, TheTrussNeedsOrderTwoAndNotItsLength) {
  // Coppitters, section A.3, finds worst errors of 0.08 and 0.003 at orders 1 and 2.
  UqStudy truss = truss_study("<screen designs='16'/>");
  const Screening screening = truss.result().screening.value();
  ASSERT_EQ(screening.trials.size(), 2U);
  EXPECT_GT(screening.trials[0].worst_error, 0.01);
  EXPECT_TRUE(screening.met_target());
  EXPECT_EQ(truss.points.size(), 16U * 42);
  EXPECT_GT(screening.inputs[0].largest, 0.95);
  EXPECT_FALSE(screening.inputs[2].negligible);
  EXPECT_TRUE(screening.inputs[4].negligible);

  const study::Study next =
      study::parse_study(study::screened_source(truss.study, {4}, 2), "s.xml");
  EXPECT_FALSE(next.screen);
  EXPECT_EQ(next.uq.value().order, 2);
  EXPECT_EQ(next.variables.uncertain.size(), 4U);
  EXPECT_EQ(next.variables.all.back().value, 1);
}

TEST(Screen, AnInputThatMattersAtFewDesignsIsKept) {
  const auto function = [](const evaluate::Point& x) { return x[1] + (x[0] > 0.9 ? x[2] : 0); };
  const Screening screening =
      UqStudy("<design name='d' min='0' max='1'/>" + uniform_inputs(3), "<screen/>", function)
          .result()
          .screening.value();
  EXPECT_NEAR(screening.inputs[1].largest, 0.5, 1e-9);
  EXPECT_FALSE(screening.inputs[1].negligible);
  EXPECT_TRUE(screening.inputs[2].negligible);
}

TEST(Screen, APoorFitClearsNoInput) {
  UqStudy jumping("<design name='d' min='0' max='1'/>" + uniform_inputs(2),
                  "<screen designs='3' max-order='3'/>",
                  [](const evaluate::Point& x) { return std::round(x[1]); });
  EXPECT_FALSE(jumping.result().screening.value().inputs[1].negligible);
  EXPECT_THAT(jumping.warnings, ElementsAre(HasSubstr("no order up to 3 meets")));
}

TEST(Sweep, AStepAtWhichTheModelFailsLeavesAGap) {
  UqStudy swept("<fixed name='k' value='1'/>" + uniform_inputs(1),
                "<uq/><sweep variable='k' from='-1' to='4' steps='6'/>",
                [](const evaluate::Point& x) { return std::sqrt(x[0]) * x[1]; });
  const Result result = swept.result();
  EXPECT_EQ(result.sweep.at(0).status, Status::failed);
  EXPECT_NEAR(result.sweep.at(5).quantification.value().outputs.at(0).mean.lower, 1, 1e-12);
  EXPECT_THAT(swept.warnings, ElementsAre(HasSubstr("at k = -1: the sweep has no result")));
}

}  // namespace
}  // namespace ballast::analysis
