#pragma once

#include <array>
#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "ballast/evaluate/digest.h"

namespace ballast::evaluate {

/// The files and folders under `folder`, relative to it and sorted. Ballast's own folders, version
/// control and Python's caches are left out: they change without changing a simulator.
std::vector<std::filesystem::path> contents_of_folder(const std::filesystem::path& folder);

/// Hashes each of a simulator's files once, and notices if one changes afterwards.
class FileDigests {
 public:
  /// Of a file's bytes, or of the names and bytes under a folder.
  const Digest& of(const std::filesystem::path& path);

  /// Throws InputError if a hashed file has changed, since a run of the new file must not be
  /// stored under the old one's key. With many files it looks once a second.
  void require_unchanged();

 private:
  using Stamp = std::array<long long, 3>;
  static Stamp stamp_of(const std::string& file);

  std::map<std::string, Digest> digests_;
  std::map<std::string, Stamp> stamps_;
  std::chrono::steady_clock::time_point checked_;
};

}  // namespace ballast::evaluate
