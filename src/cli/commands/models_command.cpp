#include <fmt/format.h>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/text/columns.h"
#include "ballast/text/numbers/number.h"

namespace ballast::cli {
namespace {

std::string describe_system(const models::SystemSpec& system) {
  text::TextRows inputs{{"name", "default", "unit", "valid", "meaning"}};
  for (const models::InputSpec& input : system.inputs) {
    inputs.push_back({input.name,
                      input.choices.empty()
                          ? text::format_number(input.default_value)
                          : input.choices.at(static_cast<std::size_t>(input.default_value)),
                      input.unit, adapters::valid_range(input), input.description});
  }
  text::TextRows outputs;
  for (const models::OutputSpec& output : system.outputs)
    outputs.push_back({output.name, output.unit, output.description});
  text::TextRows files;
  for (const models::FileSpec& file : system.files) files.push_back({file.name, file.description});

  return fmt::format("{}: {}\n\nInputs\n{}\nOutputs\n{}{}{}", system.name, system.summary,
                     columns(inputs), columns(outputs),
                     files.empty() ? "" : "\nFiles, as <file name=\"...\" path=\"...\"/>\n",
                     columns(files));
}

}  // namespace

Exit models_command(const std::string& name) {
  if (!name.empty()) {
    print(describe_system(adapters::find_system(name, {})));
    return Exit::done;
  }
  text::TextRows rows;
  for (const models::SystemSpec& system : models::all_systems())
    rows.push_back({system.name, system.summary});
  print(columns(rows));
  say("\n`ballast models NAME` shows one model's inputs and outputs.");
  return Exit::done;
}

}  // namespace ballast::cli
