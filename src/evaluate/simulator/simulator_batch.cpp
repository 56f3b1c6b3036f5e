#include "ballast/evaluate/simulator/simulator_batch.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/manifest/change_news.h"
#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// As much of a result as another point needs to share it.
std::unique_ptr<RunResult> without_files(const RunResult& result, bool with_series) {
  auto kept = std::make_unique<RunResult>(RunResult{
      .recording = {.failure = result.recording.failure, .remarks = result.recording.remarks},
      .readings = result.readings});
  for (Reading& reading : kept->readings) {
    if (!with_series) reading.series.reset();
  }
  return kept;
}

}  // namespace

SimulatorBatch::SimulatorBatch(SimulatorModel& model, const Batch& batch,
                               SimulatorModel::Examination* examination)
    : state_(*model.state_),
      simulator_(state_.simulator),
      facilities_(state_.facilities),
      batch_(batch),
      examination_(examination),
      maker_(state_, [this](const Order& order, RunResult& result, const Launch& launch,
                            std::size_t turn) { return receive(order.id, result, launch, turn); }),
      outcomes_(batch.points.size()),
      resolutions_(simulator_.readers().size(), HUGE_VAL) {}

std::vector<Outcome> SimulatorBatch::run() try {
  if (!std::exchange(state_.has_recalled, true)) state_.files.recall();
  for (std::size_t point = 0, run = 0; point < batch_.points.size() && !interrupted(); ++point)
    find_run(point, run);
  trial_.emplace(runs_.size(), state_.is_proven ? 0 : state_.options.trial_runs);
  if (trial_->passed()) maker_.allow_bundles();
  std::vector<std::size_t> order = trial_->runs();
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (!trial_->includes(run)) order.push_back(run);
  }
  for (auto run = order.begin(); run != order.end() && !interrupted(); ++run) take_or_order(*run);
  while (maker_.has_orders() && !interrupted()) {
    report_changed_inputs(state_);
    maker_.run();
    look_into_streak();
  }
  if (!interrupted()) finish();
  return std::move(outcomes_);
} catch (const Stopped&) {
  return std::move(outcomes_);
}

void SimulatorBatch::open(Listener listener) {
  listener_ = std::move(listener);
  if (!std::exchange(state_.has_recalled, true)) state_.files.recall();
  const std::size_t size = state_.is_proven ? 0 : state_.options.trial_runs;
  trial_.emplace(size, size);
  judge_trial();
}

void SimulatorBatch::add(std::size_t point) {
  outcomes_.resize(batch_.points.size());
  if (std::size_t run = 0; find_run(point, run)) {
    take_or_order(run);
    if (maker_.has_orders()) report_changed_inputs(state_);
  } else if (const RunResult* result = runs_[run].result.get()) {
    conclude_point(point, *result, false, true);
  }
}

void SimulatorBatch::close() {
  trial_->limit(runs_.size());
  judge_trial();
}

void SimulatorBatch::settle_alone() {
  if (!maker_.is_paused()) return;
  maker_.resume();
  look_into_streak();
  const std::vector<std::size_t> doubted = std::exchange(doubted_, {});
  for (const std::size_t run : doubted) {
    const auto cached = look_up(state_, point_of(run), runs_[run].key);
    cached && cached->standing == CachedRun::Standing::doubtful ? test_doubt(run, *cached)
                                                                : take_or_order(run);
  }
}

void SimulatorBatch::finish() {
  if (!runs_.empty() && !std::exchange(state_.is_proven, true)) remember_first_inputs(state_);
  warn_of_coarse_digits();
  if (!listener_) return;
  outcomes_.resize(batch_.points.size());
  Batch arrived;
  for (std::size_t point = 0; point < outcomes_.size(); ++point) {
    if (outcomes_[point].status != Outcome::Status::not_run)
      arrived.points.push_back(batch_.points[point]);
  }
  if (arrived.points.size() == outcomes_.size()) arrived.group = batch_.group;
  simulator_.review(arrived, facilities_.warn);
}

bool SimulatorBatch::find_run(std::size_t point, std::size_t& run) {
  const Digest key = state_.key_of(batch_.points[point]);
  const auto [known, is_new] = run_with_key_.try_emplace(key, runs_.size());
  if (is_new) {
    runs_.push_back({.key = key});
    state_.run_keys.push_back(key);
  } else {
    ++state_.repeated_points;
  }
  runs_[run = known->second].points.push_back(point);
  return is_new;
}

