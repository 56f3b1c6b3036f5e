#include <fmt/format.h>

#include <algorithm>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/new_files.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/job.h"
#include "ballast/starter/models/model_file.h"
#include "ballast/starter/wrap.h"
#include "ballast/text/columns.h"
#include "ballast/text/error.h"

namespace ballast::cli {
namespace {

Exit copy_starter(const InitOptions& options) {
  starter::NewFiles files =
      starter::starter_files(options.name.empty() ? "quickstart" : options.name);
  const std::filesystem::path folder = options.folder;
  if (std::filesystem::exists(folder / "README.md")) files.erase("README.md");
  write_new_files(files, folder, options.force);
  const auto study = files.contains("study.xml")
                         ? files.find("study.xml")
                         : std::find_if(files.begin(), files.end(), [](const auto& file) {
                             return file.first.ends_with(".xml");
                           });
  if (study == files.end() || files.contains("requirements.txt")) {
    say("Next: follow README.md.");
    return Exit::done;
  }
  const std::string name = (folder / study->first).generic_string();
  say(fmt::format("Next: `ballast check {0}`, then `ballast run {0}`.",
                  evaluate::shell_quote(name)));
  return Exit::done;
}

}  // namespace

Exit init_command(const InitOptions& options) {
  if (options.list) {
    print(columns(starter::list_starters()));
    return Exit::done;
  }
  const bool names_no_simulator = options.command.empty() && options.inputs.empty();
  const bool is_model_file = names_no_simulator && starter::is_model_file(options.name);
  if (names_no_simulator && !is_model_file && options.outputs.empty() && options.words.empty())
    return copy_starter(options);
  if (is_model_file && !options.folder.empty())
    throw InputError("ballast init: the study is written where you are; leave --out out");
  const bool is_search = !options.words.empty() && !options.inputs.empty() &&
                         options.uncertain.empty() && options.design.empty();
  if ((options.command.empty() && !is_search && !is_model_file) || !options.folder.empty()) {
    throw InputError(
        "ballast init: in your simulator's folder, give its command and files, as in\n"
        "  ballast init --command \"./simulate in.txt\" --input in.txt --output out.txt");
  }
  const starter::SimulatorFiles simulator{options.name,        options.command,   options.inputs,
                                          options.outputs,     options.uncertain, options.design,
                                          options.run_folders, options.words};
  const starter::Wrapping wrapping =
      is_model_file ? starter::wrap_model_file(simulator) : starter::wrap_simulator(simulator, say);
  print(wrapping.listing);
  if (!wrapping.proof.empty()) say('\n' + wrapping.proof);
  for (const std::string& warning : wrapping.warnings) warn(warning);
  if (!wrapping.files.empty()) write_new_files(wrapping.files, "", options.force);
  if (wrapping.files.size() > 1)
    say("The study edits your own files. It does not use a .template, which you may delete.");
  say(wrapping.next_step);
  return Exit::done;
}

}  // namespace ballast::cli
