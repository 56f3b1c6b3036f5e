#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/evaluate/files/results_marker.h"
#include "ballast/study/study.h"

namespace ballast::report {

/// Tells the files that Ballast wrote in a results folder from the user's. Only its own are ever
/// removed or replaced, and only while they are unchanged and the study does not read them.
class OwnFiles {
 public:
  OwnFiles(std::filesystem::path folder, const study::Study& study);

  /// Throws InputError if the study's results would replace a file of the user's or an input.
  void require_clear_way() const;

  /// Whether the study names this file of the folder as an input.
  bool is_input(const std::string& name) const;

  /// Removes the file if it is Ballast's own, and otherwise leaves it to the user.
  void remove(const std::string& name);

  /// Frees the name for a file with this digest, or with "-" for any content. A file that the user
  /// has changed is renamed, with a warning. Call `save` before the new one is written.
  void claim(const std::string& name, const std::string& digest, const Warn& warn);

  void save() const { evaluate::write_marker(folder_, marker_); }

 private:
  std::filesystem::path folder_;
  evaluate::ResultsMarker marker_;
  std::vector<std::string> in_the_way_;  ///< names that no file of the user's may have
  std::vector<std::filesystem::path> inputs_;
  bool is_table_ = false;
};

}  // namespace ballast::report
