#include "ballast/adapters/workers/workers.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/local/local_executor.h"
#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/platform/files.h"
#include "ballast/platform/guardian.h"
#include "ballast/text/file.h"

namespace ballast::adapters {

std::vector<evaluate::JobFile> worker_files(const std::vector<std::string_view>& names) {
  std::vector<evaluate::JobFile> files;
  files.reserve(names.size());
  for (const std::string_view name : names)
    files.push_back({std::string(name), std::string(worker_scripts().at(name))});
  return files;
}

std::string values_file(std::string_view wanted) {
  return fmt::format("{}-{}.json", kValuesPrefix, evaluate::digest_of(wanted).hex());
}

const nlohmann::json& worker_results(evaluate::Document& document) {
  return *document.once<std::shared_ptr<nlohmann::json>>("values", [&] {
    auto json =
        std::make_shared<nlohmann::json>(nlohmann::json::parse(document.bytes(), nullptr, false));
    if (json->is_discarded()) throw InputError("the run's results were cut short");
    return json;
  });
}

std::string json_text(const nlohmann::json& json) {
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

evaluate::Series checked_series(std::vector<double> values, std::optional<std::vector<double>> at,
                                const Place& place, const std::string& name) {
  if (values.empty()) throw InputError(place, name + " has no values");
  if (!at) {
    at.emplace(values.size());
    std::iota(at->begin(), at->end(), 1.0);
  }
  if (at->size() != values.size()) {
    throw InputError(place, fmt::format("{} has {} values, and what it lies over has {}", name,
                                        values.size(), at->size()));
  }
  if (!std::ranges::is_sorted(*at))
    throw InputError(place, fmt::format("what {} lies over is not in rising order", name));
  return {std::make_shared<const std::vector<double>>(std::move(*at)), std::move(values)};
}

nlohmann::json ask_worker(const evaluate::Job& job, const std::string& result, const Place& place) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("ballast-worker-" + evaluate::random_name());
  const platform::Guardian removes_folder(folder);
  if (const int error = platform::make_private_folder(folder)) {
    throw SystemError(fmt::format("cannot make the folder {}: {}", folder.generic_string(),
                                  platform::error_text(error)));
  }
  evaluate::lay_out(job, {}, folder);
  const evaluate::Ending ending = evaluate::run_script(job.script, folder);
  const std::string failure = evaluate::describe_ending(job.script, ending, folder);
  if (failure.empty() && std::filesystem::exists(folder / result))
    return nlohmann::json::parse(text::read_bytes(folder / result));
  evaluate::require_room(folder, true);
  const std::string said = std::filesystem::exists(folder / evaluate::kReasonFile)
                               ? ""
                               : evaluate::last_lines(folder / evaluate::kStderrFile);
  throw InputError(place, fmt::format("{}{}{}",
                                      failure.empty() ? evaluate::name_of(job.script.commands[0]) +
                                                            " ended without an answer"
                                                      : failure,
                                      said.empty() ? "" : "\n", said));
}

}  // namespace ballast::adapters