void SimulatorBatch::take_or_order(std::size_t run) {
  using Standing = CachedRun::Standing;
  const std::optional<CachedRun> cached = look_up(state_, point_of(run), runs_[run].key);
  if (examination_ != nullptr) return examine(cached);
  const bool is_used = cached && (cached->standing == Standing::valid || facilities_.trust_cache) &&
                       (cached->result.outcome.ok() || !facilities_.retry_failed);
  if (is_used || (cached && cached->standing != Standing::valid))
    report_changes(state_, *cached, is_used);
  if (!is_used && cached && cached->standing == Standing::doubtful) {
    if (!listener_) return test_doubt(run, *cached);
    doubted_.push_back(run);
    return maker_.pause();
  }
  runs_[run].has_failed_before =
      cached && cached->standing == Standing::valid && !cached->result.outcome.ok();
  if (!is_used) return maker_.add({run, point_of(run), runs_[run].key});

  if (!cached->result.outcome.ok()) {
    const auto folder = facilities_.folders.find_failed(runs_[run].key);
    note_failure(run, (folder ? fmt::format("  folder:  {}\n", folder->generic_string()) : "") +
                          "  This run came from the cache; --retry-failed makes it again.\n");
    facilities_.tally.cached_failures += runs_[run].points.size();
  }
  if (cached->result.recording.manifests.empty())
    facilities_.tally.cached_in_first_format += runs_[run].points.size();
  conclude(run, cached->result, true);
}

void SimulatorBatch::test_doubt(std::size_t run, const CachedRun& cached) {
  make_one(
      state_, point_of(run),
      [&](const Order&, RunResult& result, const Launch& launch, std::size_t turn) {
        state_.tell(settle_doubt(state_, cached, result)
                        ? "It gave the same numbers, so the other cached runs are kept."
                        : "It did not repeat the cached run, so the others are made again too.");
        return receive(run, result, launch, turn);
      });
}

void SimulatorBatch::examine(const std::optional<CachedRun>& cached) {
  using Standing = CachedRun::Standing;
  if (cached && cached->standing == Standing::stale) report_changes(state_, *cached, false);
  report_changed_inputs(state_);
  make_one(state_, point_of(0),
           [&](const Order& order, RunResult& result, const Launch& launch, std::size_t turn) {
             if (cached && cached->standing == Standing::doubtful)
               report_changes(state_, *cached, false);
             const bool holds =
                 cached && cached->result.outcome.ok() &&
                 (cached->standing == Standing::doubtful ? settle_doubt(state_, *cached, result)
                                                         : cached->standing == Standing::valid);
             *examination_ = {
                 .readings = result.readings,
                 .seconds = result.seconds,
                 .stored_bytes = seal({.key = order.key, .payload = pack(result.recording)}).size(),
                 .folder_bytes = folder_size(launch.folder),
                 .files = files_of_run(state_, simulator_.job(order.point, {}), result.recording),
                 .cached = holds ? std::optional(cached->result.outcome) : std::nullopt};
             return receive(0, result, launch, turn);
           });
}

bool SimulatorBatch::receive(std::size_t run, RunResult& result, const Launch& launch,
                             std::size_t turn) {
  const bool failed = !result.outcome.ok();
  // Results that have been published must not change under a check.
  const bool is_kept = (examination_ == nullptr || !examination_->cached) &&
                       (failed || simulator_.is_final(result.readings));
  if (is_kept) {
    CacheEntry entry = entry_of(state_, point_of(run), runs_[run].key, result);
    if (failed && !runs_[run].has_failed_before)
      state_.streak.add({turn, entry.key, point_of(run), result.outcome.failure});
    if (!trial_->passed() && may_be_set_up(simulator_, result)) {
      withheld_.push_back(std::move(entry));
    } else {
      facilities_.cache.store(entry);
    }
    if (!failed && batch_.points.size() > 1 && !std::exchange(state_.sample_stored, true)) {
      state_.files.memory().sample = point_of(run);
      state_.files.save();
    }
  }
  if (failed) keep_failed(run, launch);
  if (!failed) state_.streak.add_success(turn);
  if (!failed) warn_of_read_originals(result.recording);
  conclude(run, result, false);
  if (state_.streak.is_long() && trial_->passed() && state_.good_point) maker_.pause();
  return failed;
}

