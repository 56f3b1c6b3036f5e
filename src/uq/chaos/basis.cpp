#include "ballast/uq/chaos/basis.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ballast::uq {
namespace {

/// The q-norm rule as a budget that each factor spends from. Whole numbers make the count and
/// the list agree, whatever the order in which they add.
struct DegreeBudget {
  explicit DegreeBudget(const Truncation& truncation) {
    for (int degree = 0; degree <= truncation.order; ++degree) {
      cost.push_back(std::llround(1e9 * std::pow(degree, truncation.q)));
    }
    total = cost.back() + kMaxDegree;  // Room for the rounding of each cost.
  }

  bool allows(const Germ& germ, int degree, std::int64_t left) const {
    return germ.polynomials.order_of(degree) < static_cast<int>(cost.size()) &&
           degree <= germ.polynomials.max_degree() && cost_of(germ, degree) <= left;
  }

  std::int64_t cost_of(const Germ& germ, int degree) const {
    return cost[germ.polynomials.order_of(degree)];
  }

  std::vector<std::int64_t> cost;
  std::int64_t total = 0;
};

/// Adds every term that extends `prefix`: first those with one more factor, then the longer ones.
void add_extensions(const std::vector<Germ>& germs, const DegreeBudget& budget, std::int64_t left,
                    std::vector<Factor>& prefix, Basis& basis) {
  if (budget.cost.size() < 2 || budget.cost[1] > left) return;
  const std::size_t first = prefix.empty() ? 0 : prefix.back().germ + 1;
  for (const bool descend : {false, true}) {
    for (std::size_t g = first; g < germs.size(); ++g) {
      for (int degree = 1; budget.allows(germs[g], degree, left); ++degree) {
        prefix.push_back({static_cast<std::uint16_t>(g), static_cast<std::uint16_t>(degree)});
        if (descend) {
          add_extensions(germs, budget, left - budget.cost_of(germs[g], degree), prefix, basis);
        } else {
          basis.add(prefix);
        }
        prefix.pop_back();
      }
    }
  }
}

}  // namespace

void Basis::add(Term term) {
  factors_.insert(factors_.end(), term.begin(), term.end());
  starts_.push_back(static_cast<std::uint32_t>(factors_.size()));
}

int Basis::max_degree() const {
  int degree = 0;
  for (const Factor& factor : factors_) degree = std::max<int>(degree, factor.degree);
  return degree;
}

double count_terms(const std::vector<Germ>& germs, const Truncation& truncation) {
  const DegreeBudget budget(truncation);
  std::map<std::int64_t, double> terms_by_budget_left{{budget.total, 1}};
  for (const Germ& germ : germs) {
    // Rising order: what is added lands below the current entry, and is not visited again.
    for (const auto& [left, count] : terms_by_budget_left) {
      for (int degree = 1; budget.allows(germ, degree, left); ++degree) {
        terms_by_budget_left[left - budget.cost_of(germ, degree)] += count;
      }
    }
  }
  double total = 0;
  for (const auto& entry : terms_by_budget_left) total += entry.second;
  return total;
}

Basis truncated_basis(const std::vector<Germ>& germs, const Truncation& truncation) {
  const DegreeBudget budget(truncation);
  Basis basis;
  std::vector<Factor> prefix;
  add_extensions(germs, budget, budget.total, prefix, basis);
  return basis;
}

}  // namespace ballast::uq
