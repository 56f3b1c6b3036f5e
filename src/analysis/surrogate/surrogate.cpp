#include "ballast/analysis/surrogate/surrogate.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/outputs/censoring.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

// Kernels are learned from this many runs at most; predictions use every run.
constexpr std::size_t kLearningRuns = 512;
constexpr std::size_t kSideLearningRuns = 256;
constexpr int kLearningEvaluations = 25;

constexpr std::size_t kMomentDraws = 256;
constexpr std::size_t kReportDraws = 4096;
constexpr std::size_t kFarTailDraws = 16384;
constexpr double kFarTail = 0.01;
constexpr std::size_t kDesignsAtOnce = 128;

/// A smooth fit to successes and failures cannot resolve a smaller share.
constexpr double kLeastFailureLimit = 0.05;

/// The latest runs, which lie near the front, and an even choice of the earlier ones.
optimize::Observations learning_set(const optimize::Observations& all, std::size_t most) {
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

/// Each round goes on from the last one's kernel. Whenever the runs have doubled, a fresh start
/// competes with it, so that a wrong guess from few runs does not last.
void Surrogate::learn_from(const optimize::Observations& observations, std::size_t output,
                           Learner& learner) const {
  const optimize::Observations subset = learning_set(observations, kLearningRuns);
  const double misfit =
      learner.runs_at_restart == 0 ? HUGE_VAL : learn(learner.kernel, subset, kLearningEvaluations);
  if (observations.values.size() < 2 * learner.runs_at_restart) return;
  learner.runs_at_restart = observations.values.size();
  optimize::Kernel fresh = untrained_kernel(output);
  learn(fresh, subset, kLearningEvaluations);
  if (learn(fresh, subset, 2 * kLearningEvaluations) <= misfit) learner.kernel = std::move(fresh);
}

uq::Atoms Surrogate::uncover(optimize::Observations& observations, std::size_t output,
                             std::optional<optimize::Kernel>& kernel) const {
  const auto is_of_a_tail = [&](const Measure& measure) {
    return measure.output == output && Quantity{measure}.tail() > 0;
  };
  if (std::ranges::none_of(problem_.measures, is_of_a_tail)) return {};
  uq::Atoms atoms = atoms_across_designs(observations);
  if (!atoms.is_bounded()) return atoms;
  const optimize::Observations uncut = uncut_runs(observations, atoms);
  const optimize::Observations subset = learning_set(uncut, kSideLearningRuns);
  optimize::Kernel fresh = untrained_kernel(output);
  learn(fresh, subset, kLearningEvaluations);
  const double of_fresh = learn(fresh, subset, kLearningEvaluations);
  if (!kernel || learn(*kernel, subset, kLearningEvaluations) > of_fresh) kernel = std::move(fresh);
  continue_past_cut(observations, atoms, optimize::Process(*kernel, uncut));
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
    learners_.try_emplace(output, Learner{untrained_kernel(output)});
  }
  emulators_.clear();
  std::vector<std::optional<Emulator>> made(outputs.size());
  parallel_for(outputs.size(), context_.threads, [&](std::size_t k) {
    optimize::Observations observations = outputs[k] == failure_output()
                                              ? campaign.failure_observations()
                                              : campaign.observations(outputs[k]);
    Learner& learner = learners_.at(outputs[k]);
    uq::Atoms atoms = uncover(observations, outputs[k], learner.uncut_kernel);
    learn_from(observations, outputs[k], learner);
    made[k].emplace(optimize::Process(learner.kernel, observations), points_, std::move(atoms));
  });
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    emulators_.emplace(outputs[k], std::move(made[k].value()));
  }
  for (Criterion& each : criteria_)
    each.quantity = each.quantity.under(emulators_.at(each.quantity.measure.output).atoms());
}

Emulator Surrogate::emulate(const Campaign& campaign, std::size_t output) const {
  optimize::Observations observations = campaign.observations(output);
  std::optional<optimize::Kernel> uncut_kernel;
  uq::Atoms atoms = uncover(observations, output, uncut_kernel);
  const optimize::Observations subset = learning_set(observations, kSideLearningRuns);
  optimize::Kernel kernel = untrained_kernel(output);
  for (int stage = 0; stage < 2; ++stage) learn(kernel, subset, kLearningEvaluations);
  return {optimize::Process(std::move(kernel), observations), points_, std::move(atoms)};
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
      const double reach = sd + std::abs(mean) + std::abs(limit);
      const double outside = limit + (is_above ? 1 : -1) * (reach > 0 ? reach : 1);
      for (std::size_t q = 0; q < draws.size(); ++q) {
        if (failing->draws(r, q) > 0.5) draws[q] = outside;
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
