#include <fmt/format.h>

#include <cmath>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/trace_file.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"

namespace ballast::cli {

Exit model_command(const ModelOptions& options) {
  const models::SystemSpec& system = adapters::find_system(options.name, {});
  const adapters::SystemCase given =
      adapters::parse_system_case(system, text::read_text(options.in), options.in);
  std::vector<double> values(system.outputs.size());
  const std::unique_ptr<models::System> model = system.load(given.files, warn);
  if (!options.program.empty()) {
    const std::string program = model->program(given.inputs);
    if (program.empty())
      throw InputError("--program: " + system.name + " solves no linear program");
    text::write_bytes(options.program, program);
  }
  model->run(given.inputs, values, 1);
  const std::string remark = model->remark(given.inputs, values);

  std::string lines;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) {
      throw evaluate::ModelError(remark.empty() ? system.outputs[i].name +
                                                      " has no finite value at these inputs"
                                                : remark);
    }
    lines += fmt::format("{} = {}\n", system.outputs[i].name, text::format_number(values[i]));
  }
  if (!remark.empty()) warn(remark);
  if (!options.trace.empty()) write_trace(model->trace(given.inputs), options.trace);
  options.out == "-" ? print(lines) : text::write_bytes(options.out, lines);
  return Exit::done;
}

}  // namespace ballast::cli
