#include "ballast/platform/locks.h"

#include "ballast/platform/windows/win32.h"

namespace ballast::platform {
namespace {

/// Others can neither read nor write what is locked, so it is a byte far past the file's end.
bool lock_far_byte(int descriptor, DWORD flags) {
  OVERLAPPED place{};
  place.OffsetHigh = 1 << 30;
  return descriptor >= 0 &&
         ::LockFileEx(as_handle(descriptor), LOCKFILE_EXCLUSIVE_LOCK | flags, 0, 1, 0, &place);
}

}  // namespace

FileLock::FileLock(const std::filesystem::path& file, Open how) {
  open_error_ = with_patience([&] {
    descriptor_ = as_descriptor(open_shared(file, GENERIC_READ | GENERIC_WRITE,
                                            how == Open::existing ? OPEN_EXISTING : OPEN_ALWAYS,
                                            FILE_ATTRIBUTE_NORMAL));
    return descriptor_ >= 0;
  });
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) ::CloseHandle(as_handle(descriptor_));
}

FileLock::Result FileLock::try_lock() {
  if (lock_far_byte(descriptor_, LOCKFILE_FAIL_IMMEDIATELY)) return Result::locked;
  return descriptor_ >= 0 && ::GetLastError() == ERROR_LOCK_VIOLATION ? Result::busy
                                                                      : Result::unavailable;
}

void FileLock::lock() { lock_far_byte(descriptor_, 0); }

int test_locking(const std::filesystem::path& new_file) {
  const Handle file =
      open_shared(new_file, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, FILE_FLAG_DELETE_ON_CLOSE);
  if (!file || lock_far_byte(HandleToLong(file.get()), LOCKFILE_FAIL_IMMEDIATELY)) return 0;
  return errno_of(::GetLastError());
}

// Windows does not say who holds a lock.
std::vector<ProcessId> write_lock_holders(const std::vector<std::filesystem::path>& /*files*/) {
  return {};
}

}  // namespace ballast::platform
