#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/platform/locks.h"

namespace ballast::evaluate {

/// Hands out a fresh folder for each run, and looks after the folders of failed ones.
class RunFolders {
 public:
  struct Options {
    std::filesystem::path scratch;  ///< runs are made in a folder of this process's own under it
    std::filesystem::path failed;   ///< the first failed runs are moved here
    bool keep = false;              ///< leave every run's folder in place
    bool lasting =
        false;  ///< runs are made in `scratch` itself, which a remote executor looks after
    bool avoids_hyphens = false;  ///< for a program that refuses them in paths
  };

  explicit RunFolders(Options options);
  RunFolders(const RunFolders&) = delete;
  RunFolders& operator=(const RunFolders&) = delete;
  ~RunFolders();

  /// This process's own folder. It is made with the first run.
  const std::filesystem::path& own() const { return own_; }
  bool keeps_runs() const { return options_.keep; }

  /// A path that no run has used. The first call clears away what killed studies left.
  std::filesystem::path fresh();
  /// The run has been read.
  void release(const std::filesystem::path& folder) const;

  /// Where the run with this key is kept, if it is. Says that it is still of interest.
  std::optional<std::filesystem::path> find_failed(const Digest& key);
  /// Moves a failed run's folder to the failed ones, unless enough are there. Releases it if so.
  std::optional<std::filesystem::path> keep_failed(const Digest& key,
                                                   const std::filesystem::path& folder);
  /// Removes the failed runs of earlier studies that this one did not meet again.
  void remove_stale_failures() const;

 private:
  std::filesystem::path failed_path(const Digest& key) const;

  Options options_;
  std::filesystem::path own_;
  std::optional<platform::FileLock> lock_;
  std::size_t count_ = 0;
  std::set<std::filesystem::path> failures_;
};

}  // namespace ballast::evaluate
