#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

/// A file of the zip archive that `bytes` hold; nothing if it has none of that name. Throws
/// InputError, naming `file`, if the archive is damaged or the file unpacks to over 1 GB.
std::optional<std::string> unzip(std::string_view bytes, const std::string& name,
                                 const std::string& file);

struct ArchiveEntry {
  std::string name;
  std::uint64_t size = 0;  ///< unpacked; no more than this is ever read
};
/// These throw as `unzip` does.
std::vector<ArchiveEntry> list_archive(std::string_view bytes, const std::string& file);
void unzip_each(
    std::string_view bytes, const std::string& file,
    const std::function<void(const std::string& name, const std::string& content)>& take);

/// A zip archive that is written again with some of its files replaced.
class Archive {
 public:
  /// Throws as `unzip` does.
  Archive(std::string_view bytes, const std::string& file);

  /// `contents` are by name in lower case. They are stored as they are and the rest is not
  /// unpacked, so the bytes depend neither on the clock nor on zlib's version.
  std::string with(const std::map<std::string, std::string>& contents) const;

 private:
  struct Entry {
    std::string name;
    std::string packed;
    int method = 0;
    unsigned long size = 0;
    unsigned long checksum = 0;
    unsigned long date = 0;
  };
  std::vector<Entry> entries_;
};

}  // namespace ballast::text
