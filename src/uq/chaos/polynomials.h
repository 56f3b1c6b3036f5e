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

  /// Below kMaxDegree where the distribution allows no more: n distinct values allow n - 1.
  int max_degree() const { return static_cast<int>(a.size()); }

  /// Writes p[0](x), p[1](x), ... to `values`, whose size is at most max_degree() + 1.
  void evaluate(double x, std::span<double> values) const;
};

/// For the normal distribution.
Polynomials hermite(double mean, double sd);

/// For the beta distribution on [min, max]. With alpha = beta = 1 they are Legendre's.
Polynomials jacobi(double alpha, double beta, double min, double max);

/// For the gamma distribution.
Polynomials laguerre(double shape, double scale);

/// For the discrete distribution with these weights, which sum to 1, on these nodes: Stieltjes'
/// procedure, with full reorthogonalisation.
Polynomials stieltjes(std::span<const double> nodes, std::span<const double> weights,
                      int max_degree = kMaxDegree);

}  // namespace ballast::uq
