#include "ballast/uq/fitting/stepwise.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "ballast/uq/fitting/kernels.h"

namespace ballast::uq {
namespace {

constexpr std::size_t kLargestWholePool = 1000;
constexpr std::size_t kMostActiveTerms = 1000;
constexpr std::size_t kNoCandidate = SIZE_MAX;

/// The square of the 97.5% normal quantile (Coppitters, equation 3.4).
constexpr double kSignificance = 1.959964 * 1.959964;

/// Degrees of freedom from which the t statistic is about normal.
constexpr double kAmpleFreedom = 30;

/// More than any penalty.
constexpr double kLastResort = 1000;

/// The updates go through the Gram matrix, which resolves squares down to about this share.
constexpr double kResolvedShare = 1e-13;

/// An unfinished fit's residual is not noise, and chance matches with it are more common than the
/// t statistic allows for. Much more than this, and lone interactions are missed.
constexpr double kPriorWeight = 1.5;

/// Twice the negative logarithm of a term's prior probability, which puts it on the scale of a
/// squared t statistic. The prior draws each factor's germ, in any order, and halves with degree.
/// Any input may act linearly, whatever is known of the others, so those terms have no penalty.
double penalty(const PolynomialTable& table, Term term, const std::vector<double>& germ_penalties) {
  if (term.size() == 1 && table.order_of(term[0]) == 1) return 0;
  static const std::vector<double> kOrderings = [] {
    std::vector<double> sums{0};
    for (int k = 1; k <= kMaxDegree; ++k) sums.push_back(sums.back() + 2 * std::log(k));
    return sums;
  }();
  constexpr double kPerDegree = 1.386;  // 2 log 2
  double sum = -kOrderings[term.size()];
  for (const Factor& factor : term)
    sum += germ_penalties[factor.germ] + kPerDegree * table.order_of(factor);
  return kPriorWeight * sum;
}

std::vector<std::uint32_t> every_term(const Basis& basis) {
  std::vector<std::uint32_t> terms(basis.size());
  std::iota(terms.begin(), terms.end(), 0);
  return terms;
}

}  // namespace

StepwisePath::StepwisePath(const PolynomialTable& table, const Basis& candidates,
                           std::span<const double> values, std::vector<std::size_t> held_out)
    : table_(&table),
      basis_(&candidates),
      values_(values),
      held_out_(std::move(held_out)),
      times_dropped_(candidates.size()) {
  const bool whole = candidates.size() <= kLargestWholePool;
  if (whole) next_scan_ = SIZE_MAX;
  start_pool(whole ? every_term(candidates) : std::vector<std::uint32_t>{0});
}

bool StepwisePath::step() {
  if (residual_squares_ <= kResolvedShare * total_squares_) return false;
  if (active_.size() + 2 > std::min(training_points(), kMostActiveTerms)) return false;
  if (steps_ >= next_scan_) {
    start_pool(promising_terms());
    next_scan_ = steps_ + std::max<std::size_t>(8, steps_ / 2);
  }
  const std::size_t slot = best_candidate();
  if (slot == kNoCandidate) return false;
  enter(slot);
  drop_insignificant();
  ++steps_;
  return true;
}

std::vector<std::uint32_t> StepwisePath::terms() const {
  std::vector<std::uint32_t> terms;
  terms.reserve(active_.size());
  for (const Active& term : active_) terms.push_back(pool_[term.slot]);
  std::sort(terms.begin(), terms.end());
  return terms;
}

void StepwisePath::held_out_residuals(std::span<double> residuals) const {
  std::vector<double> predicted(held_out_.size());
  for (const Active& term : active_) {
    add_scaled(term.coefficient, term.held_out.data(), predicted.data(), predicted.size());
  }
  for (std::size_t i = 0; i < held_out_.size(); ++i) {
    residuals[held_out_[i]] = values_[held_out_[i]] - predicted[i];
  }
}

void StepwisePath::clear_held_out(std::span<double> column) const {
  for (const std::size_t point : held_out_) column[point] = 0;
}

std::vector<std::uint32_t> StepwisePath::promising_terms() const {
  std::vector<double> residual(values_.begin(), values_.end());
  std::vector<double> column(values_.size());
  for (const Active& term : active_) {
    table_->evaluate((*basis_)[pool_[term.slot]], column);
    add_scaled(-term.coefficient, column.data(), residual.data(), residual.size());
  }
  clear_held_out(residual);

  // An orthonormal term's squared length is about the number of points, and so this is about t^2.
  std::vector<std::uint32_t> pool = every_term(*basis_);
  std::vector<double> score = table_->project(*basis_, pool, residual);
  const std::vector<double> penalties = germ_penalties();
  for (std::size_t t = 0; t < score.size(); ++t) {
    score[t] = score[t] * score[t] / residual_squares_ - penalty(*table_, (*basis_)[t], penalties);
  }
  for (const Active& term : active_) score[pool_[term.slot]] = std::numeric_limits<double>::max();

  const std::size_t size = std::min(pool.size() - 1, 200 + table_->germs() + 4 * active_.size());
  std::nth_element(pool.begin(), pool.begin() + size, pool.end(), [&](auto a, auto b) {
    return score[a] != score[b] ? score[a] > score[b] : a < b;
  });
  pool.resize(size);
  std::sort(pool.begin(), pool.end());
  return pool;
}

void StepwisePath::start_pool(std::vector<std::uint32_t> pool) {
  const std::vector<std::uint32_t> kept = active_.empty() ? std::vector<std::uint32_t>{0} : terms();
  pool_ = std::move(pool);
  active_.clear();

  std::vector<double> column(values_.begin(), values_.end());
  clear_held_out(column);
  total_squares_ = residual_squares_ = dot(column.data(), column.data(), column.size());
  overlap_ = table_->project(*basis_, pool_, column);
  candidates_.assign(pool_.size(), {});
  orthogonal_norm_.resize(pool_.size());
  for (std::size_t slot = 0; slot < pool_.size(); ++slot) {
    table_->evaluate((*basis_)[pool_[slot]], column);
    clear_held_out(column);
    orthogonal_norm_[slot] = candidates_[slot].norm =
        dot(column.data(), column.data(), column.size());
  }
  for (const std::uint32_t term : kept) {
    enter(std::lower_bound(pool_.begin(), pool_.end(), term) - pool_.begin());
  }
}

std::vector<double> StepwisePath::germ_penalties() const {
  // In a smooth function, a term's size is about the product of its germs' own effects. So a germ
  // is drawn in proportion to the part of the sd that it has so far, plus a little.
  constexpr double kUnseenShare = 0.05;
  std::vector<double> weights(table_->germs());
  double variance = std::numeric_limits<double>::min();
  for (const Active& term : std::span(active_).subspan(1)) {
    const double part = term.coefficient * term.coefficient;
    variance += part;
    for (const Factor& factor : (*basis_)[pool_[term.slot]]) weights[factor.germ] += part;
  }
  for (double& each : weights) each = kUnseenShare + std::sqrt(each / variance);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& each : weights) each = 2 * std::log(total / each);
  return weights;
}

