#pragma once

#include <vector>

#include "ballast/uq/chaos/expansion.h"

namespace ballast::uq {

/// The share of the variance that two inputs cause together, beyond what each does alone.
struct Interaction {
  std::size_t a = 0;
  std::size_t b = 0;
  double index = 0;
};

struct SobolIndex {
  double first = 0;
  double total = 0;
};

/// By input. All are 0 where the output does not vary.
struct SobolIndices {
  std::vector<double> first;
  std::vector<double> total;
  std::vector<SobolIndex> groups;  ///< by RandomInputs::groups

  /// For indices of a part of the variance, which is this share of the whole.
  void scale(double share);
};

/// Var(E[Y | X_i]) / Var(Y) and E[Var(Y | all but X_i)] / Var(Y), exactly, from the coefficients.
///
/// For independent inputs these are Coppitters' equations 2.29 and 2.30. For correlated ones they
/// are the indices of Kucherenko, Tarantola and Annoni (2012): `first` includes what an input
/// tells of the others, `total` counts only what the others do not tell of it, and so `first` may
/// be the larger. The germs of one probability box count as one input.
SobolIndices sobol_indices(const Expansion& expansion, const RandomInputs& inputs);

/// The same for one input.
SobolIndex sobol_index(const Expansion& expansion, const RandomInputs& inputs, std::size_t input);

/// The same for one of RandomInputs::groups. `first` includes the interactions within the group.
SobolIndex group_index(const Expansion& expansion, const RandomInputs& inputs, std::size_t group);

/// The indices that treat each input's germs as its own, whether or not it is correlated.
SobolIndices germ_indices(const Expansion& expansion, const RandomInputs& inputs);

/// The second-order indices above 0 (equation 2.23), largest first. A correlated input has none.
std::vector<Interaction> interactions(const Expansion& expansion, const RandomInputs& inputs);

}  // namespace ballast::uq
