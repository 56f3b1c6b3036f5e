#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

using PathTest = std::function<bool(const std::string&)>;

/// The files and folders under `folder`, relative to it and sorted. Ballast's own folders, version
/// control and Python's caches are left out: they change without changing a simulator. So is what
/// `leaves_out` says, and a folder of results counts as empty.
std::vector<std::filesystem::path> contents_of_folder(const std::filesystem::path& folder,
                                                      const PathTest& leaves_out = {});

/// Throws the InputError for a file of the model that changed during the study.
[[noreturn]] void fail_for_changed_file(const std::string& file);

/// Hashes each of a simulator's files once, and notices if one changes afterwards.
class FileDigests {
 public:
  /// Exceptions for files that are no part of the model.
  struct Rules {
    PathTest leaves_out;  ///< of a folder's digest
    /// The digest to use in place of that of the file's bytes, if any.
    std::function<std::optional<Digest>(const std::string&)> assumes;
  };

  FileDigests() = default;
  explicit FileDigests(Rules rules) : rules_(std::move(rules)) {}

  /// Of a file's bytes, or of the names and bytes under a folder.
  const Digest& of(const std::filesystem::path& path);
  /// Every file and folder that has been hashed.
  const std::map<std::string, Digest>& known() const { return digests_; }
  /// Applies the rules again, for when their answers have changed.
  void reconsider();

  /// Throws InputError if a hashed file has changed, since a run of the new file must not be
  /// stored under the old one's key. With many files it looks once a second.
  void require_unchanged();

 private:
  bool is_exception(const std::string& file) const;

  Rules rules_;
  std::map<std::string, Digest> digests_;
  std::map<std::string, platform::FileStamp> stamps_;
  std::chrono::steady_clock::time_point checked_;
};

}  // namespace ballast::evaluate
