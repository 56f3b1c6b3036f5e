// Stated 95% intervals against closed forms, over many seeds.

#include <gmock/gmock.h>

#include <numbers>

#include "ballast/analysis/uq/quantify.h"
#include "support/function_study.h"

namespace ballast::analysis {
namespace {

struct ClosedForm {
  std::string name;
  std::string variables;
  test::FunctionStudy::Function function;
  double mean = 0;  ///< this and the others are NaN where there is no closed form
  double sd = 0;
  double limit = 0;
  double probability = 0;  ///< of a run that succeeds with a value of at most `limit`
};

std::ostream& operator<<(std::ostream& out, const ClosedForm& form) { return out << form.name; }

std::vector<ClosedForm> closed_forms() {
  using evaluate::Point;
  using std::numbers::pi;
  const std::string normals =
      "<uncertain name='a' distribution='normal' mean='0' sd='1'/>"
      "<uncertain name='b' distribution='normal' mean='0' sd='1'/>";
  const double e = std::exp(0.25);
  return {
      // Lognormal, with a log-variance of 0.09 + 0.16.
      {"Lognormal", normals, [](const Point& x) { return std::exp(0.3 * x[0] + 0.4 * x[1]); },
       std::sqrt(e), std::sqrt(e * (e - 1)), std::exp(0.5), 0.841344746068543},
      // A product of three uniforms has the distribution t (1 - ln t + ln^2 t / 2).
      {"Product", test::uniform_inputs(3), [](const Point& x) { return x[0] * x[1] * x[2]; }, 0.125,
       std::sqrt(1 / 27.0 - 1 / 64.0), 0.3,
       0.3 * (1 - std::log(0.3) + std::pow(std::log(0.3), 2) / 2)},
      // The sum of two uniforms is triangular.
      {"Shortfall", test::uniform_inputs(2),
       [](const Point& x) { return std::max(0.0, x[0] + x[1] - 1); }, 1 / 6.0,
       std::sqrt(1 / 12.0 - 1 / 36.0), 0, 0.5},
      {"CurvedShortfall", test::uniform_inputs(2),
       [](const Point& x) { return std::max(0.0, std::hypot(x[0], x[1]) - 1); }, NAN, NAN, 0,
       pi / 4},
      {"Step", test::uniform_inputs(2),
       [](const Point& x) { return x[0] + x[1] > 1.2 ? 1.0 : 0.0; }, 0.32, std::sqrt(0.32 * 0.68),
       0, 0.68},
      {"Wave", test::uniform_inputs(1), [](const Point& x) { return std::sin(2 * pi * x[0]); }, 0,
       std::sqrt(0.5), 0.5, 2 / 3.0},
      {"Failures", test::uniform_inputs(2), [](const Point& x) { return x[1] > 0.85 ? NAN : x[0]; },
       NAN, NAN, 0.8, 0.68},
      // Ishigami and Homma (1990), with a = 7 and b = 0.1. Its probabilities have no closed form.
      {"Ishigami", test::uniform_inputs(3, -pi, pi),
       [](const Point& x) {
         return std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) + 7 * std::pow(std::sin(x[1]), 2);
       },
       3.5, std::sqrt(49 / 8.0 + 0.02 * std::pow(pi, 4) + std::pow(pi, 8) / 1800 + 0.5), 0, NAN},
      {"Folded", normals, [](const Point& x) { return std::abs(x[0] + x[1]); }, 2 / std::sqrt(pi),
       std::sqrt(2 - 4 / pi), 1, std::erf(0.5)},
      // The moments of exp(k u) are (exp(k) - 1) / k.
      {"Growth", test::uniform_inputs(1), [](const Point& x) { return std::exp(3 * x[0]); },
       std::expm1(3) / 3, std::sqrt(std::expm1(6) / 6 - std::pow(std::expm1(3) / 3, 2)),
       std::exp(2.7), 0.9},
  };
}

using Trial = std::tuple<ClosedForm, std::string>;

class Coverage : public testing::TestWithParam<Trial> {};

TEST_P(Coverage, IntervalsHoldTheTruthNineTimesInTen) {
  constexpr int kSeeds = 200;
  const auto& [form, method] = GetParam();
  const auto holds = [](const uq::Range& range, double truth) {
    return std::isnan(truth) || (range.lower <= truth && truth <= range.upper);
  };
  int means = 0;
  int sds = 0;
  int probabilities = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    test::FunctionStudy study(
        form.variables,
        fmt::format("<uq {} max-failed='0.5'><probability output='y' max='{}'/></uq>", method,
                    form.limit),
        form.function);
    study.study.seed = seed;
    const OutputAnalysis y = study.y();
    const uq::Confidence moments = y.confidence.value_or(uq::Confidence{y.mean, y.sd});
    means += holds(moments.mean, form.mean);
    sds += holds(moments.sd, form.sd);
    probabilities +=
        holds(y.probability_errors.at(0).value_or(uq::Proportion()).interval, form.probability);
  }
  fmt::print("of {}: {} means, {} sds, {} probabilities\n", kSeeds, means, sds, probabilities);
  EXPECT_GE(means, 0.9 * kSeeds);
  EXPECT_GE(sds, 0.9 * kSeeds);
  EXPECT_GE(probabilities, 0.9 * kSeeds);
}

std::string trial_name(const testing::TestParamInfo<Trial>& info) {
  std::string name = std::get<0>(info.param).name + "_" + std::get<1>(info.param);
  std::erase_if(name, [](char c) { return c != '_' && std::isalnum(c) == 0; });
  return name;
}

INSTANTIATE_TEST_SUITE_P(
    Usual, Coverage,
    testing::Combine(testing::ValuesIn(closed_forms()),
                     testing::Values("order='2'", "method='monte-carlo' samples='64'",
                                     "method='monte-carlo' samples='64' sampling='random'")),
    trial_name);

// These take minutes; `./dev bench intervals` runs them.
INSTANTIATE_TEST_SUITE_P(DISABLED_Longer, Coverage,
                         testing::Combine(testing::ValuesIn(closed_forms()),
                                          testing::Values("order='auto' samples='200'",
                                                          "method='sparse-pce'",
                                                          "order='3' sampling='random'")),
                         trial_name);

}  // namespace
}  // namespace ballast::analysis
