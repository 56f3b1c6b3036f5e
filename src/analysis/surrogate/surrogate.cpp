#include "ballast/analysis/surrogate/surrogate.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/outputs/censoring.h"
#include "ballast/optimize/require.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

// Unless a comment derives it, a constant of the surrogate is chosen, not derived.
// `./dev bench surrogate` tests them as a set, and docs/surrogate.md lists them.

/// Hyperparameters are fitted to this many runs at most, since each evaluation of the likelihood
/// costs the cube of their number. Predictions use every run.
constexpr std::size_t kFittingRuns = 512;
/// The same for an output that no criterion uses, and for imputing: an eighth of the cost.
constexpr std::size_t kQuickFittingRuns = 256;
/// Evaluations of the likelihood in one fit. Few are enough, since each round continues from the
/// last.
constexpr int kFitEvaluations = 25;
/// A fit from the prior competes with the continued one when the runs have grown by this factor.
constexpr std::size_t kRestartGrowth = 2;

// Numbers of draws are powers of two, at which Sobol' points are balanced.

/// For a mean or an sd in the search. Few are enough, since the draws are given their exact
/// moments.
constexpr std::size_t kMomentDraws = 256;
/// For the report, and for any quantile or probability: 41 draws lie in a tail of kFarTail.
constexpr std::size_t kReportDraws = 4096;
/// For a smaller tail: 16 draws lie in one of 0.1%.
constexpr std::size_t kFarTailDraws = 16384;
constexpr double kFarTail = 0.01;
/// Bounds the memory for draws.
constexpr std::size_t kDesignsAtOnce = 128;

/// A smooth fit to successes and failures cannot resolve a smaller share.
constexpr double kLeastFailureLimit = 0.05;
/// Failure is fitted as 1 and success as 0, so above this a run is more likely to fail than not.
constexpr double kExpectedFailure = 0.5;

/// The latest runs, which lie near the front, and an even choice of the earlier ones.
optimize::Observations fitting_subset(const optimize::Observations& all, std::size_t most) {
  const std::size_t size = all.values.size();
  if (size <= most) return all;
  const std::size_t latest = most / 2;
  std::vector<std::size_t> rows;
  for (std::size_t k = 0; k < most - latest; ++k) {
    rows.push_back(k * (size - latest) / (most - latest));
  }
  for (std::size_t r = size - latest; r < size; ++r) rows.push_back(r);
  return all.select(rows);
}

std::vector<Criterion> criteria_of(const Problem& problem) {
  std::vector<Criterion> criteria;
  for (const Goal& goal : problem.goals) {
    criteria.push_back({{problem.measures[goal.measure]}, goal.maximize ? -1.0 : 1.0});
  }
  for (const Requirement& each : problem.requirements) {
    const Measure& measure = problem.measures[each.measure];
    criteria.push_back(measure.within ? Criterion{{measure, each.limits.min}, 0, {{}, 0.0}}
                                      : Criterion{{measure}, 0, each.limits});
  }
  return criteria;
}

std::size_t draws_to_resolve(const Quantity& quantity) {
  if (quantity.tail() == 0) return kMomentDraws;
  return quantity.tail() < kFarTail ? kFarTailDraws : kReportDraws;
}

std::size_t most_draws(const Problem& problem, const std::vector<Criterion>& criteria) {
  std::size_t most = kReportDraws;
  for (const Measure& each : problem.measures) most = std::max(most, draws_to_resolve({each}));
  for (const Criterion& each : criteria) most = std::max(most, draws_to_resolve(each.quantity));
  return most;
}

}  // namespace

double Criterion::slack(double value) const {
  return std::min(value - limits.min.value_or(-HUGE_VAL), limits.max.value_or(HUGE_VAL) - value);
}

Surrogate::Surrogate(const study::Study& study, const Problem& problem, const Encoding& encoding,
                     Context& context)
    : study_(study),
      problem_(problem),
      encoding_(encoding),
      context_(context),
      criteria_(criteria_of(problem)),
      points_(encoding, study.uq ? most_draws(problem, criteria_) : 1,
              uq::random_bits(study.seed, 0)) {}

optimize::Kernel Surrogate::untrained_kernel(std::size_t output) const {
  optimize::Domain domain = encoding_.domain();
  domain.warped = output != failure_output();
  return optimize::Kernel(std::move(domain));
}

