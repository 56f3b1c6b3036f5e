#include <fmt/format.h>

#include <cmath>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/trace_file.h"
#include "ballast/cli/watchdog.h"
#include "ballast/models/systems/systems.h"
#include "ballast/text/strings.h"

namespace ballast::cli {

Exit scenarios_command(const ScenariosOptions& options) {
  const Watchdog watchdog;
  models::SystemSpec series = models::scenario_series();
  const std::size_t number =
      text::position_of(text::names_of(series.inputs), "scenario").value_or(0);
  series.inputs[number].default_value = 1;
  adapters::SystemCase given =
      adapters::parse_system_case(series, text::join(options.settings, "\n"), "--set");
  const std::unique_ptr<models::System> site = series.load(given.files, warn);

  if (options.count == 0) {
    write_trace(site->trace(given.inputs), options.out);
  } else {
    std::filesystem::create_directories(options.out);
    const double first = std::floor(given.inputs[number]);
    for (std::size_t i = 0; i < options.count; ++i) {
      given.inputs[number] = first + i;
      write_trace(site->trace(given.inputs),
                  fmt::format("{}/scenario-{:.0f}.csv", options.out, given.inputs[number]));
    }
  }
  std::vector<double> outputs(series.outputs.size());
  site->run(given.inputs, outputs, 1);
  if (const std::string remark = site->remark(given.inputs, outputs); !remark.empty()) warn(remark);
  return Exit::done;
}

}  // namespace ballast::cli
