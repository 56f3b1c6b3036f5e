#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/run_study.h"
#include "ballast/cli/check/chain_check.h"
#include "ballast/cli/check/model_check.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/terminal_session.h"
#include "ballast/cli/watchdog.h"
#include "ballast/session/reuse/run_table.h"
#include "ballast/session/slurm_settings.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

std::string estimate_text(std::size_t runs, std::size_t jobs, const adapters::Inspection& run) {
  const auto count = static_cast<double>(runs);
  const auto slots = static_cast<double>(std::min(jobs, std::max<std::size_t>(runs, 1)));
  std::string disk = text::format_bytes(count * static_cast<double>(run.cache_bytes)) + " of cache";
  if (run.folder_bytes > 0) {
    disk += fmt::format(", and {} for the runs in flight",
                        text::format_bytes(slots * static_cast<double>(run.folder_bytes)));
  }
  return check_section(
      "Estimate, with nothing cached",
      {{"runs", "at most " + text::count_of(runs, "run")},
       {"time", fmt::format("{} at {}, from {} a run",
                            text::format_duration(std::ceil(count / slots) * run.seconds),
                            text::count_of(jobs, "job"), text::format_duration(run.seconds))},
       {"disk", disk}});
}

/// Unless the study has chosen the nested strategy, or needs it.
bool would_gain_from_surrogate(const study::Study& study, const adapters::Adapter& model) {
  return study.optimize && !study.screen && !model.is_fast() && !analysis::uses_surrogate(study) &&
         study.optimize->strategy == study::OptimizeSection::Strategy::automatic &&
         !(study.uq && (study::is_imprecise(study.variables) ||
                        study.uq->method == study::UqSection::Method::monte_carlo));
}

}  // namespace

Exit check_command(const StudyOptions& options) {
  const Watchdog watchdog;
  Watchdog::Pause for_simulator;
  // A check after a repair should see the repair.
  StudyOptions retrying = options;
  retrying.retry_failed = true;
  session::Session session(session::load_study(options), with_own_program(retrying),
                           terminal_hooks());
  session::slurm_options(session.study(), {});
  adapters::Adapter& model = session.model();
  const adapters::Runs* table = model.finished_runs();
  std::size_t planned = table != nullptr ? 0 : session.plan_runs();
  if (table != nullptr) {
    analysis::fit_runs(session.study(), {model.outputs(), table->points, table->outcomes},
                       session.warn());
  }

  if (const auto& section = session.study().optimize;
      section && !section->earlier_runs.empty() && analysis::uses_surrogate(session.study())) {
    session::RunLocator locator(session.study(), model);
    session::read_run_table(session.study(), model, locator, session.warn());
  }

  if (!model.is_fast()) for_simulator = Watchdog::pause();
  session.start();
  const evaluate::Point point = session.nominal_point();
  const auto* chain = dynamic_cast<const adapters::Chain*>(&model);
  if (chain != nullptr) planned *= chain->stages().size();
  adapters::Inspection run = chain != nullptr ? check_chain(*chain, point, session.warn())
                                              : check_model(model, point, session.warn());
  if (chain != nullptr) {
    // The estimate is for the mean run of a stage.
    run.seconds /= static_cast<double>(chain->stages().size());
    run.cache_bytes /= chain->stages().size();
  }
  session.finish();
  print(table != nullptr
            ? fmt::format("The table holds {}.\n", text::count_of(table->points.size(), "run"))
            : estimate_text(planned, session.jobs(), run));
  if (would_gain_from_surrogate(session.study(), model)) {
    print(
        "This search uses the nested strategy. With <optimize strategy=\"surrogate\" "
        "reuse=\"true\">,\na smooth model usually gets a better front from far fewer runs.\n");
  }
  print(fmt::format("{} is ready to run.\n", session.study().file.generic_string()));
  return Exit::done;
}

}  // namespace ballast::cli
