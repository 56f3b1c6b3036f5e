#pragma once

#include <array>
#include <vector>

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/gaussian_process/input_warping.h"

namespace ballast::optimize {

/// The highest degree of a term of a process's expansion.
inline constexpr std::size_t kProcessDegree = 6;

/// What a process is a function of.
struct Domain {
  /// For each feature of a design: whether it is a label, of which only equality counts. Other
  /// features run from 0 to 1.
  std::vector<bool> labels;
  /// For each uncertain input, the highest degree of its orthonormal polynomials.
  std::vector<std::size_t> degrees;
  /// Whether the output may be warped.
  bool warped = true;
};

/// A product of orthonormal polynomials: its inputs in rising order, each as often as its degree.
using Monomial = std::vector<std::size_t>;

/// Linear functions of an expansion's coefficients, a row each. A run is one, whose loads are the
/// values of the terms; so is a mean, whose load is 1 on the constant term.
struct Probes {
  Dense sites;  ///< the features of a design
  Dense loads;  ///< by term
};

/// The prior of an expansion whose coefficients are independent Gaussian processes over designs.
///
/// Terms fall into three groups: the constant, the linear ones and the rest. Each group has its own
/// covariance over designs, a constant plus Matérn 5/2, 3/2 and 1/2 with a length for each
/// coordinate of the SiteMap. A term's variance is a product over its inputs, so a few numbers for
/// each input rank all terms, and only the leading ones are kept.
///
/// The coefficients of the constant and linear terms also have a straight-line trend, with a
/// variance for each feature: a price times a size is then one number to learn.
class Kernel {
 public:
  static constexpr std::size_t kGroups = 3;

  /// Starts from the centre of the hyperprior.
  explicit Kernel(Domain domain);

  /// Every setting, in standard deviations of its normal hyperprior from the centre.
  const std::vector<double>& settings() const { return settings_.scores; }
  void set(std::vector<double> settings);

  /// Keeps the constant, every linear term, and up to `most` others of the largest variance.
  void choose_terms(std::size_t most);
  /// By rising degree.
  const std::vector<Monomial>& terms() const { return terms_; }
  /// The terms' values. `polynomials` has degrees 1 to kProcessDegree of each input in turn.
  Dense term_values(const Dense& polynomials) const;

  /// The variance of a run that no term explains.
  double noise() const;
  /// Of the output's Warp.
  double power() const;

  Dense covariance(const Probes& a, const Probes& b, Part part = Part::all) const;
  std::vector<double> variances(const Probes& probes) const;
  /// For each site and term, the covariance of that coefficient with the sum of all `probes`.
  Dense coefficient_covariance(const Dense& sites, const Probes& probes) const;

  /// The covariance of runs with each other, with the parts that its gradient needs again.
  struct Gram {
    Dense matrix;  ///< the lower triangle, without noise
    Dense places;
    std::array<Dense, kGroups> of_terms;
    std::array<Dense, kGroups> distances;
    std::array<Dense, kGroups> decays;  ///< exp(-distance)
  };
  Gram gram(const Probes& runs) const;

  /// The gradient in `settings` of a function whose derivatives are `by_entry` in the entries of
  /// the symmetric Gram matrix, of which the lower triangle is read, `by_noise` and `by_power`.
  std::vector<double> gradient(const Probes& runs, const Gram& gram, const Dense& by_entry,
                               double by_noise, double by_power) const;

 private:
  /// The logarithms of what shapes a group's covariance over designs.
  struct Group {
    Linear constant;
    Linear rough;
    Linear jagged;
    std::vector<Linear> lengths;
    std::size_t first_term = 0;
    std::size_t terms = 0;
  };
  struct Input {
    Linear linear;
    Linear interaction;
    Linear curvature;
  };

  Linear log_variance(const Monomial& term) const;

  /// For each linear or constant term in turn, its load times 1 and times each ordered feature.
  Dense trend_loads(const Probes& probes) const;
  Dense weighted_trends(Dense loads) const;
  void add_trend_gradient(const Probes& runs, const Dense& by_entry,
                          std::vector<double>& gradient) const;
  struct Profile;
  Profile profile_of(const Group& group) const;
  /// These two take places.
  Dense distances(const Group& group, const Dense& a, const Dense& b, Part part) const;
  Dense over_designs(const Group& group, const Dense& a, const Dense& b) const;
  Dense weighted(const Group& group, View loads) const;
  void add_group_gradient(std::size_t g, const Probes& runs, const Gram& gram,
                          const Dense& by_entry, Dense& by_place,
                          std::vector<double>& gradient) const;

  Domain domain_;
  Settings settings_;
  SiteMap map_;
  Linear noise_;
  Linear power_;
  std::array<Group, kGroups> groups_;
  std::vector<Input> inputs_;
  std::array<Linear, kProcessDegree + 1> degrees_;
  std::vector<Monomial> terms_;
  std::vector<Linear> log_variances_;  ///< by term
  std::vector<double> variances_;
  std::vector<Linear> log_trends_;  ///< the variances of what `trend_loads` multiply
  std::vector<double> trends_;
};

}  // namespace ballast::optimize
