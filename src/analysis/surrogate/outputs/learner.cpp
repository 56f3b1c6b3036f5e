#include "ballast/analysis/surrogate/outputs/learner.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/outputs/censoring.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// Hyperparameters are fitted to this many runs at most, since each evaluation of the likelihood
/// costs the cube of their number. Predictions use every run.
constexpr std::size_t kFittingRuns = 512;
/// The same for an output that no criterion uses, and for imputing: an eighth of the cost.
constexpr std::size_t kQuickFittingRuns = 256;
/// Evaluations of the likelihood in one fit. Few are enough, since each round continues from the
/// last, and half as many for more than kQuickFittingRuns.
constexpr int kFitEvaluations = 25;
/// A fit from the prior competes with the continued one when the runs have grown by this factor.
constexpr std::size_t kRestartGrowth = 2;
/// With fewer runs above a floor, they would not determine a kernel.
constexpr std::size_t kFewestAboveFloor = 12;

optimize::Observations fitting_subset(const optimize::Observations& observations,
                                      std::size_t most) {
  const optimize::Observations all = observations.above_floor();
  return all.select(latest_and_spread(all.values.size(), most));
}

/// A formula may divide by a value or take its root, so one that has never changed its sign is not
/// predicted to.
uq::Range bounds_of_sign(std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  return {least >= 0 ? least / 2 : -HUGE_VAL, most <= 0 ? most / 2 : HUGE_VAL};
}

void pack_kernel(const std::optional<optimize::Kernel>& kernel, evaluate::Packer& fields) {
  fields.count(kernel ? 1 : 0);
  if (!kernel) return;
  fields.count(kernel->domain().has_floor ? 1 : 0).count(kernel->terms().size());
  for (const optimize::Monomial& term : kernel->terms()) {
    fields.count(term.size());
    for (const std::size_t input : term) fields.count(input);
  }
  for (const double score : kernel->hyperparameters()) fields.number(score);
}

}  // namespace

std::vector<std::size_t> latest_and_spread(std::size_t count, std::size_t most) {
  const std::size_t latest = count <= most ? count : most / 2;
  const std::size_t spread = std::min(count, most) - latest;
  std::vector<std::size_t> rows;
  for (std::size_t k = 0; k < spread; ++k) rows.push_back(k * (count - latest) / spread);
  for (std::size_t r = count - latest; r < count; ++r) rows.push_back(r);
  return rows;
}

optimize::Kernel Learner::untrained_kernel(bool has_floor) const {
  optimize::Domain domain = domain_;
  domain.has_floor = has_floor;
  return optimize::Kernel(std::move(domain));
}

uq::Atoms Learner::find_bounds(optimize::Observations& observations) const {
  if (!domain_.warped) return {};
  uq::Atoms atoms = atoms_across_designs(observations);
  if (needs_tails_) return atoms;
  if (atoms.floor == -HUGE_VAL) return {};
  optimize::Observations merged = observations;
  uq::merge_round_off(merged.values);
  merged.floor = atoms.floor;
  const std::vector<double> above = merged.above_floor().values;
  if (above.size() >= kFewestAboveFloor && optimize::Warp(above, 1).unit() > 0)
    observations = std::move(merged);
  return {};
}

void Learner::impute(optimize::Observations& observations, const uq::Atoms& atoms) const {
  impute_censored_runs(
      observations, atoms,
      optimize::GaussianProcess(uncensored_kernel_.value(), uncensored_runs(observations, atoms)));
}

optimize::Observations Learner::train_on_bounds(optimize::Observations observations) {
  const uq::Atoms atoms = find_bounds(observations);
  if (!atoms.is_bounded()) return observations;
  const optimize::Observations subset =
      fitting_subset(uncensored_runs(observations, atoms), kQuickFittingRuns);
  optimize::Kernel fresh = untrained_kernel(false);
  fit_hyperparameters(fresh, subset, kFitEvaluations);
  const double of_fresh = fit_hyperparameters(fresh, subset, kFitEvaluations);
  if (!uncensored_kernel_ ||
      fit_hyperparameters(*uncensored_kernel_, subset, kFitEvaluations) > of_fresh)
    uncensored_kernel_ = std::move(fresh);
  impute(observations, atoms);
  return observations;
}

/// Whenever the runs have doubled, a fresh start competes with the continued fit, so that a wrong
/// guess from few runs does not last.
void Learner::train(optimize::Observations observations) {
  observations = train_on_bounds(std::move(observations));
  const bool has_floor = observations.floor.has_value();
  const optimize::Observations subset = fitting_subset(observations, kFittingRuns);
  const bool continues = kernel_ && kernel_->domain().has_floor == has_floor;
  const bool is_large = subset.values.size() > kQuickFittingRuns;
  const int evaluations = is_large ? kFitEvaluations / 2 : kFitEvaluations;
  const double continued =
      continues ? fit_hyperparameters(*kernel_, subset, evaluations) : HUGE_VAL;
  if (continues && observations.values.size() < kRestartGrowth * runs_at_restart_) return;
  runs_at_restart_ = observations.values.size();
  optimize::Kernel fresh = untrained_kernel(has_floor);
  // Twice, since the terms are chosen at the start of a fit.
  const optimize::Observations smaller = fitting_subset(observations, kQuickFittingRuns);
  fit_hyperparameters(fresh, smaller, kFitEvaluations);
  double restarted = fit_hyperparameters(fresh, smaller, 2 * kFitEvaluations);
  if (is_large) restarted = fit_hyperparameters(fresh, subset, evaluations);
  if (restarted <= continued || !continues) kernel_ = std::move(fresh);
}

void Learner::train_quickly(optimize::Observations observations) {
  observations = train_on_bounds(std::move(observations));
  const optimize::Observations subset = fitting_subset(observations, kQuickFittingRuns);
  kernel_ = untrained_kernel(observations.floor.has_value());
  for (int stage = 0; stage < 2; ++stage) fit_hyperparameters(*kernel_, subset, kFitEvaluations);
}

Emulator Learner::emulate(optimize::Observations observations, const DrawPoints& points) const {
  const uq::Range bounds = bounds_of_sign(observations.values);
  uq::Atoms atoms = find_bounds(observations);
  if (atoms.is_bounded()) impute(observations, atoms);
  return {optimize::GaussianProcess(kernel_.value(), observations), points, std::move(atoms),
          value_, bounds};
}

void Learner::pack(evaluate::Packer& fields) const {
  pack_kernel(kernel_, fields);
  pack_kernel(uncensored_kernel_, fields);
}

void Learner::unpack(evaluate::Unpacker& fields) {
  for (std::optional<optimize::Kernel>* kernel : {&kernel_, &uncensored_kernel_}) {
    if (fields.count() == 0) continue;
    *kernel = untrained_kernel(fields.count() != 0);
    std::vector<optimize::Monomial> terms;
    for (auto left = fields.count(); left > 0; --left) {
      optimize::Monomial& term = terms.emplace_back();
      for (auto factors = fields.count(); factors > 0; --factors) term.push_back(fields.count());
    }
    (*kernel)->set_terms(std::move(terms));
    std::vector<double> scores((*kernel)->hyperparameters().size());
    for (double& score : scores) score = fields.number();
    (*kernel)->set_hyperparameters(std::move(scores));
  }
}

}  // namespace ballast::analysis
