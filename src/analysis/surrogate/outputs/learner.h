#pragma once

#include <optional>

#include "ballast/analysis/surrogate/outputs/emulator.h"
#include "ballast/evaluate/cache/packing.h"

namespace ballast::analysis {

/// At most `most` of `count` runs, in order: the latest, which tend to lie near a front, and an
/// even choice of the others.
std::vector<std::size_t> latest_and_spread(std::size_t count, std::size_t most);

/// Fits the kernel of one value of a model, round after round.
class Learner {
 public:
  /// With `needs_tails`, a probability or a quantile of the value itself is wanted.
  Learner(std::size_t value, optimize::Domain domain, bool needs_tails)
      : value_(value), domain_(std::move(domain)), needs_tails_(needs_tails) {}

  /// Each round continues from the last one's kernel.
  void train(optimize::Observations observations);
  /// With less effort, for a value that is learned only once.
  void train_quickly(optimize::Observations observations);
  /// From the runs that it was last trained on. `points` must outlive the result.
  Emulator emulate(optimize::Observations observations, const DrawPoints& points) const;

  /// All that `emulate` needs.
  void pack(evaluate::Packer& fields) const;
  void unpack(evaluate::Unpacker& fields);

 private:
  optimize::Kernel untrained_kernel(bool has_floor) const;
  /// Sets the observations' floor, or else returns the atoms that are to be imputed.
  uq::Atoms find_bounds(optimize::Observations& observations) const;
  /// Returns the runs as the kernel is to see them.
  optimize::Observations train_on_bounds(optimize::Observations observations);
  void impute(optimize::Observations& observations, const uq::Atoms& atoms) const;

  std::size_t value_;
  optimize::Domain domain_;
  bool needs_tails_;
  std::optional<optimize::Kernel> kernel_;
  std::size_t runs_at_restart_ = 0;
  /// For the runs that are not censored, if those are imputed.
  std::optional<optimize::Kernel> uncensored_kernel_;
};

}  // namespace ballast::analysis
