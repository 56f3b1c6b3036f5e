#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ballast/evaluate/cache/digest.h"

namespace ballast::evaluate {

/// One row of the cache.
struct CacheEntry {
  enum class Kind {
    run,       ///< a simulator's run: a Recording
    group,     ///< the outputs of a built-in model at the samples of one design
    columns,   ///< the CSV header of runs' rows, for export
    manifest,  ///< what runs depend on beside their keys: a Manifest
    note,      ///< what one invocation learned for later ones
    passed,    ///< a file or folder that a stage of a chain passed on
  };
  Digest key;
  Kind kind = Kind::run;
  std::size_t runs = 1;
  std::size_t failed = 0;
  double seconds = 0;  ///< what the runs cost
  std::string payload;
};

/// A run's entries are found by this many bytes of its key. The rest tell apart those that were
/// made with different files, so that going back to an earlier model hits again.
constexpr std::size_t kRunKeyBytes = 12;

/// Every stored entry starts with this.
constexpr std::string_view kEntryMark = "\xBA\x11\xA5\x71";

/// The entry as it is stored: compressed, with its key and a checksum. It needs nothing around it,
/// so damage is noticed, and whole entries can be recovered from a damaged file.
std::string seal(const CacheEntry& entry);

/// The entry at the start of `bytes`, if it is whole.
std::optional<CacheEntry> unseal(std::string_view bytes);

}  // namespace ballast::evaluate
