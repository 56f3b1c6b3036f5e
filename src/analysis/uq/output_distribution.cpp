#include "ballast/analysis/uq/output_distribution.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "ballast/uq/fitting/censored.h"
#include "ballast/uq/sampling.h"

namespace ballast::analysis {
namespace {

/// With a larger error, as a share of the variance, a fit places the edge of an atom worse than a
/// count of the runs does.
constexpr double kUsableCensoredError = 0.02;
/// With fewer runs off the floor and the ceiling, a small error may be luck, unless it is tiny.
constexpr std::ptrdiff_t kAmpleUncutRuns = 10;
constexpr double kNearlyExactError = 1e-6;
/// The usable error for draws that are moved to the nearest level.
constexpr double kUsableLevelError = 0.01;
/// The 97.5% point of the normal distribution.
constexpr double kStandardErrorsIn95 = 1.959964;

bool is_inside(const uq::Range& interval, double value) {
  return value >= interval.lower && value <= interval.upper;
}

std::size_t count_inside(const uq::Range& interval, std::span<const double> values) {
  return std::ranges::count_if(values, [&](double value) { return is_inside(interval, value); });
}

double share_inside(const uq::Range& interval, std::span<const double> values) {
  return static_cast<double>(count_inside(interval, values)) / static_cast<double>(values.size());
}

/// The value of each different point among the runs that succeeded.
std::map<std::vector<double>, double> value_by_point(const uq::Matrix& germs,
                                                     std::span<const double> values) {
  std::map<std::vector<double>, double> found;
  for (std::size_t r = 0; r < values.size(); ++r) {
    if (!std::isnan(values[r])) found[{germs.row(r).begin(), germs.row(r).end()}] = values[r];
  }
  return found;
}

}  // namespace

OutputDistribution::OutputDistribution(std::vector<double> values) : values_(std::move(values)) {
  uq::merge_round_off(values_);
  for (const double value : values_) largest_ = std::fmax(largest_, std::abs(value));
}

OutputDistribution::OutputDistribution(std::vector<double> values, const uq::Matrix& germs,
                                       const uq::Fit& fit, bool is_sparse,
                                       const uq::Resampler& resampler)
    : OutputDistribution(std::move(values)) {
  resampler_ = &resampler;
  germs_ = &germs;
  expansion_ = fit.in_output_unit();
  const std::vector<uq::Germ>& inputs = resampler.inputs().germs();
  for (const double each : fit.noise) noise_.push_back(fit.unit * each);
  is_discrete_ = noise_.empty() && std::ranges::all_of(inputs, [](const uq::Germ& germ) {
                   return germ.distribution.is_discrete();
                 });
  uq::Matrix points(0, germs.columns());
  uq::Matrix failed(0, germs.columns());
  for (std::size_t r = 0; r < values_.size(); ++r) {
    (std::isnan(values_[r]) ? failed : points).append(germs.row(r));
    if (!std::isnan(values_[r]))
      predicted_.push_back(values_[r] - fit.unit * fit.held_out_residuals[predicted_.size()]);
  }
  if (points.rows() > 0) follow_atoms(points, fit, is_sparse);
  if (failed.rows() > 0) {
    const std::vector<double> guesses =
        expansion_.evaluate(uq::PolynomialTable(inputs, failed, expansion_.basis.max_degree()));
    for (std::size_t r = 0, k = 0; r < values_.size(); ++r) {
      if (std::isnan(values_[r]))
        predicted_.insert(predicted_.begin() + static_cast<std::ptrdiff_t>(r), guesses[k++]);
    }
  }
  for (double& value : predicted_) value = atoms_.nearest(value);
}

void OutputDistribution::follow_atoms(const uq::Matrix& points, const uq::Fit& fit,
                                      bool is_sparse) {
  std::vector<double> values = values_;
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::vector<double> at_different_points = values;
  if (is_discrete_) {
    at_different_points.clear();
    for (const auto& [point, value] : value_by_point(*germs_, values_))
      at_different_points.push_back(value);
  }
  atoms_ = uq::find_atoms(std::move(at_different_points));
  if (!atoms_.any()) return;
  bool is_usable = !atoms_.has_inner && !fit.constant && noise_.empty();
  if (!atoms_.levels.empty()) {
    is_usable = is_usable && fit.loo <= kUsableLevelError;
  } else if (is_usable) {
    uq::CensoredFit censored =
        uq::fit_censored(resampler_->inputs().germs(), points, values, atoms_, fit, is_sparse);
    const auto uncut = std::ranges::count_if(
        values, [&](double value) { return value > atoms_.floor && value < atoms_.ceiling; });
    is_usable =
        censored.error <= (uncut < kAmpleUncutRuns ? kNearlyExactError : kUsableCensoredError);
    expansion_ = std::move(censored.expansion);
    predicted_ = std::move(censored.predicted);
  }
  if (is_usable) return;
  // Runs at all members of a probability box are not a sample of any one member. With few different
  // points, draws take the values of the runs there, and are better weighted than the runs.
  misses_atoms_ = resampler_->inputs().is_imprecise() && !fit.constant;
  if (!resampler_->inputs().is_imprecise() && !is_discrete_) resampler_ = nullptr;
}

std::vector<std::vector<double>> OutputDistribution::draw(std::span<const uq::Expansion> members,
                                                          std::size_t count) const {
  std::vector<std::vector<double>> draws = resampler_->draw(members, count);
  for (std::vector<double>& member : draws) {
    for (std::size_t i = 0; i < count && !noise_.empty(); ++i)
      member[i] += noise_[uq::random_bits(0, i) % noise_.size()];
  }
  if (!atoms_.any() && !is_discrete_) return draws;
  const auto known =
      is_discrete_ ? value_by_point(*germs_, values_) : std::map<std::vector<double>, double>();
  for (std::vector<double>& member : draws) {
    for (std::size_t i = 0; i < count; ++i) {
      member[i] = atoms_.nearest(member[i]);
      if (!is_discrete_) continue;
      const std::span<const double> point = resampler_->point(i);
      const auto run = known.find({point.begin(), point.end()});
      member[i] = run == known.end() ? uq::without_round_off(member[i], largest_)
                                     : uq::without_round_off(run->second, std::abs(run->second));
    }
  }
  return draws;
}

/// A value that is on a limit apart from round-off is within it.
uq::Range OutputDistribution::interval_of(const study::Limits& limits) const {
  const double min = limits.min.value_or(-HUGE_VAL);
  const double max = limits.max.value_or(HUGE_VAL);
  const double digits = is_discrete_ || atoms_.any() || rests_on_runs() ? 100 : 1;
  return {min - digits * uq::kRoundOffShare * std::abs(min),
          max + digits * uq::kRoundOffShare * std::abs(max)};
}

/// The draws ignore failures, so the failed runs that they would count are subtracted.
std::size_t OutputDistribution::failed_within(const uq::Range& interval) const {
  std::size_t count = 0;
  for (std::size_t r = 0; r < values_.size(); ++r)
    count += std::isnan(values_[r]) && is_inside(interval, predicted_[r]) ? 1 : 0;
  return count;
}

double OutputDistribution::probability(const study::Limits& limits,
                                       std::span<const double> draws) const {
  const uq::Range interval = interval_of(limits);
  if (rests_on_runs()) return share_inside(interval, values_);
  if (values_.empty()) return share_inside(interval, draws);
  const double lost =
      static_cast<double>(failed_within(interval)) / static_cast<double>(values_.size());
  return std::clamp(share_inside(interval, draws) - lost, 0.0,
                    share_inside({-HUGE_VAL, HUGE_VAL}, values_));
}

uq::Proportion OutputDistribution::estimate(const study::Limits& limits,
                                            std::span<const double> draws) const {
  const uq::Range interval = interval_of(limits);
  if (rests_on_runs()) return uq::proportion_of(count_inside(interval, values_), values_.size());
  const double runs = std::max(1.0, static_cast<double>(values_.size()));
  if (!noise_.empty()) {
    // The noise is known from the runs alone, so the error is taken to be that of a count of them.
    const double value = probability(limits, draws);
    const uq::Proportion counted = uq::proportion_of(std::llround(value * runs), values_.size());
    return {value, counted.standard_error, counted.interval};
  }
  double squares = 0;
  double telling = 0;
  double missed = 0;  // Runs inside that were predicted outside, and the reverse.
  double invented = 0;
  std::size_t failed = 0;
  for (std::size_t r = 0; r < values_.size(); ++r) {
    failed += std::isnan(values_[r]) ? 1 : 0;
    if (std::isnan(values_[r]) || largest_ == 0) continue;
    squares += std::pow((values_[r] - predicted_[r]) / largest_, 2);
    // A run that is correctly put on a floor says little about the fit's error.
    telling +=
        values_[r] != predicted_[r] || (values_[r] > atoms_.floor && values_[r] < atoms_.ceiling)
            ? 1
            : 0;
    missed += is_inside(interval, values_[r]) && !is_inside(interval, predicted_[r]) ? 1 : 0;
    invented += !is_inside(interval, values_[r]) && is_inside(interval, predicted_[r]) ? 1 : 0;
  }
  // Three errors add up: the draws' own; that of the fit, which could move a draw over a limit or
  // has put held-out runs on the wrong side; and that of the share of failures.
  const double share = share_inside(interval, draws);
  const uq::Proportion of_draws = uq::proportion_of(count_inside(interval, draws), draws.size());
  double below = (invented + kStandardErrorsIn95 * std::sqrt(missed + invented) - missed) / runs;
  double above = (missed + kStandardErrorsIn95 * std::sqrt(missed + invented) - invented) / runs;
  // A few runs seldom lie where the fit is worst, so their error is doubled at this many.
  constexpr double kFewRuns = 12;
  telling = std::max(telling, 1.0);
  const double shift = largest_ * std::sqrt(squares / telling) * (1 + kFewRuns / telling);
  const double wider = share_inside({interval.lower - shift, interval.upper + shift}, draws);
  // Draws that sit on a limit are well inside it before the cut, so that side mirrors the other.
  const auto on_atom = [&](double limit) {
    return atoms_.is_bounded() &&
           (std::abs(limit - atoms_.floor) < shift || std::abs(limit - atoms_.ceiling) < shift);
  };
  const double narrower =
      on_atom(interval.lower) || on_atom(interval.upper)
          ? 2 * share - wider
          : share_inside({interval.lower + shift, interval.upper - shift}, draws);
  below = std::max(below, share - narrower) + share - of_draws.interval.lower;
  above = std::max(above, wider - share) + of_draws.interval.upper - share;
  if (failed > 0) {
    const uq::Proportion lost = uq::proportion_of(failed_within(interval), values_.size());
    below += lost.interval.upper - lost.value;
    above += lost.value - lost.interval.lower;
  }
  const double value = probability(limits, draws);
  above += std::max(0.0, share - value - static_cast<double>(failed_within(interval)) / runs);
  return {value,
          (below + above) / 2 / kStandardErrorsIn95,
          {std::max(0.0, value - below), std::min(1.0, value + above)}};
}

}  // namespace ballast::analysis
