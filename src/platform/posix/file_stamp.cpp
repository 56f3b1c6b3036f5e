#include "ballast/platform/file_stamp.h"

#include <sys/stat.h>

#include <ctime>

namespace ballast::platform {
namespace {

std::uint64_t nanoseconds_of(const timespec& time) {
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 +
         static_cast<std::uint64_t>(time.tv_nsec);
}

FileStamp stamp_from(const struct stat& status) {
  return {S_ISREG(status.st_mode)   ? FileStamp::Type::file
          : S_ISDIR(status.st_mode) ? FileStamp::Type::folder
                                    : FileStamp::Type::other,
          static_cast<std::uint64_t>(status.st_size), nanoseconds_of(status.st_mtim),
          nanoseconds_of(status.st_ctim), status.st_ino};
}

}  // namespace

FileStamp stamp_of(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 ? stamp_from(status) : FileStamp{};
}

std::optional<FileStamp> stamp_unless_link(const std::string& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0) return FileStamp{};
  return S_ISLNK(status.st_mode) ? std::nullopt : std::optional(stamp_from(status));
}

std::uint64_t wall_clock_ns() {
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME, &now);
  return nanoseconds_of(now);
}

}  // namespace ballast::platform
