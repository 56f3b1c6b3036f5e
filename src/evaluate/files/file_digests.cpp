#include "ballast/evaluate/files/file_digests.h"

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/files/results_marker.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {
namespace {

bool is_not_input(const std::filesystem::directory_entry& entry) {
  const std::filesystem::path name = entry.path().filename();
  if (name == ".ballast" || name == ".git" || name == "__pycache__") return true;
  return !entry.is_directory() && !entry.is_regular_file();
}

}  // namespace

std::vector<std::filesystem::path> contents_of_folder(const std::filesystem::path& folder,
                                                      const PathTest& leaves_out) {
  constexpr int kDeepest = 32;  // Ends a loop of links.
  std::vector<std::filesystem::path> names;
  std::filesystem::recursive_directory_iterator entry(
      folder, std::filesystem::directory_options::follow_directory_symlink);
  for (; entry != std::filesystem::end(entry); ++entry) {
    const bool counts = entry.depth() <= kDeepest && !is_not_input(*entry) &&
                        !(leaves_out && leaves_out(entry->path().generic_string()));
    if (counts) names.push_back(entry->path().lexically_relative(folder));
    if (!counts || (entry->is_directory() && is_results_folder(entry->path().generic_string())))
      entry.disable_recursion_pending();
  }
  std::sort(names.begin(), names.end());
  return names;
}

void fail_for_changed_file(const std::string& file) {
  throw InputError(
      {file},
      "this file changed while the study was running, and runs depend on it. Run again to use "
      "the new one. If the simulator itself writes to it, <copy> it into the run's folder "
      "instead");
}

const Digest& FileDigests::of(const std::filesystem::path& path) {
  if (const auto known = digests_.find(path.generic_string()); known != digests_.end())
    return known->second;
  if (const auto assumed = rules_.assumes ? rules_.assumes(path.generic_string()) : std::nullopt)
    return digests_[path.generic_string()] = *assumed;
  if (!std::filesystem::is_directory(path)) {
    stamps_[path.generic_string()] = platform::stamp_of(path.generic_string());
    return digests_.emplace(path.generic_string(), digest_of_file(path)).first->second;
  }
  Packer listing;
  for (const std::filesystem::path& name : contents_of_folder(path, rules_.leaves_out)) {
    if (!std::filesystem::is_directory(path / name))
      listing.text(name.generic_string()).text(of(path / name).view());
  }
  return digests_[path.generic_string()] = digest_of(listing.bytes());
}

bool FileDigests::is_exception(const std::string& file) const {
  return (rules_.leaves_out && rules_.leaves_out(file)) || (rules_.assumes && rules_.assumes(file));
}

void FileDigests::reconsider() {
  std::erase_if(stamps_, [&](const auto& file) { return is_exception(file.first); });
  std::erase_if(digests_, [&](const auto& path) { return !stamps_.contains(path.first); });
}

void FileDigests::require_unchanged() {
  constexpr std::size_t kFewFiles = 100;
  const auto now = std::chrono::steady_clock::now();
  if (stamps_.size() > kFewFiles && now - checked_ < std::chrono::seconds(1)) return;
  checked_ = now;
  for (auto& [file, stamp] : stamps_) {
    const platform::FileStamp present = platform::stamp_of(file);
    if (present == stamp || is_exception(file)) continue;
    if (!present.is_file() || digest_of_file(file) != digests_.at(file))
      fail_for_changed_file(file);
    stamp = present;
  }
}

}  // namespace ballast::evaluate
