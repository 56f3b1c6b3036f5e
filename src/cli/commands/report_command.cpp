#include <fmt/format.h>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/report/page.h"

namespace ballast::cli {

Exit report_command(const std::string& folder) {
  const Watchdog watchdog;
  const std::filesystem::path results = report::find_results(folder);
  report::write_page(results);
  print(fmt::format("Report: {}\n", (results / "report.html").generic_string()));
  return Exit::done;
}

}  // namespace ballast::cli
