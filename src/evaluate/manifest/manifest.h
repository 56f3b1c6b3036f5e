#pragma once

// What a run depends on beside its key. As in ccache, it is checked before each hit.

#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

/// One thing about the machine, as it was when a run was made.
struct Dependency {
  /// These numbers are stored. What `value` holds is said for each.
  enum class Kind {
    file,             ///< the digest of its bytes
    absent,           ///< nothing: the run looked for it, and it was missing
    folder,           ///< nothing: the run asked only whether it is there
    listing,          ///< the names in a folder, with slashes between them
    modules,          ///< the same, of a folder that only Python's imports searched
    program,          ///< the path at which PATH has it
    search_variable,  ///< the digest of a setting that says where files are found
    variable,         ///< the digest of any other that a script mentions
  };
  Kind kind = Kind::file;
  std::string name;  ///< an absolute path, or the name of a program or a variable
  std::string value;
  /// Whether a change is a miss. If not, one run is made again to find out whether it matters.
  bool is_strict = false;
  /// While a file has this stamp it need not be read. It is no part of a manifest's key.
  platform::FileStamp stamp;

  bool is_of_path() const { return kind < Kind::program; }
};

struct Manifest {
  std::string study_folder;  ///< where the study was, so that it can be followed when it moves
  std::vector<Dependency> dependencies;
};

/// Its key in the cache. Runs that depend on the same things share one.
Digest manifest_key(const Manifest& manifest);

std::string pack(const Manifest& manifest);
/// Throws std::out_of_range if it is cut short.
Manifest unpack_manifest(std::string_view payload);

}  // namespace ballast::evaluate
