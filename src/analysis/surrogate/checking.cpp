#include "ballast/analysis/surrogate/checking.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/optimize/require.h"

namespace ballast::analysis {
namespace {

/// A power of two, at which Sobol' points are balanced, and small beside a round. Chosen, not
/// derived.
constexpr std::size_t kRunsPerCheck = 8;
/// The jackknife leaves out one run, and a line with a residual needs three.
constexpr std::size_t kFewestForSlope = 4;
/// In standard errors: about the 99% point of Student's t for so few runs.
constexpr double kAgreement = 3;
/// More failures than the allowed share plus this many binomial sds are unlikely to be chance.
constexpr double kFailureSds = 2;

/// Runs at one design beside their predictions.
struct Pairs {
  std::vector<double> predicted;
  std::vector<double> errors;  ///< measured minus predicted

  Pairs without(std::size_t k) const {
    Pairs rest = *this;
    rest.predicted.erase(rest.predicted.begin() + k);
    rest.errors.erase(rest.errors.begin() + k);
    return rest;
  }
};

std::vector<double> corrected_draws(const Forecast& forecast, const Pairs& pairs) {
  const std::size_t count = pairs.errors.size();
  const auto [centre, spread] = moments_of(pairs.predicted);
  const auto [bias, scatter] = moments_of(pairs.errors);
  const auto [mean, sd] = moments_of(forecast.draws.row(0));
  double slope = 0;
  for (std::size_t k = 0; k < count && spread > 0; ++k) {
    slope += (pairs.predicted[k] - centre) * (pairs.errors[k] - bias) / (count * spread * spread);
  }
  const double left_over =
      count > 2 ? (scatter * scatter - std::pow(slope * spread, 2)) * count / (count - 2) : 0;
  const double explained = std::max(sd * sd - std::pow(forecast.unexplained[0], 2), 0.0);
  const double new_sd = std::sqrt(std::pow(1 + slope, 2) * explained + std::max(left_over, 0.0));
  const double new_mean = mean + bias + slope * (mean - centre);
  std::vector<double> draws;
  for (const double draw : forecast.draws.row(0)) {
    draws.push_back(new_mean + (sd > 0 ? (draw - mean) * new_sd / sd : 0));
  }
  return draws;
}

double jackknife_error(const Forecast& forecast, const Pairs& pairs, const Quantity& quantity) {
  if (pairs.errors.size() < kFewestForSlope) return 0;
  std::vector<double> values;
  for (std::size_t k = 0; k < pairs.errors.size(); ++k) {
    values.push_back(quantity.value(corrected_draws(forecast, pairs.without(k))));
  }
  return moments_of(values).second * std::sqrt(values.size() - 1.0);
}

/// Widely scattered runs would widen the measured error until anything agrees, so they fail the
/// check.
bool scatter_is_as_expected(double expected, const Forecast& forecast, const Pairs& pairs,
                            const study::OptimizeSection& section) {
  const double sd = moments_of(forecast.draws.row(0)).second;
  const double harmless = std::max(sd * std::sqrt(section.sd_accuracy),
                                   Quantity{}.tolerance(forecast.draws.row(0), section));
  return moments_of(pairs.errors).second <= std::max(kAgreement * expected, harmless);
}

bool too_many_failed(const Surrogate& surrogate, std::size_t succeeded, std::size_t runs) {
  if (!surrogate.study().uq) return succeeded == 0;
  const double share = surrogate.failure_limit();
  return succeeded < kFewestForSlope ||
         runs - succeeded > runs * share + kFailureSds * std::sqrt(runs * share * (1 - share));
}

}  // namespace

std::size_t runs_per_check(const study::Study& study) { return study.uq ? kRunsPerCheck : 1; }

std::vector<PlannedRun> plan_checks(const Surrogate& surrogate,
                                    const std::vector<optimize::Design>& designs,
                                    std::uint64_t seed) {
  const std::size_t each = runs_per_check(surrogate.study());
  const uq::Matrix cube =
      uq::sample_unit_cube(uq::Sampling::sobol, surrogate.encoding().inputs().germs().size(),
                           each * designs.size(), seed);
  std::vector<PlannedRun> runs;
  for (std::size_t r = 0; r < cube.rows(); ++r) {
    runs.push_back({designs[r / each], {cube.row(r).begin(), cube.row(r).end()}});
  }
  return runs;
}

std::vector<FrontCheck> judge_checks(const Surrogate& surrogate, std::size_t row,
                                     std::span<const PlannedRun> runs,
                                     std::span<const evaluate::Outcome> outcomes) {
  optimize::require(!runs.empty() && outcomes.size() == runs.size(),
                    "judge_checks: there must be runs, each with one outcome");
  const study::OptimizeSection& section = *surrogate.study().optimize;
  const std::vector<optimize::Design> designs = designs_of(runs);
  JointForecast joint(surrogate, {designs.data(), 1}, true);
  std::vector<FrontCheck> checks;
  for (const std::size_t m : surrogate.problem().deciding_measures()) {
    const std::size_t output = surrogate.problem().measures[m].output;
    const Emulator* emulator = joint.emulator_of(output);
    const Quantity quantity = joint.quantity_of(surrogate.problem().measures[m]);
    const Forecast& forecast = joint.with_residuals(output);
    const std::vector<double> predicted =
        JointForecast(surrogate, designs, true).runs(output, runs);
    Pairs pairs;
    for (std::size_t r = 0; r < runs.size(); ++r) {
      if (!outcomes[r].ok() || !std::isfinite(predicted[r])) continue;
      pairs.predicted.push_back(predicted[r]);
      // A run on an atom agrees with every prediction that ends up there.
      const bool agrees = emulator != nullptr && emulator->atoms().any() &&
                          emulator->atoms().nearest(predicted[r]) == outcomes[r].values[output];
      pairs.errors.push_back(agrees ? 0 : outcomes[r].values[output] - predicted[r]);
    }
    FrontCheck& check =
        checks.emplace_back(FrontCheck{row, m, runs.size(), joint.values(quantity)[0],
                                       joint.standard_errors(quantity)[0], NAN, NAN});
    if (too_many_failed(surrogate, pairs.errors.size(), runs.size())) continue;
    check.measured = quantity.value(corrected_draws(forecast, pairs));
    check.measured_error = jackknife_error(forecast, pairs, quantity);
    const double allowed =
        std::max(surrogate.tolerance(quantity, forecast.draws.row(0)),
                 kAgreement * std::hypot(check.predicted_error, check.measured_error));
    check.agrees = std::abs(check.measured - check.predicted) <= allowed &&
                   scatter_is_as_expected(joint.run_errors(output)[0], forecast, pairs, section);
  }
  return checks;
}

}  // namespace ballast::analysis
