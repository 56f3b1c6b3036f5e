#include "ballast/evaluate/simulator/model_state.h"

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {
namespace {

/// A model that fails on half of its points has such a streak once in 256 failures, and then
/// costs two more runs.
constexpr std::size_t kShortestOutage = 8;

std::string absolute_or_empty(const std::filesystem::path& path) {
  return path.empty() ? ""
                      : platform::normal_path(std::filesystem::absolute(path).generic_string());
}

FileScope::Places places_of(const Facilities& facilities, const SimulatorModel::Options& options) {
  return {.study_folder = options.study_folder,
          .study_file =
              options.study_file.empty() ? "" : options.study_folder + "/" + options.study_file,
          .cache_file = absolute_or_empty(facilities.cache_file),
          .results_folder = absolute_or_empty(facilities.results_folder),
          .scratch = facilities.folders.own().generic_string(),
          .ignored = options.ignored};
}

Digest memory_key(const SimulatorModel::Options& options) {
  Packer fields;
  fields.text("memory").text(options.study_file).text(options.study_name).raw(options.stage);
  return digest_of(fields.bytes());
}

}  // namespace

ModelState::ModelState(Simulator& its_simulator, Facilities its_facilities,
                       SimulatorModel::Options its_options)
    : simulator(its_simulator),
      facilities(std::move(its_facilities)),
      options(std::move(its_options)),
      files(places_of(facilities, options), facilities.cache, memory_key(options)),
      present(files, facilities.remote_setup),
      manifests(facilities.cache, files, present),
      manifest_maker(files, present, manifests),
      shared_files(files),
      streak(std::max(kShortestOutage, options.trial_runs)),
      passed(facilities.cache, facilities.folders.own()),
      why_unwatched(platform::is_windows()
                        ? "Windows has no way to do that without an administrator"
                    : options.watch ? ""
                                    : "the study says watch=\"false\"") {}

void ModelState::tell(const std::string& line) {
  if (facilities.tell && told.insert(line).second) facilities.tell(line);
}

}  // namespace ballast::evaluate
