#pragma once

#include <filesystem>
#include <vector>

#include "ballast/platform/process_id.h"

namespace ballast::platform {

/// An open file that one holder at a time can lock. The system drops the lock when this object or
/// its process ends, however that happens.
class FileLock {
 public:
  enum class Open { existing, create_private, create_shared };
  FileLock(const std::filesystem::path& file, Open how);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// The errno with which the file could not be opened, or 0.
  int open_error() const { return open_error_; }

  enum class Result {
    locked,
    busy,         ///< another holder has it
    unavailable,  ///< the file is not open, or its file system has no locks
  };
  Result try_lock();
  /// Waits for the lock, if the file system has locks.
  void lock();

 private:
  int descriptor_ = -1;
  int open_error_ = 0;
};

/// Makes `new_file`, locks it as SQLite does, and removes it. Returns the errno with which the lock
/// was refused; 0 if it was given, or if the file could not be made.
int test_locking(const std::filesystem::path& new_file);

/// The other processes that have locked one of these files for writing.
std::vector<ProcessId> write_lock_holders(const std::vector<std::filesystem::path>& files);

}  // namespace ballast::platform
