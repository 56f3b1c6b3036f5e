#pragma once

#include <span>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/adapters/outputs/output_set.h"

namespace ballast::adapters {

/// The structures of a chain's stages and of its own outputs, as one.
struct ChainStructure {
  struct Stage {
    const study::Study* study = nullptr;
    const Adapter* model = nullptr;
  };
  /// Where a value is in the outcomes of the stages.
  struct Place {
    std::size_t stage = 0;
    std::size_t value = 0;
  };

  ChainStructure() = default;
  /// The sources of `outputs` are the outputs of the stages in turn.
  ChainStructure(std::size_t variables, std::span<const Stage> stages, const OutputSet& outputs);

  evaluate::Structure whole;
  std::vector<Place> further;  ///< the values of `whole` after those of `outputs`
};

}  // namespace ballast::adapters
