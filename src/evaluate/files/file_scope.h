#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/files/results_marker.h"

namespace ballast::evaluate {

/// Says what a path is to one study: a file of the user's, of the system, or no part of the model.
class FileScope {
 public:
  /// All absolute. Any but the first may be empty.
  struct Places {
    std::string study_folder;
    std::string study_file;
    std::string cache_file;
    std::string results_folder;
    std::string scratch;
    std::vector<std::string> ignored;  ///< patterns
  };
  explicit FileScope(Places places);

  const std::string& study_folder() const { return places_.study_folder; }
  bool is_study_file(const std::string& path) const { return path == places_.study_file; }

  /// The cache, the runs' folders and this study's results.
  bool is_ballasts(const std::string& path) const;
  /// In the folders that hold the runs' folders, where "../" leads a run.
  bool is_among_runs(const std::string& path) const;
  bool is_ignored(const std::string& path) const;
  /// Either of those, a file that takes Ballast's own output, or a by-product such as a font cache.
  bool leaves_out(const std::string& path) const;
  /// Forgets which files were results, for when a study has marked its folder.
  void refresh() { markers_.clear(); }

  /// In the study's folder, a home folder or a Python environment, or elsewhere outside the system.
  bool is_users(const std::string& path) const;
  /// Part of the system or of an installed package, and so much the same for every run.
  bool is_installed(const std::string& path) const;
  /// A folder that holds much besides a model: one above the study's, a home folder, or /tmp.
  bool is_common_folder(const std::string& path) const;

  /// A path in the study's folder as it is spelt from there, whichever links led to it.
  std::string respelt(const std::string& path) const;
  /// Relative to the study's folder, if it lies in it.
  std::string shown(const std::string& path) const;

 private:
  bool is_result(const std::string& path) const;
  const std::optional<ResultsMarker>& own_marker(const std::string& folder) const;

  Places places_;
  std::string real_study_folder_;
  std::string real_scratch_;
  std::string home_;
  std::vector<std::string> own_streams_;
  mutable std::map<std::string, std::optional<ResultsMarker>> markers_;
};

}  // namespace ballast::evaluate
