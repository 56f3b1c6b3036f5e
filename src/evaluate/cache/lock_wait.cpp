#include "ballast/evaluate/cache/lock_wait.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/locks.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"

namespace ballast::evaluate {
namespace {

/// Studies that share a cache lock it for far less. Until then even Ctrl-C waits, so that a run
/// which has just finished is not lost.
constexpr double kQuietWaitSeconds = 2;

/// Such as "sqlite3 (process 812)". SQLite locks the file itself, or the index of its log.
std::string lock_holder(const std::filesystem::path& file) {
  for (const platform::ProcessId process :
       platform::write_lock_holders({file, file.generic_string() + "-shm"})) {
    const std::string name = platform::process_name(process);
    if (!name.empty()) return fmt::format("{} (process {})", name, process);
  }
  return "another program";
}

}  // namespace

bool LockWait::pause(int refusals) noexcept try {
  if (refusals == 0) clock_ = {};
  if (clock_.seconds() < kQuietWaitSeconds) {
    said_ = false;
  } else if (interrupted()) {
    return false;
  } else if (!said_) {
    if (lack_of_locks(file_) != 0) return false;
    said_ = true;
    if (warn_) {
      warn_(
          fmt::format("waiting for the cache {}, which {} has locked. Close that program, or "
                      "press Ctrl-C and name another cache with --cache",
                      file_.generic_string(), lock_holder(file_)));
    }
  }
  constexpr int kLongestPauseMs = 50;
  platform::sleep_ms(std::min(1 + refusals, kLongestPauseMs));
  return true;
} catch (const std::exception&) {
  return false;  // Nothing may be thrown through SQLite.
}

int lack_of_locks(const std::filesystem::path& file) {
  // Closing the cache itself would drop the locks that this process has on it.
  return platform::test_locking(file.generic_string() + "-lock-" + random_name());
}

}  // namespace ballast::evaluate
