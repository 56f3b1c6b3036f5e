#pragma once

// A simulator's runs in the cache: which of them are still valid, and how a new one is kept.

#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/simulator/model_state.h"
#include "ballast/evaluate/simulator/run_result.h"

namespace ballast::evaluate {

/// The best that the cache has for a point.
struct CachedRun {
  /// From best to worst.
  enum class Standing {
    valid,
    doubtful,  ///< something has changed that is probably harmless; see `settle_doubt`
    stale,
  };
  Standing standing = Standing::valid;
  RunResult result;
  std::vector<Change> changes;
};

/// Nothing if no run of this key can serve the study's outputs and settings. Among runs of equal
/// standing a success comes first, and then the oldest that is valid or the newest that is not.
std::optional<CachedRun> look_up(ModelState& state, const Point& point, const Digest& key);

/// Returns whether a doubtful run is still valid, by comparing it with a fresh run of its point.
/// The answer also applies to every run that the same changes put in doubt.
bool settle_doubt(ModelState& state, const CachedRun& cached, const RunResult& fresh);

/// The entry for a run that has just been made.
CacheEntry entry_of(ModelState& state, const Point& point, const Digest& key, RunResult& result);

}  // namespace ballast::evaluate
