#include "ballast/evaluate/simulator_batch.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/disk.h"
#include "ballast/evaluate/failure.h"
#include "ballast/evaluate/spread.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/number.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

SimulatorBatch::SimulatorBatch(SimulatorModel& model, const Batch& batch,
                               SimulatorModel::Examination* examination)
    : model_(model),
      simulator_(model.simulator_),
      facilities_(model.facilities_),
      batch_(batch),
      examination_(examination),
      outcomes_(batch.points.size()),
      resolutions_(simulator_.readers().size(), HUGE_VAL) {}

std::vector<Outcome> SimulatorBatch::run() {
  find_runs();
  trial_.emplace(runs_.size(), model_.proven_ ? 0 : model_.options_.trial_runs);
  std::vector<std::size_t> order = trial_->runs();
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (!trial_->includes(run)) order.push_back(run);
  }
  for (const std::size_t run : order) {
    if (interrupted()) return std::move(outcomes_);
    if (!take_from_cache(run)) queue_.push_back(run);
  }
  if (!queue_.empty()) facilities_.executor.run(*this);
  if (interrupted()) return std::move(outcomes_);
  model_.proven_ = model_.proven_ || !runs_.empty();
  warn_of_coarse_digits();
  return std::move(outcomes_);
}

void SimulatorBatch::find_runs() {
  std::map<Digest, std::size_t> run_with_key;
  for (std::size_t point = 0; point < batch_.points.size() && !interrupted(); ++point) {
    const Digest key = model_.key(batch_.points[point]);
    const std::size_t run = run_with_key.try_emplace(key, runs_.size()).first->second;
    if (run == runs_.size()) runs_.push_back({.key = key});
    runs_[run].points.push_back(point);
  }
}

std::string SimulatorBatch::terms_of(const Script& script, bool failed) const {
  std::string terms;
  if (failed) {
    terms = fmt::format("timeout {} idle {} retries {} ", script.timeout_seconds.value_or(0),
                        script.idle_seconds.value_or(0), model_.options_.retries);
  }
  for (const Command& command : script.commands)
    terms += fmt::format("ok-exit {} ", fmt::join(command.ok_exits, ","));
  return terms;
}

bool SimulatorBatch::take_from_cache(std::size_t run) {
  const std::optional<CacheEntry> entry = facilities_.cache.find(runs_[run].key);
  if (!entry) return false;
  const Recording recording = unpack_recording(entry->payload);
  const bool completed = recording.failure.empty();
  if (!recording.terms.empty() &&
      recording.terms != terms_of(simulator_.job(point_of(run), {}).script, !completed)) {
    return false;
  }
  const auto readings =
      completed ? replay(simulator_.readers(), recording) : std::vector<Reading>{};
  if (!readings) return false;
  if (!outcome_of(point_of(run), recording, *readings).ok()) {
    if (facilities_.retry_failed) return false;
    const auto folder = facilities_.folders.find_failed(runs_[run].key);
    note_failure(run, (folder ? fmt::format("  folder:  {}\n", folder->string()) : "") +
                          "  This run came from the cache; --retry-failed makes it again.\n");
  }
  if (examination_ != nullptr)
    *examination_ = {.seconds = entry->seconds, .stored_bytes = seal(*entry).size()};
  conclude(run, recording, *readings, true);
  return true;
}

std::optional<Launch> SimulatorBatch::next() {
  if (queue_.empty()) return std::nullopt;
  // Bundles shrink as the queue does, so that no slot idles while another has a long one.
  const std::size_t fair_share =
      std::max<std::size_t>(1, queue_.size() / facilities_.executor.slots());
  const bool is_remote = facilities_.executor.is_remote();
  const std::size_t most =
      trial_->passed() && !is_remote ? std::min(simulator_.largest_bundle(), fair_share) : 1;
  std::vector<std::size_t> members;
  do {
    members.push_back(queue_.front());
    queue_.pop_front();
  } while (members.size() < most && !runs_[members[0]].alone && !runs_[queue_.front()].alone);

  Launch launch{.id = members[0]};
  if (is_remote) {
    const std::string terms = terms_of(simulator_.job(point_of(launch.id), {}).script, true);
    launch.name = digest_of(runs_[launch.id].key.hex() + terms).hex();
  }
  const auto adopted = facilities_.executor.adopt(launch.name);
  launch.folder = adopted ? *adopted : facilities_.folders.fresh();
  const Folders folders{model_.options_.study_folder, launch.folder.native()};
  std::vector<Point> points;
  points.reserve(members.size());
  for (const std::size_t run : members) points.push_back(point_of(run));
  Job job =
      members.size() == 1 ? simulator_.job(points[0], folders) : simulator_.bundle(points, folders);
  std::vector<std::string> results;
  for (const Reader& reader : simulator_.readers()) results.push_back(reader.file);
  if (!adopted) lay_out(job, results, launch.folder);
  launch.script = std::move(job.script);
  simulator_.prepare(launch.script);
  in_flight_[launch.id] = std::move(members);
  return launch;
}

