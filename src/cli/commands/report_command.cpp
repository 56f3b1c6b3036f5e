#include <fmt/core.h>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/report/page.h"
#include "ballast/text/file.h"

namespace ballast::cli {

Exit report_command(const std::string& folder) {
  const Watchdog watchdog;
  std::filesystem::path results = folder;
  text::require_path(results, {});
  if (!std::filesystem::exists(results / "summary.json") &&
      std::filesystem::exists(results / "results" / "summary.json")) {
    results /= "results";
  }
  report::write_page(results);
  print(fmt::format("Report: {}\n", (results / "report.html").string()));
  return Exit::done;
}

}  // namespace ballast::cli