std::size_t StepwisePath::best_candidate() const {
  const std::vector<double> penalties = germ_penalties();
  const double freedom = training_points() - active_.size();
  std::size_t best = kNoCandidate;
  double best_score = -std::numeric_limits<double>::infinity();
  for (std::size_t slot = 0; slot < pool_.size(); ++slot) {
    const Candidate& candidate = candidates_[slot];
    if (candidate.active || times_dropped_[pool_[slot]] > 1) continue;
    if (!(orthogonal_norm_[slot] > 1e-6 * candidate.norm)) continue;

    // The likelihood-ratio statistic, -n log(1 - share), which t^2 bounds from above.
    const double gain = overlap_[slot] * overlap_[slot] / orthogonal_norm_[slot];
    const double share = std::min(gain / residual_squares_, 1 - 1e-12);
    const double prior = penalty(*table_, (*basis_)[pool_[slot]], penalties);
    if (freedom * share / (1 - share) - prior <= best_score) continue;
    const double evidence = -freedom * std::log1p(-share);
    // A likely but insignificant term would be dropped at the next step, and many such steps in
    // a row look like the end of the path. With few points, though, real terms are no clearer.
    const bool futile = freedom >= kAmpleFreedom && evidence < kSignificance;
    const double score = evidence - prior - (futile ? kLastResort : 0);
    if (score > best_score) {
      best_score = score;
      best = slot;
    }
  }
  return best;
}

