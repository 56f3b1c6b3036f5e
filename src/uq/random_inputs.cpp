#include "ballast/uq/random_inputs.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace ballast::uq {
namespace {

/// The Cholesky factor of the normal scores' correlations. Eigen's LLT rounds differently from
/// three correlated inputs on. That would change the values that a model is given, so cached runs
/// would be made again.
Matrix copula_factor(std::size_t size, const std::vector<Correlation>& correlations) {
  Matrix factor(size, size);
  for (std::size_t i = 0; i < size; ++i) factor(i, i) = 1;
  for (const Correlation& each : correlations) {
    // The correlation of two normal scores whose rank correlation is given (Pearson, 1907).
    factor(std::max(each.a, each.b), std::min(each.a, each.b)) =
        2 * std::sin(std::numbers::pi * each.rank / 6);
  }
  for (std::size_t i = 0; i < size && !correlations.empty(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double rest = factor(i, j);
      for (std::size_t k = 0; k < j; ++k) rest -= factor(i, k) * factor(j, k);
      if (i == j && !(rest > 1e-10)) {
        throw std::invalid_argument(
            "the correlations contradict each other (their matrix is not positive definite)");
      }
      factor(i, j) = i == j ? std::sqrt(rest) : rest / factor(j, j);
    }
  }
  return factor;
}

}  // namespace

RandomInputs::RandomInputs(std::vector<Marginal> marginals,
                           const std::vector<Correlation>& correlations)
    : marginals_(std::move(marginals)),
      correlated_(marginals_.size()),
      cholesky_(copula_factor(marginals_.size(), correlations)) {
  for (const Correlation& each : correlations) {
    if (each.rank != 0) correlated_[each.a] = correlated_[each.b] = true;
  }
  const auto add = [this](const Distribution& distribution, std::size_t input, bool epistemic) {
    germs_.push_back({distribution, distribution.polynomials(), input, epistemic});
  };
  for (std::size_t i = 0; i < size(); ++i) {
    add(correlated_[i] ? Distribution::normal(0, 1) : marginals_[i].central(), i,
        marginals_[i].is_interval());
  }
  for (std::size_t i = 0; i < size(); ++i) {
    for (const ParameterRange& each : marginals_[i].ranges()) {
      add(Distribution::uniform(each.range.lower, each.range.upper), i, true);
    }
  }
}

bool RandomInputs::is_imprecise() const {
  return std::any_of(germs_.begin(), germs_.end(), [](const Germ& germ) { return germ.epistemic; });
}

std::size_t RandomInputs::linear_terms() const {
  std::size_t count = 0;
  for (const Germ& germ : germs_)
    count += germ.polynomials.are_contrasts() ? germ.polynomials.max_degree() : 1;
  return count;
}

Sample RandomInputs::sample(const Matrix& unit) const {
  Sample sample{Matrix(unit.rows(), germs_.size()), Matrix(unit.rows(), size())};
  for (std::size_t r = 0; r < unit.rows(); ++r) {
    const std::span<double> germs = sample.germs.row(r);
    for (std::size_t g = 0; g < germs.size(); ++g) {
      germs[g] = germs_[g].distribution.quantile(unit(r, g));
    }
    std::size_t next_parameter = size();
    for (std::size_t i = 0; i < size(); ++i) {
      const std::size_t ranges = marginals_[i].ranges().size();
      sample.values(r, i) = germs[i];
      if (ranges == 0 && !correlated_[i]) continue;

      const Distribution drawn = marginals_[i].with(germs.subspan(next_parameter, ranges));
      next_parameter += ranges;
      if (correlated_[i]) {
        double score = 0;
        for (std::size_t k = 0; k <= i; ++k) score += cholesky_(i, k) * germs[k];
        sample.values(r, i) = drawn.at_normal_score(score);
      } else {
        sample.values(r, i) = drawn.quantile(unit(r, i));
      }
    }
  }
  return sample;
}

Matrix RandomInputs::germs_of(const Matrix& values) const {
  if (germs_.size() != size()) throw std::logic_error("a probability box has no inverse map");
  constexpr double kEdge = 1e-9;  // A value on the edge of the support has no finite score.
  Matrix germs = values;
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t r = 0; correlated_[i] && r < values.rows(); ++r) {
      const double p = marginals_[i].central().cdf(values(r, i));
      double score = normal_quantile(std::clamp(p, kEdge, 1 - kEdge));
      for (std::size_t k = 0; k < i; ++k) score -= cholesky_(i, k) * germs(r, k);
      germs(r, i) = score / cholesky_(i, i);
    }
  }
  return germs;
}

}  // namespace ballast::uq
