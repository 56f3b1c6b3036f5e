#include "ballast/starter/trial_run.h"

#include <fmt/format.h>

#include <chrono>

#include "ballast/adapters/external/recipe.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/evaluate/files/run_folders.h"
#include "ballast/evaluate/local/local_executor.h"
#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"

namespace ballast::starter {

NewFiles run_once(const std::string& command, const std::vector<std::string>& inputs,
                  bool has_decimal_commas) {
  const Place place{"--command"};
  study::Study study{.file = "study.xml", .model = {.tag = "model", .place = place}};
  study.model.children.push_back({.tag = "command", .place = place, .content = command});
  for (const std::string& input : inputs)
    study.model.children.push_back(
        {.tag = "copy", .place = place, .attributes = {{"from", input}, {"to", input}}});
  if (has_decimal_commas)
    study.model.children.push_back({.tag = "input", .attributes = {{"decimal", ","}}});
  return run_once(study);
}

NewFiles run_once(const study::Study& study) {
  constexpr std::uintmax_t kLargestSearchedFile = 100'000'000;
  adapters::Recipe recipe(study);
  recipe.read_commands();
  bool has_decimal_commas = false;
  for (const study::Element* input : study.model.all("input")) {
    if (input->has("from")) recipe.add_edited_input(*input);
    has_decimal_commas = has_decimal_commas || input->find("decimal") == ",";
  }

  evaluate::RunFolders folders({.scratch = std::filesystem::temp_directory_path()});
  const std::filesystem::path folder = folders.fresh();
  evaluate::Job job =
      recipe.job(study.variables.nominal_point(),
                 {adapters::folder_of(study).generic_string(), folder.generic_string()});
  if (!has_decimal_commas) evaluate::use_decimal_points(job.script.environment);
  evaluate::lay_out(job, {}, folder);
  // A run may write again a file that came in with a folder, so each gets a time that no run gives.
  const auto long_ago = std::filesystem::file_time_type::clock::now() - std::chrono::hours(1);
  for (const std::filesystem::path& name : evaluate::contents_of_folder(folder)) {
    if (std::filesystem::is_regular_file(folder / name))
      std::filesystem::last_write_time(folder / name, long_ago);
  }
  evaluate::catch_interrupts();
  const evaluate::Ending ending = evaluate::run_script(job.script, folder);
  if (ending.kind != evaluate::Ending::Kind::completed) {
    throw evaluate::ModelError(fmt::format(
        "the run failed: {}\n{}Each run starts in a new folder; list every file that it needs "
        "with --input, and a folder that it writes into with --folder.",
        evaluate::describe_ending(job.script, ending), evaluate::describe_run(job.script, folder)));
  }

  NewFiles written;
  for (const std::filesystem::path& name : evaluate::contents_of_folder(folder)) {
    if (name == evaluate::kStderrFile || !std::filesystem::is_regular_file(folder / name) ||
        std::chrono::abs(std::filesystem::last_write_time(folder / name) - long_ago) <
            std::chrono::seconds(2) ||
        std::filesystem::file_size(folder / name) > kLargestSearchedFile) {
      continue;
    }
    written[name == evaluate::kStdoutFile ? "stdout" : name.generic_string()] =
        text::read_bytes(folder / name);
  }
  return written;
}

}  // namespace ballast::starter
