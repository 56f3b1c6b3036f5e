#include "ballast/analysis/surrogate/surrogate.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/analysis/surrogate/outputs/censoring.h"
#include "ballast/optimize/require.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

// Unless a comment derives it, a constant of the surrogate is chosen, not derived.
// `./dev bench surrogate` tests them as a set, and docs/surrogate.md lists them.

// Numbers of draws are powers of two, at which Sobol' points are balanced.

/// For a mean or an sd in the search. Few are enough, since the draws are given their exact
/// moments.
constexpr std::size_t kMomentDraws = 128;
/// For the report, and for any quantile or probability: 41 draws lie in a tail of kFarTail.
constexpr std::size_t kReportDraws = 4096;
/// For a smaller tail: 16 draws lie in one of 0.1%.
constexpr std::size_t kFarTailDraws = 16384;
constexpr double kFarTail = 0.01;
/// A thread's share of a generation. It also bounds the memory for draws.
constexpr std::size_t kDesignsAtOnce = 32;
/// An objective may err by this many times its accuracy, as a share of the front's range. With the
/// default accuracies that is 2% for a mean and 3% for an sd.
constexpr double kMeanRangeAccuracies = 4;

/// A smooth fit to successes and failures cannot resolve a smaller share.
constexpr double kLeastFailureLimit = 0.05;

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
    : Surrogate(study, problem, encoding, context, {}) {}

Surrogate::Surrogate(const study::Study& study, const Problem& problem, const Encoding& encoding,
                     Context& context, evaluate::Structure structure)
    : study_(study),
      problem_(problem),
      encoding_(encoding),
      context_(context),
      criteria_(criteria_of(problem)),
      points_(encoding, study.uq ? most_draws(problem, criteria_) : 1,
              uq::random_bits(study.seed, 0)),
      formulas_(std::make_shared<const Formulas>(study.variables, std::move(structure),
                                                 context.model.outputs().size())) {}

void Surrogate::forget_formulas() {
  optimize::require(!ready(), "forget_formulas: it must come before the first fit");
  formulas_ = std::make_shared<const Formulas>(study_.variables, evaluate::Structure(),
                                               context_.model.outputs().size());
}

bool Surrogate::needs_tails(std::size_t value) const {
  return std::ranges::any_of(problem_.measures, [&](const Measure& measure) {
    return measure.output == value && Quantity{measure}.tail() > 0;
  });
}

Learner Surrogate::learner_of(std::size_t value) const {
  if (value < failure_output()) {
    return {value,
            encoding_.domain(formulas_->designs_reaching(value), formulas_->inputs_reaching(value)),
            needs_tails(value)};
  }
  optimize::Domain domain = encoding_.domain();
  domain.warped = false;
  return {value, std::move(domain), false};
}

optimize::Observations Surrogate::observations_of(const Campaign& campaign,
                                                  std::size_t value) const {
  return value == failure_output() ? campaign.failure_observations() : campaign.observations(value);
}

std::vector<std::size_t> Surrogate::learned_for(const Campaign& campaign,
                                                std::size_t output) const {
  if (!formulas_->is_formula(output)) return {output};
  // On a plateau a quantile does not tell how far a design is from its limit; see Quantity::under.
  if (needs_tails(output) && atoms_across_designs(campaign.observations(output)).any())
    return {output};
  const auto is_never_finite = [&](std::size_t source) {
    return campaign.observations(source).values.empty();
  };
  const std::vector<std::size_t>& sources = formulas_->sources_of(output);
  return std::ranges::any_of(sources, is_never_finite) ? std::vector{output} : sources;
}

double Surrogate::failure_limit() const {
  double limit = study_.uq.value_or(study::UqSection()).max_failed;
  for (const Requirement& each : problem_.requirements) {
    if (problem_.measures[each.measure].within)
      limit = std::min(limit, 1 - each.limits.min.value_or(0));
  }
  return limit;
}

std::vector<std::size_t> Surrogate::prepare(const Campaign& campaign) {
  optimize::require(campaign.runs() > campaign.failures(), "update: a run must have succeeded");
  std::vector<Criterion> criteria = criteria_of(problem_);
  if (campaign.failures() > 0)
    criteria.push_back(
        {{{.output = failure_output()}}, 0, {{}, std::max(failure_limit(), kLeastFailureLimit)}});
  std::set<std::size_t> values;
  for (std::size_t c = 0; c < criteria.size(); ++c) {
    if (c < criteria_.size()) {
      criteria[c].margin = criteria_[c].margin;
      criteria[c].range = criteria_[c].range;
      criteria[c].widening = criteria_[c].widening;
    }
    const std::size_t output = criteria[c].quantity.measure.output;
    const double unit = optimize::Warp(observations_of(campaign, output).values, 1).unit();
    criteria[c].unit = unit > 0 ? unit : 1;
    for (const std::size_t value : learned_for(campaign, output)) {
      values.insert(value);
      learners_.try_emplace(value, learner_of(value));
    }
  }
  criteria_ = std::move(criteria);
  return {values.begin(), values.end()};
}

