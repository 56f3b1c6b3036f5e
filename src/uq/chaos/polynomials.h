#pragma once

#include <span>
#include <vector>

namespace ballast::uq {

/// The highest degree of any polynomial.
inline constexpr int kMaxDegree = 20;

/// The polynomials that are orthonormal under one distribution, by their three-term recurrence
///   b[k] p[k+1](t) = (t - a[k]) p[k](t) - b[k-1] p[k-1](t),   t = (x - centre) / scale.
/// Working in t makes them the same for an input of size 1e-18 and one of size 1e8.
struct Polynomials {
  double centre = 0;
  double scale = 1;
  std::vector<double> a;
  std::vector<double> b;
  /// Whether ln x takes the place of x in t.
  bool is_logarithmic = false;
  /// Set by `contrasts`, in place of the recurrence: the square root of each choice's probability.
  std::vector<double> root_weights;

  /// Below kMaxDegree where the distribution allows no more: n distinct values allow n - 1.
  int max_degree() const {
    return static_cast<int>(are_contrasts() ? root_weights.size() - 1 : a.size());
  }

  bool are_contrasts() const { return !root_weights.empty(); }
  /// What p[k] counts as in the order of a term, for k above 0.
  int order_of(int k) const { return are_contrasts() ? 1 : k; }

  /// Writes p[0](x), p[1](x), ... to `values`, whose size is at most max_degree() + 1.
  void evaluate(double x, std::span<double> values) const;
};

/// For the normal distribution.
Polynomials hermite(double mean, double sd);

/// For the beta distribution on [min, max]. With alpha = beta = 1 they are Legendre's.
Polynomials jacobi(double alpha, double beta, double min, double max);

/// For the gamma distribution.
Polynomials laguerre(double shape, double scale);

/// For a choice among 0, 1, ... with these probabilities, whose order means nothing. p[1] to
/// p[n - 1] span all functions of the choice that have a mean of 0, and each counts as linear. So
/// an expansion holds all of them or none, and is the same however the choices are numbered.
Polynomials contrasts(std::span<const double> probabilities);

/// For the discrete distribution with these weights, which sum to 1, on these nodes: Stieltjes'
/// procedure, with full reorthogonalisation.
Polynomials stieltjes(std::span<const double> nodes, std::span<const double> weights,
                      int max_degree = kMaxDegree);

}  // namespace ballast::uq