void StepwisePath::enter(std::size_t slot) {
  Active added{.slot = slot};
  std::vector<double> column(values_.size());
  table_->evaluate((*basis_)[pool_[slot]], column);
  added.held_out.reserve(held_out_.size());
  for (const std::size_t point : held_out_) added.held_out.push_back(column[point]);
  clear_held_out(column);
  added.gram = table_->project(*basis_, pool_, column);

  // `weights` regress the new column on the active ones; `fresh` is what that leaves of it, as
  // inner products with the pool.
  const std::size_t k = active_.size();
  std::vector<double> with_active(k);
  for (std::size_t i = 0; i < k; ++i) with_active[i] = active_[i].gram[slot];
  std::vector<double> weights(k);
  std::vector<double> fresh = added.gram;
  for (std::size_t i = 0; i < k; ++i) {
    weights[i] = dot(active_[i].inverse.data(), with_active.data(), k);
    add_scaled(-weights[i], active_[i].gram.data(), fresh.data(), fresh.size());
  }

  const double pivot = fresh[slot];
  added.coefficient = overlap_[slot] / pivot;
  residual_squares_ -= overlap_[slot] * added.coefficient;
  add_scaled(-added.coefficient, fresh.data(), overlap_.data(), fresh.size());
  multiply(fresh.data(), fresh.data(), fresh.data(), fresh.size());
  add_scaled(-1 / pivot, fresh.data(), orthogonal_norm_.data(), fresh.size());
  for (std::size_t i = 0; i < k; ++i) {
    active_[i].coefficient -= weights[i] * added.coefficient;
    add_scaled(weights[i] / pivot, weights.data(), active_[i].inverse.data(), k);
    active_[i].inverse.push_back(-weights[i] / pivot);
    added.inverse.push_back(-weights[i] / pivot);
  }
  added.inverse.push_back(1 / pivot);
  candidates_[slot].active = true;
  active_.push_back(std::move(added));
}

void StepwisePath::drop(std::size_t position) {
  const std::vector<double> row = active_[position].inverse;
  const double pivot = row[position];
  const double shift = active_[position].coefficient / pivot;
  residual_squares_ += active_[position].coefficient * shift;

  std::vector<double> freed(pool_.size());
  for (std::size_t i = 0; i < active_.size(); ++i) {
    Active& term = active_[i];
    add_scaled(row[i], term.gram.data(), freed.data(), freed.size());
    term.coefficient -= row[i] * shift;
    add_scaled(-row[i] / pivot, row.data(), term.inverse.data(), row.size());
    term.inverse.erase(term.inverse.begin() + position);
  }
  add_scaled(shift, freed.data(), overlap_.data(), freed.size());
  multiply(freed.data(), freed.data(), freed.data(), freed.size());
  add_scaled(1 / pivot, freed.data(), orthogonal_norm_.data(), freed.size());

  const std::size_t slot = active_[position].slot;
  candidates_[slot].active = false;
  ++times_dropped_[pool_[slot]];
  active_.erase(active_.begin() + position);
}

void StepwisePath::drop_insignificant() {
  // The constant, which is first, and the new term, which is last, stay.
  while (active_.size() > 2) {
    const auto loss = [this](std::size_t i) {
      return active_[i].coefficient * active_[i].coefficient / active_[i].inverse[i];
    };
    std::size_t weakest = 1;
    for (std::size_t i = 2; i + 1 < active_.size(); ++i) {
      if (loss(i) < loss(weakest)) weakest = i;
    }
    const double noise = std::max(residual_squares_, kResolvedShare * total_squares_) /
                         (training_points() - active_.size());
    if (loss(weakest) >= kSignificance * noise) return;
    drop(weakest);
  }
}

}  // namespace ballast::uq
