#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace ballast::evaluate {

struct StageTally {
  std::string name;
  std::size_t executed = 0;
  std::size_t cached = 0;
  std::size_t failed = 0;
};

/// The runs of one invocation so far. A run is counted only once it is in the cache.
struct Tally {
  std::size_t executed = 0;
  std::size_t cached = 0;
  std::size_t failed = 0;  ///< among the executed and the cached
  /// Called after each change, and now and then while runs are in flight.
  std::function<void()> changed = [] {};
  std::size_t cached_failures = 0;  ///< of a simulator, which might succeed if they were made again
  std::size_t cached_in_first_format = 0;  ///< by the first release
  std::vector<StageTally> stages;          ///< of a chain, whose runs are those of all its stages

  void count(std::size_t runs, std::size_t failures, bool from_cache) {
    (from_cache ? cached : executed) += runs;
    failed += failures;
    changed();
  }
};

}  // namespace ballast::evaluate
