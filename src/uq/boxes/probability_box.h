#pragma once

#include <functional>
#include <vector>

#include "ballast/uq/chaos/sobol_indices.h"
#include "ballast/uq/range.h"

namespace ballast::uq {

/// The output's probability box, from an augmented expansion (Coppitters, section 4.2).
///
/// Fixing the epistemic germs leaves an ordinary expansion in the aleatory ones (equations 4.4 to
/// 4.7): one member of the box. Each bound is a search over the members, or the extreme of
/// RandomInputs::outer_samples. `inputs` must outlive it.
class ProbabilityBox {
 public:
  ProbabilityBox(const Expansion& augmented, const RandomInputs& inputs);

  /// The member with every range at its middle.
  Expansion central() const;

  Range mean() const;
  Range sd() const;
  Range mean_plus_sds(double sds) const;

  /// The imprecise Sobol' indices of one input (equations 4.8 and 4.9).
  Range sobol_first(std::size_t input) const;
  Range sobol_total(std::size_t input) const;
  /// The same for one of RandomInputs::groups.
  Range group_first(std::size_t group) const;
  Range group_total(std::size_t group) const;

  /// Each input's share in the variance of the mean, with every range taken as uniform: where
  /// better knowledge would narrow the box most (section A.6).
  SobolIndices epistemic_indices() const;

  /// The same for the variance of the sd (section 4.3.5.3). The sd is no polynomial, so these are
  /// sampled, to within about 0.01.
  SobolIndices epistemic_indices_of_sd() const;

  /// The variance of the mean itself.
  double variance_of_mean() const { return mean_.variance(); }

  /// Members whose envelope bounds the distribution function: those with the lowest and highest
  /// mean + k sd, for k from -3 to 3, and a spread of others for shapes that this misses.
  std::vector<Expansion> outer_members() const;

 private:
  using Measure = std::function<double(const Expansion&)>;

  /// One term of the augmented expansion: an epistemic part times an aleatory term.
  struct Part {
    double coefficient = 0;
    std::size_t aleatory_term = 0;
    std::vector<Factor> epistemic;  ///< Here `germ` is a position in `axes_`.
  };

  /// `unit` places each of `axes_` in its range. `member` has the basis of `aleatory_`.
  void condition(std::span<const double> unit, Expansion& member) const;
  /// A row of a matrix that has a column for each germ, along `axes_`.
  std::vector<double> along_axes(std::span<const double> by_germ) const;
  Expansion lowest(const Measure& measure) const;
  Range bounds(const Measure& measure) const;

  const RandomInputs* inputs_;
  std::vector<std::size_t> axes_;  ///< The epistemic germs that some term uses.
  std::size_t degrees_ = 0;
  std::vector<Part> parts_;
  Expansion aleatory_;
  Expansion mean_;  ///< The members' mean, as an expansion in the epistemic germs.
};

}  // namespace ballast::uq
