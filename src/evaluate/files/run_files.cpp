#include "ballast/evaluate/files/run_files.h"

#include <set>

#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/simulator/model_state.h"

namespace ballast::evaluate {

RunFiles files_of_run(ModelState& state, const Job& job, const Recording& recording) {
  std::set<std::string> paths;
  for (const std::filesystem::path& path : job.dependencies) paths.insert(path.generic_string());
  for (const StagedFile& file : job.staged) paths.insert(file.from.generic_string());
  for (const Dependency& dependency : state.manifests.dependencies(recording.manifests)) {
    if (dependency.kind == Dependency::Kind::file) paths.insert(dependency.name);
  }
  const FileScope& scope = state.files.scope();
  RunFiles files{.why_unwatched = state.why_unwatched};
  for (const std::string& path : paths) {
    if (scope.is_ignored(path)) continue;
    (scope.is_installed(path) ? files.installed : files.own).push_back(scope.shown(path));
  }
  for (const auto& [shown, file] : state.files.memory().written) files.written.push_back(shown);
  return files;
}

}  // namespace ballast::evaluate
