#include "ballast/evaluate/files/run_folders.h"

#include <fmt/format.h>

#include <cerrno>
#include <vector>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/job.h"
#include "ballast/platform/files.h"
#include "ballast/platform/locks.h"

namespace ballast::evaluate {
namespace {

constexpr std::size_t kMaxFailuresKept = 10;
constexpr std::string_view kOwnPrefix = "ballast-runs-";
constexpr std::string_view kPlainPrefix = "ballast_runs_";
constexpr std::string_view kFailedPrefix = "run-";
constexpr std::size_t kFailedDigits = 10;

/// The entries whose names are `prefix` and that many hexadecimal digits, as Ballast makes them.
std::vector<std::filesystem::path> entries_named(const std::filesystem::path& folder,
                                                 std::string_view prefix, std::size_t digits) {
  std::vector<std::filesystem::path> found;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(prefix) && name.size() == prefix.size() + digits &&
        name.find_first_not_of("0123456789abcdef", prefix.size()) == std::string::npos) {
      found.push_back(entry.path());
    }
  }
  return found;
}

/// A live study holds a lock on a file in its folder; the kernel drops it when the study dies. A
/// lock that cannot be opened, such as another user's, says nothing about its study.
void remove_abandoned(const std::filesystem::path& scratch, std::string_view prefix) {
  for (const std::filesystem::path& folder : entries_named(scratch, prefix, random_name().size())) {
    std::optional<platform::FileLock> lock(std::in_place, folder / "lock",
                                           platform::FileLock::Open::existing);
    if (lock->try_lock() == platform::FileLock::Result::locked) {
      lock.reset();  // Windows may keep a file until it is closed.
      platform::remove_folder(folder);
    } else if (lock->open_error() == ENOENT) {
      // A study that was killed before it had its lock made no run, so its folder is empty.
      std::error_code error;
      const auto age = std::filesystem::file_time_type::clock::now() -
                       std::filesystem::last_write_time(folder, error);
      if (error || age < std::chrono::minutes(1)) continue;
      std::filesystem::remove(folder / "claim", error);
      platform::remove_empty_folder(folder);
    }
  }
}

/// The file gets its name only once it is locked, so nobody can take the folder for abandoned.
void claim(const std::filesystem::path& folder, std::optional<platform::FileLock>& lock) {
  lock.emplace(folder / "claim", platform::FileLock::Open::create_private).lock();
  platform::move_file(folder / "claim", folder / "lock");
}

}  // namespace

RunFolders::RunFolders(Options options) : options_(std::move(options)) {
  own_ = std::filesystem::absolute(options_.scratch).lexically_normal();
  if (!options_.keep && !options_.lasting)
    own_ /= std::string(options_.avoids_hyphens ? kPlainPrefix : kOwnPrefix) + random_name();
}

RunFolders::~RunFolders() {
  if (!lock_) return;
  lock_.reset();
  platform::remove_folder(own_);
}

std::filesystem::path RunFolders::fresh() {
  if (options_.lasting) return own_ / random_name();
  if (count_ == 0) {
    for (const std::string_view prefix : {kOwnPrefix, kPlainPrefix})
      remove_abandoned(options_.scratch, prefix);
    make_folder(own_);
    if (!options_.keep) claim(own_, lock_);
  }
  std::filesystem::path folder;
  do {
    folder = own_ / std::to_string(++count_);
  } while (options_.keep && !std::filesystem::create_directory(folder));
  return folder;
}

void RunFolders::release(const std::filesystem::path& folder) const {
  if (!options_.keep) platform::remove_folder(folder);
}

std::filesystem::path RunFolders::failed_path(const Digest& key) const {
  return options_.failed / (std::string(kFailedPrefix) + key.hex().substr(0, kFailedDigits));
}

std::optional<std::filesystem::path> RunFolders::find_failed(const Digest& key) {
  if (!std::filesystem::exists(failed_path(key))) return std::nullopt;
  return *failures_.insert(failed_path(key)).first;
}

std::optional<std::filesystem::path> RunFolders::keep_failed(const Digest& key,
                                                             const std::filesystem::path& folder) {
  const std::filesystem::path kept = failed_path(key);
  if (failures_.size() >= kMaxFailuresKept && !failures_.contains(kept)) {
    release(folder);
    return std::nullopt;
  }
  make_folder(options_.failed);
  platform::remove_folder(kept);
  if (options_.keep || platform::move_file(folder, kept) != 0) {
    platform::copy_folder(folder, kept);
    release(folder);
  }
  return *failures_.insert(kept).first;
}

void RunFolders::remove_stale_failures() const {
  for (const std::filesystem::path& folder :
       entries_named(options_.failed, kFailedPrefix, kFailedDigits)) {
    if (failures_.contains(folder) || !std::filesystem::exists(folder / repeat_file())) continue;
    platform::remove_folder(folder);
    platform::remove_empty_folder(options_.failed);
  }
}

}  // namespace ballast::evaluate