/// Each round continues from the last one's kernel. Whenever the runs have doubled, a fresh start
/// competes with it, so that a wrong guess from few runs does not last.
void Surrogate::refit(const optimize::Observations& observations, std::size_t output,
                      FittedKernel& fitted) const {
  const optimize::Observations subset = fitting_subset(observations, kFittingRuns);
  const double continued = fitted.runs_at_restart == 0
                               ? HUGE_VAL
                               : fit_hyperparameters(fitted.kernel, subset, kFitEvaluations);
  if (observations.values.size() < kRestartGrowth * fitted.runs_at_restart) return;
  fitted.runs_at_restart = observations.values.size();
  optimize::Kernel fresh = untrained_kernel(output);
  // Twice, since the terms are chosen at the start of a fit.
  fit_hyperparameters(fresh, subset, kFitEvaluations);
  if (fit_hyperparameters(fresh, subset, 2 * kFitEvaluations) <= continued)
    fitted.kernel = std::move(fresh);
}

uq::Atoms Surrogate::impute_censored(optimize::Observations& observations, std::size_t output,
                                     std::optional<optimize::Kernel>& kernel) const {
  const auto is_of_a_tail = [&](const Measure& measure) {
    return measure.output == output && Quantity{measure}.tail() > 0;
  };
  if (std::ranges::none_of(problem_.measures, is_of_a_tail)) return {};
  uq::Atoms atoms = atoms_across_designs(observations);
  if (!atoms.is_bounded()) return atoms;
  const optimize::Observations uncensored = uncensored_runs(observations, atoms);
  const optimize::Observations subset = fitting_subset(uncensored, kQuickFittingRuns);
  optimize::Kernel fresh = untrained_kernel(output);
  fit_hyperparameters(fresh, subset, kFitEvaluations);
  const double of_fresh = fit_hyperparameters(fresh, subset, kFitEvaluations);
  if (!kernel || fit_hyperparameters(*kernel, subset, kFitEvaluations) > of_fresh)
    kernel = std::move(fresh);
  impute_censored_runs(observations, atoms, optimize::GaussianProcess(*kernel, uncensored));
  return atoms;
}

double Surrogate::failure_limit() const {
  double limit = study_.uq.value_or(study::UqSection()).max_failed;
  for (const Requirement& each : problem_.requirements) {
    if (problem_.measures[each.measure].within)
      limit = std::min(limit, 1 - each.limits.min.value_or(0));
  }
  return limit;
}

void Surrogate::update(const Campaign& campaign) {
  optimize::require(campaign.runs() > campaign.failures(), "update: a run must have succeeded");
  std::vector<Criterion> criteria = criteria_of(problem_);
  if (campaign.failures() > 0)
    criteria.push_back(
        {{{.output = failure_output()}}, 0, {{}, std::max(failure_limit(), kLeastFailureLimit)}});
  for (std::size_t c = 0; c < criteria_.size(); ++c) criteria[c].margin = criteria_[c].margin;
  criteria_ = std::move(criteria);
  std::vector<std::size_t> outputs;
  for (const Criterion& criterion : criteria_) {
    const std::size_t output = criterion.quantity.measure.output;
    if (std::count(outputs.begin(), outputs.end(), output) == 0) outputs.push_back(output);
    kernels_.try_emplace(output, FittedKernel{untrained_kernel(output)});
  }
  emulators_.clear();
  std::vector<std::optional<Emulator>> made(outputs.size());
  parallel_for(outputs.size(), context_.threads, [&](std::size_t k) {
    optimize::Observations observations = outputs[k] == failure_output()
                                              ? campaign.failure_observations()
                                              : campaign.observations(outputs[k]);
    FittedKernel& fitted = kernels_.at(outputs[k]);
    uq::Atoms atoms = impute_censored(observations, outputs[k], fitted.uncensored_kernel);
    refit(observations, outputs[k], fitted);
    made[k].emplace(optimize::GaussianProcess(fitted.kernel, observations), points_,
                    std::move(atoms));
  });
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    emulators_.emplace(outputs[k], std::move(made[k].value()));
  }
  for (Criterion& each : criteria_)
    each.quantity = each.quantity.under(emulators_.at(each.quantity.measure.output).atoms());
}

