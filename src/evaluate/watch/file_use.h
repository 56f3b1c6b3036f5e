#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "ballast/evaluate/files/file_scope.h"
#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

/// All that one run did with one file or folder.
struct FileUse {
  std::set<std::string> names;  ///< by which the run knew it
  platform::FileStamp before;   ///< as the run first found it
  bool reads = false;
  bool executes = false;
  bool lists = false;
  bool lists_for_imports = false;  ///< see WatchEvent::Kind::import_list
  bool lists_for_names = false;    ///< see WatchEvent::Kind::name_search
  bool writes = false;             ///< or makes or removes it
  bool overwrites = false;         ///< writes, and not only at its end
  bool inherits = false;           ///< read bytes that were there before the run
  bool missed = false;             ///< found it missing before writing it
  std::uint64_t first_ns = 0;
  std::uint64_t first_write_ns = 0;
};

/// By the path with every link followed.
using FileUses = std::map<std::string, FileUse>;

/// Sums up a watch log, without the files that `scope` leaves out. It looks at the disk to tell
/// whether a file that was open for writing was indeed written.
FileUses file_uses(const WatchLog& log, const FileScope& scope);

}  // namespace ballast::evaluate