void SimulatorBatch::lost(const Launch& launch) {
  const std::vector<std::size_t> members = std::move(in_flight_.extract(launch.id).mapped());
  queue_.insert(queue_.begin(), members.begin(), members.end());
  remove_folder(launch.folder);
}

Recording SimulatorBatch::record(std::size_t run, const Launch& launch, const Ending& ending,
                                 std::optional<std::size_t> member) {
  Recording recording{.failure = describe_ending(launch.script, ending)};
  const bool failed = !recording.failure.empty();
  if (!failed) {
    // If the run is made again only for a new output, what was kept of it before stays.
    if (const auto earlier = facilities_.cache.find(runs_[run].key);
        earlier && earlier->failed == 0) {
      recording = unpack_recording(earlier->payload);
    }
    record_files(
        simulator_.readers(),
        [&](const std::string& file) {
          return launch.folder / (member ? simulator_.bundled_file(*member, file) : file);
        },
        recording);
  }
  recording.terms = failed || !ending.all_exits_zero
                        ? terms_of(simulator_.job(point_of(run), {}).script, failed)
                        : "";
  return recording;
}

void SimulatorBatch::finished(const Launch& launch, const Ending& ending) {
  const std::vector<std::size_t> members = std::move(in_flight_.extract(launch.id).mapped());
  const bool bundled = members.size() > 1;
  if (ending.kind == Ending::Kind::not_started &&
      (ending.code == EAGAIN || ending.code == ENOMEM || ending.code == ENOSPC)) {
    throw SystemError(describe_ending(launch.script, ending));
  }
  model_.digests_.require_unchanged();
  bool folder_kept = false;
  for (std::size_t member = 0; member < members.size(); ++member) {
    const std::size_t run = members[member];
    Recording recording =
        record(run, launch, ending, bundled ? std::optional(member) : std::nullopt);
    const auto readings = recording.failure.empty()
                              ? replay(simulator_.readers(), recording).value()
                              : std::vector<Reading>{};
    const Outcome outcome = outcome_of(point_of(run), recording, readings);
    require_room(launch.folder.parent_path(), !outcome.ok());
    if (!outcome.ok() && interrupted()) continue;
    if (!outcome.ok() && (bundled || runs_[run].attempts++ < model_.options_.retries)) {
      runs_[run].alone = true;
      queue_.push_front(run);
      continue;
    }

    const PointWriter& writer = model_.options_.writer;
    recording.row = writer.row(point_of(run), outcome);
    recording.columns = digest_of(writer.header);
    if (!std::exchange(model_.header_stored_, true)) {
      facilities_.cache.store({.key = recording.columns,
                               .kind = CacheEntry::Kind::columns,
                               .runs = 0,
                               .payload = writer.header});
    }
    CacheEntry entry{.key = runs_[run].key,
                     .failed = outcome.ok() ? 0U : 1U,
                     .seconds = ending.seconds / static_cast<double>(members.size()),
                     .payload = pack(recording)};
    if (examination_ != nullptr) {
      *examination_ = {.seconds = entry.seconds,
                       .stored_bytes = seal(entry).size(),
                       .folder_bytes = folder_size(launch.folder)};
    }
    if (!trial_->passed() && may_be_set_up(recording, readings)) {
      withheld_.push_back(std::move(entry));
    } else {
      facilities_.cache.store(entry);
    }
    folder_kept = !outcome.ok();
    if (folder_kept) keep_failed(run, launch);
    conclude(run, recording, readings, false);
  }
  if (!folder_kept) facilities_.folders.release(launch.folder);
}

Outcome SimulatorBatch::outcome_of(const Point& point, const Recording& recording,
                                   const std::vector<Reading>& readings) const {
  if (!recording.failure.empty())
    return {.status = Outcome::Status::failed, .failure = recording.failure};
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (readings[i].error.empty()) continue;
    const std::string& name = simulator_.readers()[i].name;
    return {.status = Outcome::Status::failed,
            .failure = name.empty() ? readings[i].error
                                    : fmt::format("output \"{}\": {}", name, readings[i].error)};
  }
  return simulator_.outcome(point, readings);
}

