#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/cache/digest.h"

namespace ballast::evaluate {

/// A file outside their folders that runs write.
struct WrittenFile {
  /// Whether keys pretend that it is still as it was before the first run, so that a log in a
  /// linked folder does not change them.
  bool is_frozen = false;
  std::optional<Digest> original;  ///< of its bytes then, if a key held them
  /// Runs read it and change it, but one that was made twice gave the same numbers.
  bool is_tolerated = false;

  struct Author {
    Digest point;
    Digest values;
    bool operator==(const Author&) const = default;
  };
  std::vector<Author> authors;  ///< the latest few runs that wrote it anew
};

/// What earlier invocations have learned of a study's files. It is a note in the cache, so it moves
/// with the study. Paths are as FileScope shows them.
struct StudyMemory {
  /// The files in keys and the templates, as they were when runs were last made. They serve only
  /// to name the one that has changed.
  std::map<std::string, Digest> inputs;
  std::map<std::string, WrittenFile> written;
  /// The manifest that stands in for those which runs of format 1 lack; all zero until one hits.
  Digest baseline;
  /// A point of the latest study that made runs, by which `check` can test the cache.
  std::vector<double> sample;
};

std::string pack(const StudyMemory& memory);
/// Empty for a note of another kind.
StudyMemory unpack_memory(std::string_view payload);

}  // namespace ballast::evaluate
