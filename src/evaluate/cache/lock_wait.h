#pragma once

#include <filesystem>

#include "ballast/evaluate/stopwatch.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {

/// Waits for another program's lock on a cache, for as long as it takes, and warns if that is long.
class LockWait {
 public:
  /// `warn` may be empty.
  LockWait(std::filesystem::path file, Warn warn)
      : file_(std::move(file)), warn_(std::move(warn)) {}

  /// Sleeps for a moment after the lock was refused `refusals` times before. Returns false to give
  /// up: after an interruption, or where the file system has no locks.
  bool pause(int refusals) noexcept;

 private:
  std::filesystem::path file_;
  Warn warn_;
  Stopwatch clock_;
  bool said_ = false;
};

/// The errno with which the file system under `file` refuses all locks; 0 if it has them.
int lack_of_locks(const std::filesystem::path& file);

}  // namespace ballast::evaluate