void SimulatorBatch::look_into_streak() {
  if (!state_.streak.is_long() || !state_.good_point || interrupted()) return;
  const std::vector<FailureStreak::Failure>& failures = state_.streak.failures();
  const bool good_one_fails = !try_point(state_, *state_.good_point).ok();
  if (!good_one_fails && !try_point(state_, failures.front().point).ok())
    return state_.streak.excuse();
  for (const FailureStreak::Failure& failure : failures) facilities_.cache.remove(failure.entry);
  throw SystemError(fmt::format(
      "{} runs in a row failed in the same way: {}\n{}, so the fault is not the model's; a licence "
      "server or "
      "a disk may {}.\n{}None of these failures is kept: the same command resumes the study. (To "
      "make older failures again too, add --retry-failed.)",
      failures.size(), failures.back().reason,
      good_one_fails ? "A point that succeeded before now fails too"
                     : "The first of them now succeeds",
      good_one_fails ? "be down" : "have been down", last_failure_));
}

void SimulatorBatch::keep_failed(std::size_t run, const Launch& launch) {
  std::string details = describe_run(launch.script, launch.folder);
  if (const auto kept = facilities_.folders.keep_failed(runs_[run].key, launch.folder)) {
    // Inputs that name the run's folder must name its new place.
    const Job before = simulator_.job(
        point_of(run), {state_.options.study_folder, launch.folder.generic_string()});
    Job after = simulator_.job(point_of(run), {state_.options.study_folder,
                                               std::filesystem::absolute(*kept).generic_string()});
    for (std::size_t i = 0; i < after.files.size(); ++i) {
      if (after.files[i].bytes != before.files[i].bytes)
        text::write_bytes(*kept / after.files[i].name, after.files[i].bytes);
    }
    prepare_script(simulator_, after.script);
    if (after.script.service) lay_out({.files = after.script.service->files}, {}, *kept);
    text::write_bytes(*kept / repeat_file(), shell_script(after.script));
    std::filesystem::permissions(*kept / repeat_file(), std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    details += fmt::format("  folder:  {} ({} there runs it again)\n", kept->generic_string(),
                           repeat_file());
  }
  note_failure(run, last_failure_ = details);
}

void SimulatorBatch::note_failure(std::size_t run, const std::string& details) {
  if (!trial_->passed() && trial_->includes(run)) failure_details_[run] = details;
}

std::vector<std::shared_ptr<const Series>> SimulatorBatch::series_of(const RunResult& result) {
  std::vector<std::shared_ptr<const Series>> all;
  for (const Reading& reading : result.readings) {
    if (!reading.series) continue;
    Series series = *reading.series;
    grids_.resize(std::max(grids_.size(), all.size() + 1));
    auto& grid = grids_[all.size()];
    if (grid && *grid == *series.at) series.at = grid;
    grid = series.at;
    all.push_back(std::make_shared<const Series>(std::move(series)));
  }
  return all;
}

void SimulatorBatch::conclude_point(std::size_t point, const RunResult& result, bool is_first,
                                    bool from_cache) {
  Outcome& outcome = outcomes_[point] =
      is_first ? result.outcome : outcome_of(simulator_, batch_.points[point], result);
  if (point < batch_.with_series && outcome.ok()) outcome.series = series_of(result);
  facilities_.tally.count(1, outcome.ok() ? 0 : 1, from_cache || !is_first);
  const auto count_remarks = [&](const std::string& remarks) {
    for (const std::string_view remark : text::lines(remarks)) {
      if (!is_answered(remark, state_.files.scope())) ++state_.remarks[std::string(remark)];
    }
  };
  count_remarks(result.recording.remarks);
  for (const Reading& reading : result.readings) count_remarks(reading.warning);
  if (listener_) listener_(point, outcome);
}

void SimulatorBatch::conclude(std::size_t run, const RunResult& result, bool from_cache) {
  const std::vector<std::size_t>& points = runs_[run].points;
  for (const std::size_t point : points)
    conclude_point(point, result, point == points.front(), from_cache);
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    const Reading& reading = result.readings[i];
    if (reading.error.empty()) resolutions_[i] = std::min(resolutions_[i], reading.resolution);
  }
  if (result.outcome.ok()) state_.good_point = point_of(run);
  if (listener_) runs_[run].result = without_files(result, batch_.with_series > 0);
  trial_->report(run, result.outcome);
  judge_trial();
}

void SimulatorBatch::judge_trial() {
  if (trial_->passed()) maker_.allow_bundles();
  if (trial_->passed() && !withheld_.empty()) facilities_.cache.store(std::exchange(withheld_, {}));
  if (!trial_->failed()) return;
  const auto& [shown, details] = *failure_details_.begin();
  const std::size_t count = trial_->runs().size();
  throw ModelError(fmt::format(
      "{}: {}\n  at:      {}\n{}",
      count == 1 ? "the run failed" : fmt::format("the first {} runs all failed", count),
      outcomes_[runs_[shown].points.front()].failure,
      state_.options.writer.describe(point_of(shown)), details));
}

}  // namespace ballast::evaluate
