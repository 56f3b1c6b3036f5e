#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "ballast/evaluate/manifest/named_things.h"
#include "ballast/evaluate/manifest/present_state.h"
#include "ballast/evaluate/watch/file_use.h"

namespace ballast::evaluate {

/// Gathers what a run depends on, with the values that those things have now. Whatever adds a file
/// of the user's throws InputError if that file has changed during the study.
class DependencySet {
 public:
  /// Both must outlive this.
  DependencySet(const StudyFiles& files, PresentState& present)
      : files_(&files), present_(&present) {}

  /// Returns a file that changed while the run had it open; empty if none did.
  std::string add_watched(const FileUses& uses);
  /// Files among `uses` are skipped. Unless `whole_folders`, so is a folder that holds any of them,
  /// since watching has shown which of its files count.
  void add_named(const NamedThings& things, const FileUses& uses, bool whole_folders = false);
  /// For runs that cannot be watched: the files in the study's and the programs' folders, and the
  /// programs that the command seems to name.
  void add_neighbours(const NamedThings& things, bool only_code);
  void add_file(const std::string& path, bool is_strict);
  void remove_file(const std::string& path) { all_.erase({path, Dependency::Kind::file}); }

  /// Returns whether `other` had a file of the user's that this lacked.
  bool merge(const DependencySet& other);
  bool has_file(const std::string& path) const;
  /// The folders of the user's own files among them.
  std::set<std::string> own_folders() const;

  /// First the user's own files, then what is installed. The second is large, and shared by runs
  /// that differ in the first.
  std::vector<Manifest> manifests() const;

 private:
  void add(Dependency dependency);
  void add_folder(const std::string& real, const FileUse& use, const FileUses& uses);
  void add_program(const std::string& name);
  void add_variables(const NamedThings& things);
  bool is_own(const Dependency& dependency) const;

  const StudyFiles* files_;
  PresentState* present_;
  std::map<std::pair<std::string, Dependency::Kind>, Dependency> all_;
};

}  // namespace ballast::evaluate
