#include "ballast/analysis/surrogate/search/improvements.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "ballast/analysis/surrogate/assessment.h"
#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/analysis/surrogate/search/challengers.h"
#include "ballast/optimize/pareto/crowding.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/trade_offs.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

// These values are chosen, not derived.

constexpr std::size_t kSamples = 64;
constexpr std::size_t kRaysPerSample = 64;
/// Challengers are also scattered round this many of the best runs.
constexpr std::size_t kRunCentres = 32;
/// One run in this many fills the design space, whatever the surrogate predicts.
constexpr std::size_t kExploringRun = 8;

double gain_of(std::span<const double> volumes, std::span<const double> reached) {
  double gain = 0;
  for (std::size_t ray = 0; ray < volumes.size(); ++ray)
    gain += std::max(volumes[ray] - reached[ray], 0.0);
  return gain;
}

void raise_to(std::span<double> reached, std::span<const double> volumes) {
  for (std::size_t ray = 0; ray < volumes.size(); ++ray)
    reached[ray] = std::max(reached[ray], volumes[ray]);
}

/// The median error of a constraint, at those of the designs where it may be broken. A design that
/// keeps so far inside is mostly feasible when it is run.
double margin_of(const Criterion& criterion, const Dense& samples) {
  std::vector<double> errors;
  double room = 0;
  const Dense by_design(samples.view().transposed());
  for (std::size_t i = 0; i < by_design.rows(); ++i) {
    const auto [mean, sd] = moments_of(by_design.row(i));
    room = std::max(room, criterion.slack(mean));
    if (std::abs(criterion.slack(mean)) < criterion.margin + 2 * sd) errors.push_back(sd);
  }
  if (errors.empty()) return 0;
  std::sort(errors.begin(), errors.end());
  return std::min(errors[errors.size() / 2], room);
}

}  // namespace

std::vector<optimize::Trial> trials_of_runs(const Problem& problem, const Campaign& campaign) {
  std::vector<optimize::Trial> trials;
  for (std::size_t r = 0; r < campaign.runs(); ++r) {
    const PlannedRun& run = campaign.planned()[r];
    const auto value = [&](const Measure& measure) {
      return campaign.outcomes()[r].values[measure.output];
    };
    trials.push_back({run.design, campaign.counts_as_ok(r) && !run.is_outside
                                      ? problem.fitness(value)
                                      : optimize::Fitness::failure()});
  }
  return trials;
}

std::vector<std::size_t> best_runs(const std::vector<optimize::Trial>& trials) {
  optimize::Indices usable;
  optimize::DesignSet seen;
  for (std::size_t r = 0; r < trials.size(); ++r) {
    if (!trials[r].fitness.failed() && seen.insert(trials[r].design).second) usable.push_back(r);
  }
  if (usable.empty()) return {};
  optimize::Indices best = best_trials(trials, usable);
  if (best.size() < 2) return best;
  const std::vector<optimize::Objectives> points = objectives_of(trials, best);
  const auto round_off = [&](std::size_t k, std::size_t a, std::size_t /*b*/) {
    return uq::kRoundOffShare * std::abs(points[a][k]);
  };
  optimize::Indices kept;
  for (const std::size_t i : optimize::real_trade_offs(points, round_off, 1))
    kept.push_back(best[i]);
  return kept;
}

Improvements::Improvements(const Surrogate& surrogate, const Campaign& campaign,
                           const std::vector<optimize::Design>& front,
                           std::span<const PlannedRun> pending, optimize::Random& random)
    : designs_(designs_of(pending)), pending_(pending.size()) {
  const std::vector<optimize::Trial> runs = trials_of_runs(surrogate.problem(), campaign);
  const optimize::Indices best = best_runs(runs);
  std::vector<optimize::Design> centres = front;
  for (const std::size_t k : optimize::least_crowded(objectives_of(runs, best), kRunCentres))
    centres.push_back(runs[best[k]].design);
  optimize::DesignSet seen(designs_.begin(), designs_.end());
  for (optimize::Design& design : with_challengers(surrogate, centres, random)) {
    if (!campaign.has_run(design) && seen.insert(design).second)
      designs_.push_back(std::move(design));
  }
  const std::vector<Criterion>& criteria = surrogate.criteria();
  margins_.resize(criteria.size());

  std::vector<optimize::Trial> trials = predicted_trials(surrogate, front, false);
  std::vector<optimize::Objectives> known;
  for (const std::size_t r : best) {
    if (runs[r].fitness.feasible()) known.push_back(runs[r].fitness.objectives);
  }
  const std::size_t predicted = trials.size();
  std::ranges::copy_if(runs, std::back_inserter(trials),
                       [](const optimize::Trial& run) { return !run.fitness.failed(); });
  const optimize::Indices leading =
      best_trials(trials, optimize::all_indices(known.empty() ? predicted : trials.size()));
  std::vector<double> tolerances;
  for (const double value : trials[leading[0]].fitness.objectives)
    tolerances.push_back(Quantity{}.tolerance({&value, 1}, surrogate.study().optimize.value()));
  // The runs show a front's true range, however small that is beside its values.
  if (leading.size() > 1) std::ranges::fill(tolerances, 0.0);
  extent_ = measuring_box(trials, leading, tolerances);
  if (designs_.empty()) return;

  const std::vector<Dense> samples = sample(surrogate, random);
  const std::size_t near = std::min(pending_ + front.size(), designs_.size());
  for (std::size_t c = 0; c < criteria.size(); ++c) {
    if (!criteria[c].is_objective() &&
        criteria[c].quantity.measure.output != surrogate.failure_output())
      margins_[c] = margin_of(criteria[c], Dense(samples[c].view().columns_from(0, near)));
  }
  measure(surrogate, samples, known, random);
}

