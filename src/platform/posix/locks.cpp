#include "ballast/platform/locks.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "ballast/platform/file_stamp.h"

namespace ballast::platform {

FileLock::FileLock(const std::filesystem::path& file, Open how)
    : descriptor_(::open(file.c_str(), O_RDWR | O_CLOEXEC | (how == Open::existing ? 0 : O_CREAT),
                         how == Open::create_shared ? 0666 : 0600)),
      open_error_(descriptor_ < 0 ? errno : 0) {}

FileLock::~FileLock() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

FileLock::Result FileLock::try_lock() {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return Result::locked;
  return errno == EWOULDBLOCK ? Result::busy : Result::unavailable;
}

void FileLock::lock() { ::flock(descriptor_, LOCK_EX); }

int test_locking(const std::filesystem::path& new_file) {
  const int descriptor = ::open(new_file.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor < 0) return 0;
  struct flock whole {};
  whole.l_type = F_WRLCK;
  const int error = ::fcntl(descriptor, F_SETLK, &whole) == 0 ? 0 : errno;
  ::close(descriptor);
  ::unlink(new_file.c_str());
  return error;
}

std::vector<ProcessId> write_lock_holders(const std::vector<std::filesystem::path>& files) {
  std::vector<ProcessId> holders;
  std::ifstream locks("/proc/locks");
  // A line reads "1: POSIX ADVISORY WRITE 812 fe:00:53": the process, then the device and inode.
  for (std::string line; std::getline(locks, line);) {
    std::istringstream fields(line);
    std::string skipped, mode, place;
    ProcessId process = -1;
    fields >> skipped >> skipped >> skipped >> mode >> process >> place;
    if (!fields || mode != "WRITE" || process == ::getpid()) continue;
    const auto is_locked = [&](const std::filesystem::path& file) {
      const FileStamp stamp = stamp_of(file);
      return stamp.exists() && place.ends_with(":" + std::to_string(stamp.inode));
    };
    if (std::any_of(files.begin(), files.end(), is_locked)) holders.push_back(process);
  }
  return holders;
}

}  // namespace ballast::platform
