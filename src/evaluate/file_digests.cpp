#include "ballast/evaluate/file_digests.h"

#include <sys/stat.h>

#include <algorithm>

#include "ballast/evaluate/packing.h"
#include "ballast/evaluate/results_marker.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {
namespace {

bool is_not_input(const std::filesystem::directory_entry& entry) {
  const std::filesystem::path name = entry.path().filename();
  if (name == ".ballast" || name == ".git" || name == "__pycache__") return true;
  if (!entry.is_directory()) return !entry.is_regular_file();
  return std::filesystem::exists(entry.path() / kResultsMarker);
}

}  // namespace

std::vector<std::filesystem::path> contents_of_folder(const std::filesystem::path& folder) {
  constexpr int kDeepest = 32;  // Ends a loop of links.
  std::vector<std::filesystem::path> names;
  std::filesystem::recursive_directory_iterator entry(
      folder, std::filesystem::directory_options::follow_directory_symlink);
  for (; entry != std::filesystem::end(entry); ++entry) {
    if (entry.depth() > kDeepest || is_not_input(*entry)) {
      entry.disable_recursion_pending();
    } else {
      names.push_back(entry->path().lexically_relative(folder));
    }
  }
  std::sort(names.begin(), names.end());
  return names;
}

FileDigests::Stamp FileDigests::stamp_of(const std::string& file) {
  struct stat status {};
  ::stat(file.c_str(), &status);
  return {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

const Digest& FileDigests::of(const std::filesystem::path& path) {
  if (const auto known = digests_.find(path.native()); known != digests_.end())
    return known->second;
  if (!std::filesystem::is_directory(path)) {
    stamps_[path.native()] = stamp_of(path.native());
    return digests_.emplace(path.native(), digest_of_file(path)).first->second;
  }
  Packer listing;
  for (const std::filesystem::path& name : contents_of_folder(path)) {
    if (!std::filesystem::is_directory(path / name))
      listing.text(name.native()).text(of(path / name).view());
  }
  return digests_[path.native()] = digest_of(listing.bytes());
}

void FileDigests::require_unchanged() {
  constexpr std::size_t kFewFiles = 100;
  const auto now = std::chrono::steady_clock::now();
  if (stamps_.size() > kFewFiles && now - checked_ < std::chrono::seconds(1)) return;
  checked_ = now;
  for (auto& [file, stamp] : stamps_) {
    const Stamp present = stamp_of(file);
    if (present == stamp) continue;
    if (!std::filesystem::exists(file) || digest_of_file(file) != digests_.at(file)) {
      throw InputError(
          {file},
          "this file changed while the study was running, and runs depend on it. Run again to use "
          "the new one. If the simulator itself writes to it, <copy> it into the run's folder "
          "instead");
    }
    stamp = present;
  }
}

}  // namespace ballast::evaluate
