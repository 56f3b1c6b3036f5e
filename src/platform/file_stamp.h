#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace ballast::platform {

/// What the file system says of a path, links followed. Any write to a file changes it.
struct FileStamp {
  enum class Type { absent, file, folder, other };
  Type type = Type::absent;
  std::uint64_t size = 0;
  std::uint64_t modified_ns = 0;
  std::uint64_t changed_ns = 0;  ///< which no program can set back
  std::uint64_t inode = 0;

  bool exists() const { return type != Type::absent; }
  bool is_file() const { return type == Type::file; }
  bool is_folder() const { return type == Type::folder; }
  /// By what two machines that share the file agree on.
  bool looks_like(const FileStamp& other) const {
    return type == other.type && size == other.size && modified_ns == other.modified_ns;
  }
  bool operator==(const FileStamp&) const = default;
};

FileStamp stamp_of(const std::string& path);
/// Nothing if the path is a link.
std::optional<FileStamp> stamp_unless_link(const std::string& path);

/// The time since 1970, by the clock that files are stamped with.
std::uint64_t wall_clock_ns();

}  // namespace ballast::platform
