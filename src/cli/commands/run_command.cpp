#include <fmt/core.h>

#include "ballast/adapters/points.h"
#include "ballast/analysis/front/surrogate_front.h"
#include "ballast/analysis/run_study.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/status_line.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/evaluate/ledger.h"
#include "ballast/evaluate/stop.h"
#include "ballast/report/results.h"
#include "ballast/session/results_folder.h"
#include "ballast/session/run_log.h"
#include "ballast/session/session.h"
#include "ballast/session/slurm_settings.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

bool is_nested(const study::Study& study) {
  return study.uq && study.optimize && !analysis::uses_surrogate(study);
}

/// Simulators are ended in their own way, so the watchdog leaves their runs alone.
class WatchedModel final : public evaluate::Model {
 public:
  explicit WatchedModel(adapters::Adapter& model) : model_(model) {}
  const std::vector<evaluate::Output>& outputs() const override { return model_.outputs(); }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    const Watchdog::Pause paused = model_.is_fast() ? Watchdog::Pause() : Watchdog::pause();
    return model_.run(batch);
  }

 private:
  adapters::Adapter& model_;
};

analysis::Result analyse(Session& session, const RunOptions& options, StatusLine& status,
                         const evaluate::Ledger::Listener& listener) {
  if (const adapters::Runs* runs = session.model().finished_runs()) {
    for (std::size_t i = 0; i < runs->points.size(); ++i)
      listener(runs->points[i], runs->outcomes[i]);
    status.set_stage("Fitting to " + text::count_of(runs->points.size(), "row"));
    return analysis::fit_runs(
        session.study(), {session.model().outputs(), runs->points, runs->outcomes}, session.warn());
  }
  WatchedModel model(session.model());
  evaluate::Ledger ledger(model, options.max_runs, listener);
  const evaluate::Tally& tally = session.tally();
  analysis::Context context{
      .model = ledger,
      .warn = session.warn(),
      .runs_left = [&] { return ledger.runs_left(); },
      .stage = [&](const std::string& stage) { status.set_stage(stage); },
      .threads = static_cast<int>(session.own_threads()),
      .replays_first_release =
          [&] { return tally.executed == 0 && tally.cached_in_first_format > 0; }};
  return analysis::run_study(session.study(), context);
}

/// Points with the same inputs share a run, which is wrong for a simulator that is random itself.
void report_sharing(Session& session, report::RunFacts& facts) {
  const auto sharing = session.model().sharing();
  if (!sharing || 2 * sharing->repeated_points < std::max<std::size_t>(facts.evaluations, 1))
    return;
  facts.distinct_runs = sharing->distinct_runs;
  session.warn()(fmt::format(
      "the {} points rest on {}, since points that give the simulator the same inputs share one. "
      "That is right unless the simulator is random itself; `ballast check` tests that",
      facts.evaluations, text::count_of(sharing->distinct_runs, "distinct run")));
}

Exit conclude(const analysis::Result& result, const report::RunFacts& facts) {
  switch (result.status) {
    case analysis::Status::interrupted:
      say("Interrupted. Every finished run is kept: the same command resumes the study.");
      return Exit::interrupted;
    case analysis::Status::failed:
      if (!facts.error.empty()) say(facts.error);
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
  const evaluate::Stopwatch clock;
  const Watchdog watchdog(options.quiet);
  Watchdog::Pause concluding;  // From the end of the analysis on.
  study::Study loaded = load_study(options);
  loaded.seed = options.seed.value_or(loaded.seed);
  const std::filesystem::path out = options.out.empty() ? loaded.file.parent_path() / "results"
                                                        : std::filesystem::path(options.out);
  std::optional<ResultsFolder> held;  // Until the session has ended its runs.
  const auto slurm = slurm_options(loaded, options);
  Session session(std::move(loaded), options, out, slurm);
  const study::Study& study = session.study();
  adapters::Adapter& model = session.model();
  const std::size_t planned =
      model.finished_runs() != nullptr ? 0 : analysis::plan_study(study, model.outputs());

  ResultsFolder& folder = held.emplace(out, study);
  if (const std::size_t batch = analysis::surrogate_batch(study);
      batch > 0 && session.jobs() > batch) {
    say(
        fmt::format("Rounds start at {0} runs, so some of the {1} jobs will wait; write "
                    "<optimize batch=\"{1}\"> to keep them busy.",
                    batch, session.jobs()));
  }
  session.start();
  const bool lists_runs =
      !folder.holds_input_table() && (options.evaluations || !model.is_fast() || !is_nested(study));
  const evaluate::PointWriter writer = adapters::point_writer(study.variables, model.outputs());
  if (lists_runs) folder.add_evaluations(writer.header);

  RunLog log(study.variables);
  analysis::Result result{.status = analysis::Status::failed, .outputs = model.outputs()};
  report::RunFacts facts{.model_digest = model.digest(), .version = BALLAST_VERSION};
  const auto write_results = [&](const analysis::Result& found, const evaluate::Tally& tally) {
    facts.executed = tally.executed;
    facts.cached = tally.cached;
    facts.failed = tally.failed;
    facts.warnings = session.warnings();
    facts.seconds = clock.seconds();
    folder.finish_evaluations();
    report::write_results(out, study, found, facts, warn);
  };
  std::optional<StatusLine> status(std::in_place, session.tally(),
                                   std::min(planned, options.max_runs), options.quiet);
  try {
    const Watchdog::Conclusion conclusion(concluding, [&] {
      const analysis::Result cut_short{.status = analysis::Status::interrupted,
                                       .outputs = model.outputs()};
      log.fill(facts);
      write_results(cut_short, status->counts());
      conclude(cut_short, facts);
    });
    result = analyse(session, options, *status,
                     [&](const evaluate::Point& point, const evaluate::Outcome& outcome) {
                       const Watchdog::Pause paused = Watchdog::pause();
                       log.add(point, outcome);
                       if (lists_runs) folder.add_evaluations(writer.row(point, outcome));
                     });
  } catch (const evaluate::ModelError& error) {
    facts.error = error.what();
  }
  status.reset();
  if (const std::string failures = log.describe_failures(); !failures.empty())
    session.warn()(failures);
  session.finish();

  log.fill(facts);
  report_sharing(session, facts);
  write_results(result, session.tally());
  if (result.status == analysis::Status::done) session.discard_leftovers();

  if (!options.quiet && model.finished_runs() == nullptr) {
    say(fmt::format("{}, in {}.", describe_tally(session.tally()),
                    text::format_duration(facts.seconds)));
  }
  if (facts.error.empty()) {
    print(fmt::format("{}\nResults: {}\nReport:  {}\n",
                      report::result_text(study, result, output_takes_colour()), out.string(),
                      (out / "report.html").string()));
  }
  return conclude(result, facts);
}

}  // namespace ballast::cli
