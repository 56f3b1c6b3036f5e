#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/model.h"

namespace ballast::evaluate {

/// Of one file, or of all in a folder. The cache holds a file in one row, and reads it whole.
constexpr std::uintmax_t kLargestPassedBytes = 200'000'000;

/// The files and folders that stages pass on. They are kept in the cache under the digest of their
/// contents, so equal files are stored once, whichever runs wrote them.
class PassedFiles {
 public:
  /// `cache` must outlive this. If it keeps nothing, files go under `scratch`.
  PassedFiles(Cache& cache, const std::filesystem::path& scratch)
      : cache_(cache), spare_folder_(scratch / "passed") {}

  /// Throws ModelError, naming it `name`, if it is past the limit.
  PassedFile keep(const std::filesystem::path& path, const std::string& name);
  PassedFile keep_bytes(std::string_view bytes);

  /// Whether it is there whole. Pruning or damage may have removed it.
  bool has(const Digest& digest);
  /// Nothing for a folder. This and `write` throw SystemError if it is not there.
  std::optional<std::string> bytes_of(const Digest& digest);
  void write(const Digest& digest, const std::filesystem::path& to);

 private:
  void store(const Digest& digest, const std::string& payload);
  std::optional<std::string> find(const Digest& digest);
  std::string load(const Digest& digest);

  Cache& cache_;
  std::filesystem::path spare_folder_;
  std::set<Digest> present_;
};

/// The key of the cache's entry for a passed file or folder.
Digest key_of_passed(const Digest& digest);
/// The files in the folder that such an entry holds; none if it holds a file.
std::vector<Digest> files_in_passed(std::string_view payload);

/// A stage's point ends with the digests of the files that it receives, four numbers for each.
void append_digest(const Digest& digest, Point& point);
/// The digest that starts at `first`; all zero if the point is shorter.
Digest digest_in(const Point& point, std::size_t first);
constexpr std::size_t kNumbersPerDigest = 4;

}  // namespace ballast::evaluate
