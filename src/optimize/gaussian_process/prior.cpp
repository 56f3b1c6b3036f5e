// The half of Kernel that says what its settings mean and which terms they favour.

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/optimize/gaussian_process/kernel.h"

namespace ballast::optimize {
namespace {

/// Powers lie within this of 0.
constexpr double kWidestPower = 1.1;
/// A term whose variance is this share of the noise's would take more runs to see than a study has.
constexpr double kNegligibleTerm = 1e-2;

}  // namespace

// Variances are relative to that of the constant term's smooth part, and all numbers are
// logarithms.
Kernel::Kernel(Domain domain) : domain_(std::move(domain)), map_(domain_.labels, settings_) {
  const auto declare = [&](double centre, double sd) { return settings_.declare(centre, sd); };
  const Linear spread = declare(-3, 3);
  noise_ = spread + declare(-7, 4);
  power_ = domain_.warped ? declare(0.3, 1) : Linear{std::atanh(1 / kWidestPower)};
  std::vector<Linear> lengths;
  const Linear length = declare(0.5 * std::log(domain_.labels.size()), 1);
  for (std::size_t c = 0; c < map_.coordinates(); ++c) lengths.push_back(length + declare(0, 1));
  for (Group& group : groups_) {
    group.constant = declare(0, 1.5);
    group.rough = declare(-3, 3);
    group.jagged = declare(-8, 3);
    const Linear own = declare(0, 0.7);
    for (const Linear& shared : lengths) group.lengths.push_back(shared + own + declare(0, 0.5));
  }
  const Linear decay = declare(-2.5, 1.5);
  const Linear curvature = declare(0, 1);
  degrees_[1] = spread;
  for (std::size_t degree = 2; degree <= kProcessDegree; ++degree) {
    degrees_[degree] = degrees_[degree - 1] + decay + declare(0, 0.7);
  }
  for (std::size_t f = 0; f <= map_.ordered().size(); ++f) log_trends_.push_back(declare(-2, 2));
  const Linear level = spread + declare(0, 2);
  const Linear slope = spread + declare(-2, 2);
  for (const auto degree : domain_.degrees) {
    const Linear share = declare(-std::log(domain_.degrees.size()), 2.5);
    const Linear nonlinear = share + declare(0, 1.5);
    inputs_.push_back({share + declare(0, 1), nonlinear, nonlinear + curvature + declare(0, 1.5)});
    for (std::size_t f = 0; f <= map_.ordered().size() && degree > 0; ++f) {
      log_trends_.push_back(share + (f == 0 ? level : slope) + declare(0, 1.5));
    }
  }
}

void Kernel::set(std::vector<double> settings) {
  settings_.scores = std::move(settings);
  trends_.clear();
  for (const Linear& each : log_trends_) trends_.push_back(std::exp(settings_[each]));
  variances_.clear();
  for (const Linear& each : log_variances_) variances_.push_back(std::exp(settings_[each]));
}

double Kernel::noise() const { return std::exp(settings_[noise_]); }

double Kernel::power() const { return kWidestPower * std::tanh(settings_[power_]); }

Linear Kernel::log_variance(const Monomial& term) const {
  Linear sum = degrees_[term.size()];
  for (std::size_t k = 0; k < term.size(); ++k) {
    const Input& input = inputs_[term[k]];
    const bool repeated = k > 0 && term[k - 1] == term[k];
    sum = sum + (term.size() == 1 ? input.linear : repeated ? input.curvature : input.interaction);
  }
  return sum;
}

void Kernel::choose_terms(std::size_t most) {
  terms_ = {{}};
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (domain_.degrees[i] > 0) terms_.push_back({i});
  }
  const std::size_t linear = terms_.size() - 1;
  const double negligible = settings_[noise_] + std::log(kNegligibleTerm);
  // A beam search: the terms of each degree grow from those kept of the degree below.
  std::vector<Monomial> parents(terms_.begin() + 1, terms_.end());
  std::vector<std::pair<double, Monomial>> kept;
  for (std::size_t degree = 2; degree <= kProcessDegree; ++degree) {
    std::set<Monomial> children;
    for (const Monomial& parent : parents) {
      for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const auto [first, last] = std::equal_range(parent.begin(), parent.end(), i);
        if (static_cast<std::size_t>(last - first) == domain_.degrees[i]) continue;
        Monomial child = parent;
        child.insert(child.begin() + (last - parent.begin()), i);
        children.insert(std::move(child));
      }
    }
    for (const Monomial& child : children)
      kept.emplace_back(-settings_[log_variance(child)], child);
    std::sort(kept.begin(), kept.end());
    kept.resize(std::min(kept.size(), most));
    while (kept.size() > most / 4 && -kept.back().first < negligible) kept.pop_back();
    parents.clear();
    for (const auto& [rank, term] : kept) {
      if (term.size() == degree) parents.push_back(term);
    }
  }
  for (auto& [rank, term] : kept) terms_.push_back(std::move(term));
  std::stable_sort(terms_.begin(), terms_.end(),
                   [](const Monomial& a, const Monomial& b) { return a.size() < b.size(); });
  groups_[0].terms = groups_[1].first_term = 1;
  groups_[1].terms = linear;
  groups_[2].first_term = 1 + linear;
  groups_[2].terms = kept.size();
  log_variances_.clear();
  for (const Monomial& term : terms_) log_variances_.push_back(log_variance(term));
  set(settings_.scores);
}

Dense Kernel::term_values(const Dense& polynomials) const {
  Dense values(polynomials.rows(), terms_.size());
  std::vector<std::pair<std::size_t, std::size_t>> factors;  // a term, and a column of polynomials
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    for (std::size_t k = 0; k < terms_[t].size(); ++k) {
      if (k == 0 || terms_[t][k - 1] != terms_[t][k]) {
        factors.emplace_back(t, terms_[t][k] * kProcessDegree);
      } else {
        ++factors.back().second;
      }
    }
  }
  for (std::size_t r = 0; r < values.rows(); ++r) {
    std::fill(values.row(r).begin(), values.row(r).end(), 1.0);
    for (const auto& [term, column] : factors) values(r, term) *= polynomials(r, column);
  }
  return values;
}

std::vector<double> Kernel::gradient(const Probes& runs, const Gram& gram, const Dense& by_entry,
                                     double by_noise, double by_power) const {
  std::vector<double> gradient(settings_.scores.size());
  noise_.add_gradient(by_noise * noise(), gradient);
  power_.add_gradient(by_power * (kWidestPower - power() * power() / kWidestPower), gradient);
  Dense by_place(gram.places.rows(), gram.places.columns());
  for (std::size_t g = 0; g < kGroups; ++g) {
    if (groups_[g].terms > 0) add_group_gradient(g, runs, gram, by_entry, by_place, gradient);
  }
  map_.add_gradient(settings_, runs.sites, by_place, gradient);
  add_trend_gradient(runs, by_entry, gradient);
  return gradient;
}

}  // namespace ballast::optimize