std::vector<Dense> Improvements::sample(const Surrogate& surrogate,
                                        optimize::Random& random) const {
  const Dense sites = surrogate.encoding().sites(designs_);
  std::map<std::size_t, Dense> warped;
  for (const auto& [value, emulator] : surrogate.emulators()) {
    const Forecast forecast = emulator.forecast(sites, 1);
    Dense loads(sites.rows(), 1);
    for (std::size_t i = 0; i < sites.rows(); ++i)
      loads(i, 0) = Emulator::error_scale(forecast.records[i]);
    const auto linear = emulator.process().condition({sites, std::move(loads)});
    Dense& own = warped[value] =
        sample_errors(emulator.process().covariance(linear, linear), kSamples, random);
    for (std::size_t s = 0; s < kSamples; ++s) {
      for (std::size_t i = 0; i < sites.rows(); ++i) own(s, i) += forecast.coefficients(i, 0);
    }
  }
  const JointForecast joint(surrogate, designs_, false);
  std::vector<Dense> samples;
  for (const Criterion& criterion : surrogate.criteria())
    samples.push_back(joint.outcomes(criterion.quantity.measure.output, warped));
  return samples;
}

void Improvements::measure(const Surrogate& surrogate, const std::vector<Dense>& samples,
                           const std::vector<optimize::Objectives>& known,
                           optimize::Random& random) {
  std::vector<optimize::Objectives> scaled;
  scaled.reserve(known.size());
  for (const optimize::Objectives& point : known) scaled.push_back(extent_.scale(point));
  of_designs_ = Dense(designs_.size(), kSamples * kRaysPerSample);
  std::vector<double> values(samples.size());
  for (std::size_t s = 0; s < kSamples; ++s) {
    std::vector<optimize::Objectives> points(designs_.size());
    for (std::size_t i = 0; i < designs_.size(); ++i) {
      for (std::size_t c = 0; c < values.size(); ++c) {
        values[c] = samples[c](s % samples[c].rows(), i);
        if (surrogate.criteria()[c].quantity.measure.output == surrogate.failure_output())
          values[c] = values[c] > kExpectedFailure ? 1 : 0;
      }
      if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) continue;
      const optimize::Fitness fitness = surrogate.fitness(values, false);
      if (fitness.feasible()) points[i] = extent_.scale(fitness.objectives);
    }
    for (std::size_t d = 0; d < kRaysPerSample; ++d) {
      const std::vector<double> direction = random_direction(extent_.best.size(), random);
      const auto volume = [&](const optimize::Objectives& point) {
        const double reach = point.empty() ? 0 : std::max(optimize::reach(point, direction), 0.0);
        double power = 1;
        for (std::size_t k = 0; k < direction.size(); ++k) power *= reach;
        return power;
      };
      for (std::size_t i = 0; i < points.size(); ++i)
        of_designs_(i, of_runs_.size()) = volume(points[i]);
      double& reached = of_runs_.emplace_back();
      for (const optimize::Objectives& point : scaled) reached = std::max(reached, volume(point));
    }
  }
  std::vector<double> possible = of_runs_;
  for (std::size_t i = 0; i < designs_.size(); ++i) raise_to(possible, of_designs_.row(i));
  const double total = gain_of(possible, std::vector<double>(possible.size()));
  regret_ = total > 0 ? gain_of(possible, of_runs_) / total : 0;
}

std::vector<PlannedRun> Improvements::place_runs(Campaign& campaign, std::size_t count) const {
  std::vector<double> reached = of_runs_;
  // A design's gain only falls as others are chosen, so an old one is an upper bound.
  std::priority_queue<std::pair<double, std::size_t>> bounds;
  for (std::size_t i = 0; i < designs_.size(); ++i) {
    if (i < pending_) raise_to(reached, of_designs_.row(i));
    if (i >= pending_) bounds.emplace(HUGE_VAL, i);
  }
  std::vector<PlannedRun> runs;
  std::vector<std::size_t> idle;
  const std::size_t wanted = count - count / kExploringRun;
  while (runs.size() < wanted && !bounds.empty()) {
    const std::size_t i = bounds.top().second;
    bounds.pop();
    const double gain = gain_of(of_designs_.row(i), reached);
    if (gain == 0) {
      idle.push_back(i);
    } else if (!bounds.empty() && gain < bounds.top().first) {
      bounds.emplace(gain, i);
    } else {
      raise_to(reached, of_designs_.row(i));
      runs.push_back({designs_[i]});
    }
  }
  // The first are those of the predicted front, which is where to look if nothing is feasible.
  std::sort(idle.begin(), idle.end());
  for (std::size_t k = 0; k < idle.size() && 2 * runs.size() < wanted; ++k)
    runs.push_back({designs_[idle[k]]});
  std::ranges::move(campaign.next_points(count - runs.size()), std::back_inserter(runs));
  return runs;
}

}  // namespace ballast::analysis
