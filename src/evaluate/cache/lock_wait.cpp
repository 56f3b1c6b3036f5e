#include "ballast/evaluate/cache/lock_wait.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// Studies that share a cache lock it for far less. Until then even Ctrl-C waits, so that a run
/// which has just finished is not lost.
constexpr double kQuietWaitSeconds = 2;

/// "sqlite3 (process 812)", from lines of /proc/locks like "1: POSIX ADVISORY WRITE 812 fe:00:53".
std::string lock_holder(const std::filesystem::path& file) {
  std::ifstream locks("/proc/locks");
  for (std::string line; std::getline(locks, line);) {
    const std::vector<std::string_view> fields = text::words(line);
    if (fields.size() < 6 || fields[3] != "WRITE" || fields[4] == std::to_string(::getpid()))
      continue;
    for (const char* part : {"", "-shm"}) {
      struct stat status {};
      if (::stat((file.native() + part).c_str(), &status) != 0 ||
          !fields[5].ends_with(fmt::format(":{}", status.st_ino))) {
        continue;
      }
      const std::string name = text::read_start(fmt::format("/proc/{}/comm", fields[4]));
      if (!name.empty()) return fmt::format("{} (process {})", text::trim(name), fields[4]);
    }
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
                      file_.string(), lock_holder(file_)));
    }
  }
  constexpr int kLongestPauseMs = 50;
  ::usleep(1000 * static_cast<useconds_t>(std::min(1 + refusals, kLongestPauseMs)));
  return true;
} catch (const std::exception&) {
  return false;  // Nothing may be thrown through SQLite.
}

int lack_of_locks(const std::filesystem::path& file) {
  // Closing the cache itself would drop the locks that this process has on it.
  const std::string trial = file.native() + "-lock-" + random_name();
  const int descriptor = ::open(trial.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor < 0) return 0;
  struct flock whole {};
  whole.l_type = F_WRLCK;
  const int error = ::fcntl(descriptor, F_SETLK, &whole) == 0 ? 0 : errno;
  ::close(descriptor);
  ::unlink(trial.c_str());
  return error;
}

}  // namespace ballast::evaluate
