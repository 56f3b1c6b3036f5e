#include "ballast/cli/commands/commands.h"
#include "ballast/cli/points_file.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/platform/machine.h"
#include "ballast/report/files/front_files.h"
#include "ballast/report/page.h"
#include "ballast/session/saved_surrogate.h"

namespace ballast::cli {

Exit predict_command(const PredictOptions& options) {
  const Watchdog watchdog;
  const session::SavedSurrogate saved(report::find_results(options.folder));
  study::Study with_columns = saved.study();
  const PointsFile file(options.points, with_columns);
  const auto designs = file.designs(with_columns.variables, saved.outputs(), warn);
  const std::size_t threads = options.jobs > 0 ? options.jobs : platform::available_cores();
  print(report::pareto_csv(saved.study(), saved.predict(designs, static_cast<int>(threads))));
  return Exit::done;
}

}  // namespace ballast::cli
