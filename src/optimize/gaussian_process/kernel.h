#pragma once

#include <array>
#include <vector>

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/gaussian_process/input_warping.h"

namespace ballast::optimize {

/// The highest degree of a term of a Gaussian process's expansion. Chosen, not derived.
inline constexpr std::size_t kProcessDegree = 6;

/// What a Gaussian process is a function of.
struct Domain {
  /// For each feature of a design: whether it is categorical, so that only equality counts. Other
  /// features run from 0 to 1.
  std::vector<bool> labels;
  /// For each uncertain input, the highest degree of its orthonormal polynomials.
  std::vector<std::size_t> degrees;
  /// Whether the output's Box-Cox power is fitted. Otherwise it is 1.
  bool warped = true;
  /// For each input, whether it is a further contrast of the same choice as the input before it.
  /// Those share their hyperparameters, and no term has two of them. It may be empty if none is.
  std::vector<bool> continues_choice;
  /// For each feature, whether the output is known not to depend on it. It may be empty if none is.
  /// An input with that property has the degree 0.
  std::vector<bool> ignored;
  /// Whether the output sits on a floor in some runs. Its power is then positive; see Warp.
  bool has_floor = false;

  /// The first input of the same choice, or else the input itself.
  std::size_t source_of(std::size_t input) const {
    while (input < continues_choice.size() && continues_choice[input]) --input;
    return input;
  }
};

/// A product of orthonormal polynomials: its inputs in rising order, each as often as its degree.
using Monomial = std::vector<std::size_t>;

/// Linear functionals of an expansion, a row each: weighted sums of its coefficients at one design.
/// A run is one, whose weights are the values of the terms. The mean is another, with a weight of 1
/// on the constant term.
struct Functionals {
  Dense sites;  ///< the features of the design
  Dense loads;  ///< the weights, by term
};
using Probes = Functionals;  ///< its name in version 0.1

/// The prior covariance of an expansion whose coefficients are independent Gaussian processes over
/// designs. docs/surrogate.md has the equations, and prior.cpp the priors of the hyperparameters.
///
/// Terms fall into three groups: the constant, the linear ones and the rest. Each group has its own
/// covariance over designs: a constant plus Matérn 5/2, 3/2 and 1/2, with a length scale for each
/// coordinate of the InputWarping. A term's variance is a product over its inputs, so a few numbers
/// for each input rank all terms, and only the leading ones are kept.
///
/// The coefficients of the constant and linear terms also have a linear trend, with a variance for
/// each feature. A price times a size is then a single unknown slope.
class Kernel {
 public:
  static constexpr std::size_t kGroups = 3;

  /// Every hyperparameter starts at its prior mean.
  explicit Kernel(Domain domain);

  const Domain& domain() const { return domain_; }

  /// As standard scores; see Hyperparameters.
  const std::vector<double>& hyperparameters() const { return hyperparameters_.scores; }
  void set_hyperparameters(std::vector<double> scores);

  /// Keeps the constant, every linear term, and up to `most` others of the largest variance.
  void choose_terms(std::size_t most);
  /// Takes the terms of another kernel of the same domain.
  void set_terms(std::vector<Monomial> terms);
  /// By rising degree.
  const std::vector<Monomial>& terms() const { return terms_; }
  /// The terms' values. `polynomials` has degrees 1 to kProcessDegree of each input in turn.
  Dense term_values(const Dense& polynomials) const;

  /// The variance of a run that no term explains, on the scale of `covariance`.
  double noise() const;
  /// How fast the logarithm of that variance grows with a run's remoteness; see Observations.
  double noise_growth() const;
  /// The Box-Cox power of the output's Warp.
  double power() const;

  Dense covariance(const Functionals& a, const Functionals& b, Part part = Part::all) const;
  std::vector<double> variances(const Functionals& functionals) const;
  /// For each site and term, the covariance of that coefficient with the sum of all `functionals`.
  Dense coefficient_covariance(const Dense& sites, const Functionals& functionals) const;

  /// The covariance of runs with each other, with the parts that its gradient needs again.
  struct Gram {
    Dense matrix;                         ///< the lower triangle, without noise
    Dense places;                         ///< the sites after input warping
    std::array<Dense, kGroups> of_terms;  ///< the sum over terms of variance × load × load
    std::array<Dense, kGroups> distances;
    std::array<Dense, kGroups> decays;  ///< exp(-distance)
  };
  Gram gram(const Functionals& runs) const;

  /// The chain rule: a function's gradient in the hyperparameters, from its derivatives in the
  /// entries of the Gram matrix (the lower triangle is read), in the noise and in the power.
  std::vector<double> gradient(const Functionals& runs, const Gram& gram, const Dense& d_entry,
                               double d_noise, double d_power) const;
  /// Adds the part that comes from a derivative in `noise_growth`.
  void add_growth_gradient(double d_growth, std::vector<double>& gradient) const;

  // The names of version 0.1.
  const std::vector<double>& settings() const { return hyperparameters(); }
  void set(std::vector<double> scores) { set_hyperparameters(std::move(scores)); }

 private:
  /// The log variances and log length scales of a group's covariance over designs.
  struct Group {
    Linear constant;
    Linear matern32;
    Linear matern12;
    std::vector<Linear> lengths;
    std::size_t first_term = 0;
    std::size_t terms = 0;
  };
  /// What an input adds to the log variance of a term that contains it.
  struct Input {
    Linear linear;       ///< in its linear term
    Linear interaction;  ///< for its first degree in any other term
    Linear curvature;    ///< for each further degree
  };

  void require_shape(const Functionals& functionals) const;
  Linear log_variance(const Monomial& term) const;

  /// For each linear or constant term in turn, its load times 1 and times each ordered feature.
  Dense trend_loads(const Functionals& functionals) const;
  Dense weighted_trends(Dense loads) const;
  void add_trend_gradient(const Functionals& runs, const Dense& d_entry,
                          std::vector<double>& gradient) const;
  struct MaternSum;
  MaternSum matern_sum(const Group& group) const;
  /// These two take warped sites.
  Dense squared_distances(const Group& group, const Dense& a, const Dense& b, Part part) const;
  Dense over_designs(const Group& group, const Dense& a, const Dense& b) const;
  Dense weighted(const Group& group, View loads) const;
  void add_group_gradient(std::size_t g, const Functionals& runs, const Gram& gram,
                          const Dense& d_entry, Dense& d_position,
                          std::vector<double>& gradient) const;

  Domain domain_;
  Hyperparameters hyperparameters_;
  InputWarping input_warping_;
  Linear noise_;
  Linear power_;
  Linear noise_growth_;
  std::array<Group, kGroups> groups_;
  std::vector<Input> inputs_;
  std::array<Linear, kProcessDegree + 1> degrees_;  ///< what each degree adds to a log variance
  std::vector<Monomial> terms_;
  std::vector<Linear> log_variances_;  ///< by term
  std::vector<double> variances_;
  std::vector<Linear> log_trends_;  ///< the variances of what `trend_loads` multiply
  std::vector<double> trends_;
};

}  // namespace ballast::optimize