Emulator Surrogate::emulate(const Campaign& campaign, std::size_t output) const {
  optimize::Observations observations = campaign.observations(output);
  std::optional<optimize::Kernel> uncensored_kernel;
  uq::Atoms atoms = impute_censored(observations, output, uncensored_kernel);
  const optimize::Observations subset = fitting_subset(observations, kQuickFittingRuns);
  optimize::Kernel kernel = untrained_kernel(output);
  for (int stage = 0; stage < 2; ++stage) fit_hyperparameters(kernel, subset, kFitEvaluations);
  return {optimize::GaussianProcess(std::move(kernel), observations), points_, std::move(atoms)};
}

std::size_t Surrogate::search_draws(std::size_t output) const {
  std::size_t draws = 1;
  for (const Criterion& each : criteria_) {
    if (each.quantity.measure.output != output || !study_.uq) continue;
    draws = std::max(draws, draws_to_resolve(each.quantity));
  }
  return draws;
}

std::size_t Surrogate::report_draws(std::size_t output) const {
  if (!study_.uq) return 1;
  // A limit on a tail must hold in the report exactly as it did in the search.
  return search_draws(output) >= kReportDraws ? search_draws(output) : points_.normal_scores.size();
}

std::vector<double> Surrogate::values_of(const Quantity& quantity, const Forecast& forecast) const {
  const auto failures = emulators_.find(failure_output());
  std::optional<Forecast> failing;
  if (quantity.measure.within && failures != emulators_.end())
    failing = failures->second.forecast(forecast.sites, forecast.draws.columns());
  std::vector<double> values;
  std::vector<double> draws;
  for (std::size_t r = 0; r < forecast.draws.rows(); ++r) {
    draws.assign(forecast.draws.row(r).begin(), forecast.draws.row(r).end());
    if (failing) {
      // Outside by about the output's own size, so that a search still sees distances.
      const study::Limits limits = quantity.measure.within.value_or(study::Limits());
      const auto [mean, sd] = moments_of(draws);
      const bool is_above =
          limits.max && (!limits.min || std::abs(*limits.max) < std::abs(*limits.min));
      const double limit = is_above ? limits.max.value_or(0) : limits.min.value_or(0);
      const double distance = sd + std::abs(mean) + std::abs(limit);
      const double outside = limit + (is_above ? 1 : -1) * (distance > 0 ? distance : 1);
      for (std::size_t q = 0; q < draws.size(); ++q) {
        if (failing->draws(r, q) > kExpectedFailure) draws[q] = outside;
      }
    }
    values.push_back(quantity.value(draws));
  }
  return values;
}

optimize::Dense Surrogate::predict(std::span<const optimize::Design> designs,
                                   bool for_report) const {
  optimize::Dense values(designs.size(), criteria_.size());
  for (std::size_t first = 0; first < designs.size(); first += kDesignsAtOnce) {
    const optimize::Dense sites =
        encoding_.sites(designs.subspan(first, std::min(kDesignsAtOnce, designs.size() - first)));
    for (const auto& [output, emulator] : emulators_) {
      const Forecast forecast =
          emulator.forecast(sites, for_report ? report_draws(output) : search_draws(output));
      for (std::size_t c = 0; c < criteria_.size(); ++c) {
        if (criteria_[c].quantity.measure.output != output) continue;
        const std::vector<double> own = values_of(criteria_[c].quantity, forecast);
        for (std::size_t r = 0; r < sites.rows(); ++r) values(first + r, c) = own[r];
      }
    }
  }
  return values;
}

optimize::Fitness Surrogate::fitness(std::span<const double> values, bool with_margins) const {
  optimize::require(values.size() == criteria_.size(), "fitness: each criterion needs one value");
  optimize::Fitness fitness;
  for (std::size_t c = 0; c < criteria_.size(); ++c) {
    const Criterion& criterion = criteria_[c];
    if (criterion.is_objective()) {
      fitness.objectives.push_back(criterion.sign * values[c]);
      continue;
    }
    const double unit = emulators_.at(criterion.quantity.measure.output).process().warp().unit();
    const double excess = (with_margins ? criterion.margin : 0) - criterion.slack(values[c]);
    fitness.violation += std::max(excess, 0.0) / (unit > 0 ? unit : 1);
  }
  return fitness;
}

}  // namespace ballast::analysis
