#include "ballast/session/study_run.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/points.h"
#include "ballast/analysis/front/surrogate_front.h"
#include "ballast/analysis/series/with_series.h"
#include "ballast/evaluate/ledger.h"
#include "ballast/evaluate/stop.h"
#include "ballast/session/reuse/earlier_runs.h"
#include "ballast/session/saved_surrogate.h"
#include "ballast/session/slurm_settings.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::session {
namespace {

bool is_nested(const study::Study& study) {
  return study.uq && study.optimize && !analysis::uses_surrogate(study);
}

/// Holds the hooks' pause while simulators run, since the executor must be the one to stop them.
class PausingModel final : public evaluate::Model {
 public:
  PausingModel(adapters::Adapter& model, const Hooks& hooks) : model_(model), hooks_(hooks) {}
  const std::vector<evaluate::Output>& outputs() const override { return model_.outputs(); }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    const Hooks::Pause paused = pause();
    return model_.run(batch);
  }
  void stream(const evaluate::Feed& feed) override {
    Hooks::Pause paused = pause();
    const auto wait = [&] {
      paused = {};
      const bool has_more = feed.wait();
      paused = pause();
      return has_more;
    };
    model_.stream({feed.more, feed.take, wait});
  }
  evaluate::Structure structure() const override { return model_.structure(); }

 private:
  Hooks::Pause pause() const { return model_.is_fast() ? Hooks::Pause() : hooks_.pause(); }

  adapters::Adapter& model_;
  const Hooks& hooks_;
};

void note_idle_jobs(const Session& session) {
  const std::size_t batch = analysis::surrogate_batch(session.study());
  if (batch == 0 || session.jobs() <= batch) return;
  session.hooks().note(
      fmt::format("Rounds start at {0} runs, so at first some of the {1} jobs will wait; write "
                  "<optimize batch=\"{1}\"> to keep them busy.",
                  batch, session.jobs()));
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

}  // namespace

StudyRun::StudyRun(const RunOptions& options, Hooks hooks)
    : max_runs_(options.max_runs), settings_(options.settings) {
  study::Study loaded = load_study(options);
  loaded.seed = options.seed.value_or(loaded.seed);
  out_ = options.out.empty() ? loaded.file.parent_path() / "results"
                             : std::filesystem::path(options.out);
  const auto slurm = slurm_options(loaded, options);
  Session& session = session_.emplace(std::move(loaded), options, std::move(hooks), out_, slurm);
  const study::Study& study = session.study();
  adapters::Adapter& model = session.model();
  if (makes_runs()) {
    planned_ = std::min(session.plan_runs(), max_runs_);
    planned_ *= std::max<std::size_t>(1, session.tally().stages.size());
  }

  folder_.emplace(out_, study);
  note_idle_jobs(session);
  session.start();
  if (makes_runs()) {
    const bool reuses = options.reuse || (study.optimize && study.optimize->reuses);
    earlier_runs_ = find_earlier_runs(session, reuses, settings_);
  }
  if (!folder_->holds_input_table() &&
      (options.evaluations || !model.is_fast() || !is_nested(study))) {
    writer_ = adapters::point_writer(study.variables, model.outputs());
    folder_->add_evaluations(writer_->header);
  }
  log_.emplace(study.variables);
  result_ = {.status = analysis::Status::failed, .outputs = model.outputs()};
  facts_ = {.model_digest = model.digest(), .version = BALLAST_VERSION};
}

void StudyRun::analyse(const std::function<void(const std::string&)>& stage) {
  try {
    result_ = run_analysis(stage);
  } catch (const evaluate::ModelError& error) {
    const Hooks::Pause paused = session_->hooks().pause();
    facts_.error = error.what();
  }
}

analysis::Result StudyRun::run_analysis(const std::function<void(const std::string&)>& stage) {
  Session& session = *session_;
  if (const adapters::Runs* runs = session.model().finished_runs()) {
    for (std::size_t i = 0; i < runs->points.size(); ++i)
      record(runs->points[i], runs->outcomes[i]);
    stage("Fitting to " + text::count_of(runs->points.size(), "row"));
    return analysis::fit_runs(
        session.study(), {session.model().outputs(), runs->points, runs->outcomes}, session.warn());
  }
  PausingModel model(session.model(), session.hooks());
  evaluate::Ledger ledger(model, max_runs_,
                          [this](const evaluate::Point& point, const evaluate::Outcome& outcome) {
                            record(point, outcome);
                          });
  const evaluate::Tally& counts = session.tally();
  analysis::Context context{
      .model = ledger,
      .warn = session.warn(),
      .runs_left = [&] { return ledger.runs_left(); },
      .stage = stage,
      .threads = static_cast<int>(session.own_threads()),
      .replays_first_release =
          [&] { return counts.executed == 0 && counts.cached_in_first_format > 0; },
      .earlier_runs = earlier_runs_};
  if (session.spares_formula_inputs()) {
    context.is_cached = [&](const evaluate::Point& point) {
      const Hooks::Pause paused = session.hooks().pause();
      return session.model().cached(point).has_value();
    };
  }
  return analysis::run_study_with_series(session.study(), context, session.model().series());
}

void StudyRun::record(const evaluate::Point& point, const evaluate::Outcome& outcome) {
  const Hooks::Pause paused = session_->hooks().pause();
  log_->add(point, outcome);
  if (writer_) folder_->add_evaluations(writer_->row(point, outcome));
}

Summary StudyRun::finish() {
  if (const std::string failures = log_->describe_failures(); !failures.empty())
    session_->warn()(failures);
  session_->finish();
  log_->fill(facts_);
  report_sharing(*session_, facts_);
  if (result_.front && !result_.front->packed_surrogate.empty())
    facts_.saved_surrogate =
        SavedSurrogate::save(session_->study(), settings_, out_, result_.front->packed_surrogate);
  write_results(result_, tally());
  if (result_.status == analysis::Status::done) session_->discard_leftovers();
  return {session_->study(), std::move(result_), facts_, out_};
}

void StudyRun::write_interrupted(const evaluate::Tally& counts) {
  log_->fill(facts_);
  write_results({.status = analysis::Status::interrupted, .outputs = session_->model().outputs()},
                counts);
}

void StudyRun::write_results(const analysis::Result& result, const evaluate::Tally& counts) {
  facts_.executed = counts.executed;
  facts_.cached = counts.cached;
  facts_.failed = counts.failed;
  facts_.stages = counts.stages;
  facts_.warnings = session_->warnings();
  facts_.seconds = clock_.seconds();
  const Warn& warn = session_->hooks().warn;
  folder_->finish_evaluations(warn);
  report::write_results(out_, session_->study(), result, facts_, warn);
}

}  // namespace ballast::session
