#include "ballast/platform/file_stamp.h"

#include <algorithm>

#include "ballast/platform/files.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {
namespace {

/// Windows counts ticks of 100 ns from 1601.
std::uint64_t nanoseconds_since_1970(std::int64_t ticks) {
  constexpr std::int64_t kTicksTo1970 = 116'444'736'000'000'000;
  return 100 * static_cast<std::uint64_t>(std::max<std::int64_t>(0, ticks - kTicksTo1970));
}

std::uint64_t joined(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

}  // namespace

FileStamp stamp_of(const std::string& path) {
  const Handle file = open_shared(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING);
  if (!file) return {};
  BY_HANDLE_FILE_INFORMATION facts{};
  FILE_BASIC_INFO times{};
  if (::GetFileType(file.get()) != FILE_TYPE_DISK ||
      !::GetFileInformationByHandle(file.get(), &facts) ||
      !::GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times))
    return {FileStamp::Type::other};
  const std::uint64_t modified_ns = nanoseconds_since_1970(times.LastWriteTime.QuadPart);
  // FAT keeps no time of change.
  const std::uint64_t changed_ns = nanoseconds_since_1970(times.ChangeTime.QuadPart);
  return {(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileStamp::Type::folder
                                                                   : FileStamp::Type::file,
          joined(facts.nFileSizeHigh, facts.nFileSizeLow), modified_ns,
          changed_ns != 0 ? changed_ns : modified_ns,
          joined(facts.nFileIndexHigh, facts.nFileIndexLow)};
}

std::optional<FileStamp> stamp_unless_link(const std::string& path) {
  return is_link(path) ? std::nullopt : std::optional(stamp_of(path));
}

std::uint64_t wall_clock_ns() {
  FILETIME now{};
  ::GetSystemTimePreciseAsFileTime(&now);
  return nanoseconds_since_1970(
      static_cast<std::int64_t>(joined(now.dwHighDateTime, now.dwLowDateTime)));
}

}  // namespace ballast::platform
