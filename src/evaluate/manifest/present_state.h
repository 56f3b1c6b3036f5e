#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

#include "ballast/evaluate/files/study_files.h"
#include "ballast/evaluate/manifest/manifest.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

/// The name under which a manifest holds the lines of <slurm><setup>.
constexpr const char* kRemoteSetup = "<setup>";

/// The values that dependencies have now. A file is read again only if its stamp changes.
class PresentState {
 public:
  /// `remote_setup` is what a cluster's nodes run first; nothing if runs are local.
  PresentState(const StudyFiles& files, std::optional<std::string> remote_setup)
      : files_(files), remote_setup_(std::move(remote_setup)) {}

  struct File {
    platform::FileStamp stamp;
    std::string digest;        ///< empty unless it is a file that can be read
    bool has_changed = false;  ///< since this invocation first saw it
  };
  /// The file is not read if the stamp of `known` still matches.
  const File& file(const std::string& path, const Dependency* known = nullptr);
  bool has_seen(const std::string& path) const { return seen_.contains(path); }

  /// The names in a folder that could be a model's.
  std::set<std::string> listing(const std::string& folder) const;
  /// Whether a name in a folder could be a model's.
  bool counts_in_listing(const std::string& path) const;

  /// Empty if PATH has no such program.
  const std::string& program(const std::string& name);
  /// A digest, since variables hold secrets. Nothing if it has no meaning here.
  std::optional<std::string> variable(const std::string& name) const;
  /// The variables that a script mentions.
  const std::set<std::string>& variables_of(const std::string& script);

 private:
  const StudyFiles& files_;
  std::optional<std::string> remote_setup_;
  std::unordered_map<std::string, File> seen_;
  std::map<std::string, std::string> programs_;
  std::map<std::string, std::set<std::string>> variables_;
};

}  // namespace ballast::evaluate