void Surrogate::condition(const Campaign& campaign, const std::vector<std::size_t>& values,
                          bool trains) {
  emulators_.clear();
  std::vector<std::optional<Emulator>> made(values.size());
  parallel_for(values.size(), context_.threads, [&](std::size_t k) {
    optimize::Observations observations = observations_of(campaign, values[k]);
    Learner& learner = learners_.at(values[k]);
    if (trains) learner.train(observations);
    made[k].emplace(learner.emulate(std::move(observations), points_));
  });
  for (std::size_t k = 0; k < values.size(); ++k)
    emulators_.emplace(values[k], std::move(made[k].value()));
  for (Criterion& each : criteria_) {
    const auto own = emulators_.find(each.quantity.measure.output);
    if (own != emulators_.end()) each.quantity = each.quantity.under(own->second.atoms());
  }
  fitted_runs_ = campaign.runs();
}

void Surrogate::update(const Campaign& campaign) { condition(campaign, prepare(campaign), true); }

void Surrogate::pack(evaluate::Packer& fields) const {
  for (const auto& [value, emulator] : emulators_) learners_.at(value).pack(fields);
  for (const Criterion& each : criteria_) fields.number(each.widening);
}

void Surrogate::unpack(const Campaign& campaign, evaluate::Unpacker& fields) {
  const std::vector<std::size_t> values = prepare(campaign);
  for (const std::size_t value : values) learners_.at(value).unpack(fields);
  for (Criterion& each : criteria_) each.widening = fields.number();
  condition(campaign, values, false);
}

Emulator Surrogate::emulate(const Campaign& campaign, std::size_t output) const {
  Learner learner = learner_of(output);
  learner.train_quickly(campaign.observations(output));
  return learner.emulate(campaign.observations(output), points_);
}

double Surrogate::widening(const Quantity& quantity) const {
  double largest = 1;
  for (const Criterion& each : criteria_) {
    if (each.quantity.measure.name == quantity.measure.name) return each.widening;
    largest = std::max(largest, each.widening);
  }
  return largest;
}

double Surrogate::tolerance(const Quantity& quantity, std::span<const double> draws) const {
  const study::OptimizeSection& section = study_.optimize.value();
  const double share = quantity.measure.statistic.kind == study::Statistic::Kind::mean
                           ? kMeanRangeAccuracies * section.mean_accuracy
                           : section.sd_accuracy;
  double allowed = quantity.tolerance(draws, section);
  for (const Criterion& each : criteria_) {
    if (each.quantity.measure.name == quantity.measure.name && !quantity.assurance)
      allowed = std::max(allowed, share * each.range);
  }
  return allowed;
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
  return criteria_at(designs, for_report, 0);
}

optimize::Dense Surrogate::predict_cautiously(std::span<const optimize::Design> designs,
                                              double caution) const {
  return criteria_at(designs, false, caution);
}

optimize::Dense Surrogate::criteria_at(std::span<const optimize::Design> designs, bool for_report,
                                       double caution) const {
  optimize::Dense values(designs.size(), criteria_.size());
  const std::size_t parts = (designs.size() + kDesignsAtOnce - 1) / kDesignsAtOnce;
  parallel_for(parts, context_.threads, [&](std::size_t part) {
    const std::size_t first = part * kDesignsAtOnce;
    JointForecast joint(*this,
                        designs.subspan(first, std::min(kDesignsAtOnce, designs.size() - first)),
                        for_report);
    for (std::size_t c = 0; c < criteria_.size(); ++c) {
      const Criterion& criterion = criteria_[c];
      const std::vector<double> own = joint.values(criterion.quantity);
      const std::vector<double> variances = caution != 0 && criterion.is_objective()
                                                ? joint.variances(criterion.quantity)
                                                : std::vector<double>(own.size());
      for (std::size_t r = 0; r < own.size(); ++r)
        values(first + r, c) = own[r] + criterion.sign * caution * std::sqrt(variances[r]);
    }
  });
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
    const double excess = (with_margins ? criterion.margin : 0) - criterion.slack(values[c]);
    fitness.violation += std::max(excess, 0.0) / criterion.unit;
  }
  return fitness;
}

}  // namespace ballast::analysis
