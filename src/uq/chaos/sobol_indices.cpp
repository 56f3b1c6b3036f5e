#include "ballast/uq/chaos/sobol_indices.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ballast::uq {
namespace {

using SparseSum = std::map<std::vector<Factor>, double>;

/// The derivative along a unit vector in the space of the normal germs. Orthonormal Hermite
/// polynomials have p[k]' = sqrt(k) p[k-1].
SparseSum derivative(const SparseSum& sum, std::span<const double> direction) {
  SparseSum result;
  for (const auto& [term, coefficient] : sum) {
    for (std::size_t f = 0; f < term.size(); ++f) {
      if (term[f].germ >= direction.size() || direction[term[f].germ] == 0) continue;
      std::vector<Factor> lowered = term;
      if (--lowered[f].degree == 0) lowered.erase(lowered.begin() + f);
      result[lowered] += coefficient * direction[term[f].germ] * std::sqrt(term[f].degree);
    }
  }
  return result;
}

/// The unit vector along which one input moves while all others stay: a column of the inverse of
/// the Cholesky factor.
std::vector<double> free_direction(const Matrix& cholesky, std::size_t input) {
  std::vector<double> direction(cholesky.rows());
  double squares = 0;
  for (std::size_t i = input; i < direction.size(); ++i) {
    double rest = i == input ? 1 : 0;
    for (std::size_t k = input; k < i; ++k) rest -= cholesky(i, k) * direction[k];
    direction[i] = rest / cholesky(i, i);
    squares += direction[i] * direction[i];
  }
  for (double& each : direction) each /= std::sqrt(squares);
  return direction;
}

/// With D the derivative along the input's own normal score, the coefficient of that score's
/// k-th polynomial is E[D^k f] / sqrt(k!). With F the derivative along the free direction, the
/// variance along that direction is the sum over k of (-1)^(k+1) E[(F^k f)^2] / k!.
SobolIndex correlated_variances(const Expansion& expansion, const Matrix& cholesky,
                                std::size_t input) {
  SparseSum along_score;
  for (std::size_t t = 1; t < expansion.basis.size(); ++t) {
    const Term term = expansion.basis[t];
    along_score[{term.begin(), term.end()}] = expansion.coefficients[t];
  }
  SparseSum along_free = along_score;
  const std::vector<double> free = free_direction(cholesky, input);

  SobolIndex variances;
  double factorial = 1;
  for (int k = 1; !along_score.empty() || !along_free.empty(); ++k) {
    factorial *= k;
    along_score = derivative(along_score, cholesky.row(input));
    along_free = derivative(along_free, free);
    if (const auto mean = along_score.find({}); mean != along_score.end()) {
      variances.first += mean->second * mean->second / factorial;
    }
    for (const auto& entry : along_free) {
      variances.total += (k % 2 == 1 ? 1 : -1) * entry.second * entry.second / factorial;
    }
  }
  return variances;
}

/// The inputs that a term depends on, rising.
void list_inputs(Term term, const RandomInputs& inputs, std::vector<std::size_t>& listed) {
  listed.clear();
  for (const Factor& factor : term) listed.push_back(inputs.germs()[factor.germ].input);
  std::sort(listed.begin(), listed.end());
  listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
}

double share_of(double part, double variance) {
  return variance > 0 ? std::clamp(part / variance, 0.0, 1.0) : 0;
}

/// The variance of the terms that have only these germs, and of those that have any of them.
template <typename IsOwn>
SobolIndex variances_of(const Expansion& expansion, const IsOwn& is_own) {
  SobolIndex parts;
  for (std::size_t t = 1; t < expansion.basis.size(); ++t) {
    const Term term = expansion.basis[t];
    const double part = expansion.coefficients[t] * expansion.coefficients[t];
    if (std::any_of(term.begin(), term.end(), is_own)) parts.total += part;
    if (std::all_of(term.begin(), term.end(), is_own)) parts.first += part;
  }
  return parts;
}

}  // namespace

void SobolIndices::scale(double share) {
  for (double& index : first) index *= share;
  for (double& index : total) index *= share;
  for (SobolIndex& index : groups) index = {index.first * share, index.total * share};
}

SobolIndex group_index(const Expansion& expansion, const RandomInputs& inputs, std::size_t group) {
  const SobolIndex parts = variances_of(expansion, [&](Factor factor) {
    return std::ranges::count(inputs.groups()[group], inputs.germs()[factor.germ].input) > 0;
  });
  const double variance = expansion.variance();
  return {share_of(parts.first, variance), share_of(parts.total, variance)};
}

SobolIndices germ_indices(const Expansion& expansion, const RandomInputs& inputs) {
  SobolIndices indices{std::vector<double>(inputs.size()), std::vector<double>(inputs.size())};
  std::vector<std::size_t> listed;
  for (std::size_t t = 1; t < expansion.basis.size(); ++t) {
    const double part = expansion.coefficients[t] * expansion.coefficients[t];
    list_inputs(expansion.basis[t], inputs, listed);
    if (listed.size() == 1) indices.first[listed[0]] += part;
    for (const std::size_t input : listed) indices.total[input] += part;
  }
  const double variance = expansion.variance();
  for (double& index : indices.first) index = share_of(index, variance);
  for (double& index : indices.total) index = share_of(index, variance);
  for (std::size_t group = 0; group < inputs.groups().size(); ++group)
    indices.groups.push_back(group_index(expansion, inputs, group));
  return indices;
}

SobolIndex sobol_index(const Expansion& expansion, const RandomInputs& inputs, std::size_t input) {
  SobolIndex parts;
  if (inputs.is_correlated(input)) {
    parts = correlated_variances(expansion, inputs.cholesky(), input);
  } else {
    parts = variances_of(expansion,
                         [&](Factor factor) { return inputs.germs()[factor.germ].input == input; });
  }
  const double variance = expansion.variance();
  return {share_of(parts.first, variance), share_of(parts.total, variance)};
}

SobolIndices sobol_indices(const Expansion& expansion, const RandomInputs& inputs) {
  SobolIndices indices = germ_indices(expansion, inputs);
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    if (!inputs.is_correlated(input)) continue;
    const SobolIndex index = sobol_index(expansion, inputs, input);
    indices.first[input] = index.first;
    indices.total[input] = index.total;
  }
  return indices;
}

std::vector<Interaction> interactions(const Expansion& expansion, const RandomInputs& inputs) {
  std::map<std::pair<std::size_t, std::size_t>, double> parts;
  std::vector<std::size_t> listed;
  for (std::size_t t = 1; t < expansion.basis.size(); ++t) {
    list_inputs(expansion.basis[t], inputs, listed);
    if (listed.size() != 2 || expansion.coefficients[t] == 0) continue;
    if (inputs.is_correlated(listed[0]) || inputs.is_correlated(listed[1])) continue;
    parts[{listed[0], listed[1]}] += expansion.coefficients[t] * expansion.coefficients[t];
  }
  const double variance = expansion.variance();
  std::vector<Interaction> result;
  result.reserve(parts.size());
  for (const auto& [pair, part] : parts) {
    result.push_back({pair.first, pair.second, share_of(part, variance)});
  }
  std::stable_sort(result.begin(), result.end(),
                   [](const Interaction& x, const Interaction& y) { return x.index > y.index; });
  return result;
}

}  // namespace ballast::uq
