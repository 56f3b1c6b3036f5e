#include <fmt/format.h>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/status_line.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/terminal_session.h"
#include "ballast/cli/watchdog.h"
#include "ballast/session/study_run.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

Exit conclude(analysis::Status status, const std::string& error = "") {
  switch (status) {
    case analysis::Status::interrupted:
      say("Interrupted. Every finished run is kept: the same command resumes the study.");
      return Exit::interrupted;
    case analysis::Status::failed:
      if (!error.empty()) say(error);
      return Exit::model_failed;
    case analysis::Status::budget:
      say("The study stopped at its budget. Raise it and run again: only new runs are made.");
      return Exit::done;
    case analysis::Status::done:
      break;
  }
  return Exit::done;
}

}  // namespace

Exit run_command(const RunOptions& options) {
  const Watchdog watchdog(options.quiet);
  Watchdog::Pause concluding;  // From the end of the analysis on.
  session::StudyRun run(with_own_program(options), terminal_hooks());
  {
    StatusLine status(run.tally(), run.planned_runs(), options.quiet);
    const Watchdog::Conclusion conclusion(concluding, [&] {
      run.write_interrupted(status.counts());
      conclude(analysis::Status::interrupted);
    });
    run.analyse([&](const std::string& stage) { status.set_stage(stage); });
  }
  const auto [study, result, facts, folder] = run.finish();

  if (!options.quiet && run.makes_runs()) {
    say(fmt::format("{}, in {}.", describe_tally(run.tally()),
                    text::format_duration(facts.seconds)));
    for (const evaluate::StageTally& stage : facts.stages) {
      say(fmt::format("  {}: {} executed, {} cached, {} failed", stage.name, stage.executed,
                      stage.cached, stage.failed));
    }
  }
  if (facts.error.empty()) {
    print(fmt::format("{}\nResults: {}\nReport:  {}\n",
                      report::result_text(study, result, output_takes_colour(), output_width()),
                      folder.generic_string(), (folder / "report.html").generic_string()));
  }
  return conclude(result.status, facts.error);
}

}  // namespace ballast::cli