/// Whether the run failed in a way that the machine's set-up could explain. One that wrote all its
/// files, and only cannot be read, is worth keeping: a corrected pattern will read it.
bool SimulatorBatch::may_be_set_up(const Recording& recording,
                                   const std::vector<Reading>& readings) const {
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const Reader& reader = simulator_.readers()[i];
    const auto file = recording.files.find(reader.file);
    const bool nothing_written = file != recording.files.end() && file->second.value_or("").empty();
    if (!readings[i].error.empty() && (reader.is_check || nothing_written)) return true;
  }
  return !recording.failure.empty();
}

void SimulatorBatch::keep_failed(std::size_t run, const Launch& launch) {
  std::string details = describe_run(launch.script, launch.folder);
  if (const auto kept = facilities_.folders.keep_failed(runs_[run].key, launch.folder)) {
    // Inputs that name the run's folder must name its new place.
    const Job before =
        simulator_.job(point_of(run), {model_.options_.study_folder, launch.folder.native()});
    Job after = simulator_.job(
        point_of(run), {model_.options_.study_folder, std::filesystem::absolute(*kept).native()});
    for (std::size_t i = 0; i < after.files.size(); ++i) {
      if (after.files[i].bytes != before.files[i].bytes)
        text::write_bytes(*kept / after.files[i].name, after.files[i].bytes);
    }
    simulator_.prepare(after.script);
    text::write_bytes(*kept / "repeat.sh", shell_script(after.script));
    std::filesystem::permissions(*kept / "repeat.sh", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    details += fmt::format("  folder:  {} (repeat.sh there runs it again)\n", kept->string());
  }
  note_failure(run, details);
}

void SimulatorBatch::note_failure(std::size_t run, const std::string& details) {
  if (!trial_->passed() && trial_->includes(run)) failure_details_[run] = details;
}

void SimulatorBatch::conclude(std::size_t run, const Recording& recording,
                              const std::vector<Reading>& readings, bool from_cache) {
  const std::vector<std::size_t>& points = runs_[run].points;
  for (const std::size_t point : points) {
    outcomes_[point] = outcome_of(batch_.points[point], recording, readings);
    facilities_.tally.count(1, outcomes_[point].ok() ? 0 : 1,
                            from_cache || point != points.front());
  }
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (readings[i].error.empty())
      resolutions_[i] = std::min(resolutions_[i], readings[i].resolution);
    for (const std::string_view remark : text::lines(readings[i].warning))
      model_.remarks_[std::string(remark)] += points.size();
  }
  if (examination_ != nullptr) examination_->readings = readings;

  trial_->report(run, outcomes_[points.front()]);
  if (trial_->passed() && !withheld_.empty()) facilities_.cache.store(std::exchange(withheld_, {}));
  if (!trial_->failed()) return;
  const auto& [shown, details] = *failure_details_.begin();
  const std::size_t count = trial_->runs().size();
  throw ModelError(fmt::format(
      "{}: {}\n  at:      {}\n{}",
      count == 1 ? "the run failed" : fmt::format("the first {} runs all failed", count),
      outcomes_[runs_[shown].points.front()].failure,
      model_.options_.writer.describe(point_of(shown)), details));
}

void SimulatorBatch::warn_of_coarse_digits() {
  const std::size_t group = batch_.group > 1 ? batch_.group : batch_.points.size();
  const std::vector<std::string> names = text::names_of(simulator_.outputs());
  model_.warned_of_digits_.resize(resolutions_.size());
  for (std::size_t reader = 0; reader < resolutions_.size(); ++reader) {
    const auto output = text::position_of(names, simulator_.readers()[reader].name);
    for (std::size_t first = 0;
         output && !model_.warned_of_digits_[reader] && first < outcomes_.size(); first += group) {
      Spread spread;
      for (std::size_t i = first; i < std::min(first + group, outcomes_.size()); ++i) {
        if (outcomes_[i].ok()) spread.add(outcomes_[i].values[*output]);
      }
      if (!spread.is_blurred_by(resolutions_[reader] / std::sqrt(12.0))) continue;
      model_.warned_of_digits_[reader] = true;
      facilities_.warn(
          fmt::format("output \"{}\" is printed in steps of {}, too coarse for its spread (sd {}); "
                      "unless it is a "
                      "count, have the simulator print more digits",
                      names[*output], text::format_rounded(resolutions_[reader]),
                      text::format_rounded(spread.sd(), 2)));
    }
  }
}

}  // namespace ballast::evaluate
