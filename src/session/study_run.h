#pragma once

#include <filesystem>
#include <optional>

#include "ballast/evaluate/simulator/simulator_model.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/session/results_folder.h"
#include "ballast/session/run.h"
#include "ballast/session/run_log.h"
#include "ballast/session/session.h"

namespace ballast::session {

/// One study from its file to its results folder, in steps: construct, `analyse`, `finish`.
class StudyRun {
 public:
  /// Checks the study, takes its results folder and opens its cache. It makes no run.
  StudyRun(const RunOptions& options, Hooks hooks);

  /// The most runs that `analyse` will ask for.
  std::size_t planned_runs() const { return planned_; }
  evaluate::Tally& tally() { return session_->tally(); }
  /// False for a study of a table, whose runs were made elsewhere.
  bool makes_runs() { return session_->model().finished_runs() == nullptr; }

  /// Makes the runs and works out the result. `stage` hears what it is doing.
  void analyse(const std::function<void(const std::string&)>& stage);

  /// Gives the last warnings, and writes the result files.
  Summary finish();

  /// Writes the files of a study that was interrupted with no result, after so many runs. Another
  /// thread may call it during `analyse`, if it holds the hooks' pause and then ends the process.
  void write_interrupted(const evaluate::Tally& counts);

 private:
  analysis::Result run_analysis(const std::function<void(const std::string&)>& stage);
  void record(const evaluate::Point& point, const evaluate::Outcome& outcome);
  void write_results(const analysis::Result& result, const evaluate::Tally& counts);

  evaluate::Stopwatch clock_;
  std::size_t max_runs_;
  std::vector<std::string> settings_;
  std::vector<analysis::EarlierRun> earlier_runs_;
  std::size_t planned_ = 0;
  std::filesystem::path out_;
  /// It stays locked until the session has ended its runs.
  std::optional<ResultsFolder> folder_;
  std::optional<Session> session_;
  std::optional<evaluate::PointWriter> writer_;  ///< if runs are listed in evaluations.csv
  std::optional<RunLog> log_;
  analysis::Result result_;
  report::RunFacts facts_;
};

}  // namespace ballast::session
