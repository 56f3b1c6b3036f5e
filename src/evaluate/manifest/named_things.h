#pragma once

#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/files/file_scope.h"
#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// What a job's own text names outside the run's folder. It counts even where no run is seen to
/// open it, since a server or a container may do the opening.
struct NamedThings {
  std::set<std::string> files;
  std::set<std::string> folders;
  std::set<std::string> words;      ///< that could be programs on PATH, behind `nice` or `sh -c`
  std::set<std::string> copies;     ///< the files that are copied in, some of them scripts
  std::set<std::string> variables;  ///< those that the job sets

  auto operator<=>(const NamedThings&) const = default;
};

/// Searches the job's arguments, environment and inputs, which must hold real paths.
NamedThings named_things(const Job& job, const FileScope& scope);

struct FolderContents {
  std::vector<std::string> folders;  ///< with `folder` itself
  std::vector<std::string> files;
};
/// What lies under `folder`, nearest first, up to 500 folders and 10,000 files. Hidden folders,
/// Python environments and what `scope` leaves out are skipped.
FolderContents search_folder(const std::string& folder, const FileScope& scope);

/// Where the packages of a Python interpreter are installed. None if it is another program.
std::vector<std::string> package_folders_of(const std::string& program);

}  // namespace ballast::evaluate
