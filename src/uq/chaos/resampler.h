#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "ballast/uq/chaos/expansion.h"

namespace ballast::uq {

/// Draws from expansions, always at the same Sobol' points of their germs, so that two expansions
/// can be compared draw by draw. It may be used from several threads.
class Resampler {
 public:
  Resampler(RandomInputs inputs, std::uint64_t seed) : inputs_(std::move(inputs)), seed_(seed) {}

  const RandomInputs& inputs() const { return inputs_; }

  /// The first `count` draws of each expansion.
  std::vector<std::vector<double>> draw(std::span<const Expansion> expansions,
                                        std::size_t count) const;

  /// The germs of one draw.
  std::span<const double> point(std::size_t draw) const;

 private:
  const Matrix& block(std::size_t index) const;

  RandomInputs inputs_;
  std::uint64_t seed_;
  mutable std::mutex mutex_;
  mutable std::deque<Matrix> blocks_;
};

}  // namespace ballast::uq
