#pragma once

#include <vector>

#include "ballast/uq/marginal.h"
#include "ballast/uq/matrix.h"

namespace ballast::uq {

/// Spearman's rank correlation between two inputs, given by their positions.
struct Correlation {
  std::size_t a = 0;
  std::size_t b = 0;
  double rank = 0;
};

/// One of the independent variables that the inputs are made from, and that an expansion is in.
struct Germ {
  Distribution distribution;
  Polynomials polynomials;
  std::size_t input = 0;   ///< The input that it belongs to.
  bool epistemic = false;  ///< An interval, or a parameter of a probability box.
};

/// The same points in two coordinates, a row each.
struct Sample {
  Matrix germs;
  Matrix values;  ///< A column for each input: what the model is given.
};

/// The joint distribution of the uncertain inputs, as a function of independent germs.
///
/// Germ i belongs to input i, and for most inputs it is the input itself. Correlated inputs are
/// joined by a Gaussian copula, and their germs are standard normal. The ranges of probability
/// boxes follow as further, uniform germs (the augmented space of Coppitters, section 4.2).
class RandomInputs {
 public:
  RandomInputs() = default;

  /// Throws std::invalid_argument if the correlations contradict each other.
  explicit RandomInputs(std::vector<Marginal> marginals,
                        const std::vector<Correlation>& correlations = {});

  std::size_t size() const { return marginals_.size(); }
  const std::vector<Marginal>& marginals() const { return marginals_; }
  const std::vector<Germ>& germs() const { return germs_; }
  bool is_imprecise() const;
  bool is_correlated(std::size_t input) const { return correlated_[input]; }

  /// Sets of inputs, by position, that get Sobol' indices of their own. No input of a group may be
  /// correlated with one outside it.
  const std::vector<std::vector<std::size_t>>& groups() const { return groups_; }
  void add_group(std::vector<std::size_t> inputs) { groups_.push_back(std::move(inputs)); }

  /// Points of the unit cube, with a dimension for each germ. If there are any, the bounds of a
  /// probability box are taken over these alone, and not over all of its ranges.
  const Matrix& outer_samples() const { return outer_samples_; }
  void set_outer_samples(Matrix unit) { outer_samples_ = std::move(unit); }

  /// The number of linear terms: one for each germ, and for a choice one less than it has values.
  std::size_t linear_terms() const;

  /// Row i gives the normal score of input i in terms of the first size() germs.
  const Matrix& cholesky() const { return cholesky_; }

  /// Maps points of the unit cube, which has a dimension for each germ.
  Sample sample(const Matrix& unit) const;

  /// The germs behind given values of the inputs. No input may have ranges: its value does not
  /// tell which parameters it was drawn with.
  Matrix germs_of(const Matrix& values) const;

 private:
  std::vector<Marginal> marginals_;
  std::vector<Germ> germs_;
  std::vector<bool> correlated_;
  Matrix cholesky_;
  std::vector<std::vector<std::size_t>> groups_;
  Matrix outer_samples_;
};

}  // namespace ballast::uq
