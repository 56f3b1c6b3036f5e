#include "ballast/evaluate/simulator/run_maker.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/evaluate/simulator/failures/machine_fault.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/files.h"

namespace ballast::evaluate {
namespace {

/// In a run this long, the cost of watching is negligible.
constexpr double kAlwaysWatchedSeconds = 1;
/// So it is in a shorter run that uses few files: this is thirty times the cost of one file.
constexpr double kWatchedSecondsPerFile = 0.002;
constexpr double kShortestAlwaysWatchedSeconds = 0.05;
constexpr int kMaxKills = 3;
constexpr int kMaxSuspensions = 8;
constexpr int kMaxDoubts = 5;

Digest digest_of_numbers(const std::vector<double>& numbers,
                         const std::vector<PassedFile>& files = {}) {
  Packer fields;
  for (const double number : numbers) fields.number(number);
  for (const PassedFile& file : files) fields.raw(file.digest.view());
  return digest_of(fields.bytes());
}

}  // namespace

void prepare_script(Simulator& simulator, Script& script) {
  if (!simulator.has_decimal_commas()) use_decimal_points(script.environment);
  simulator.prepare(script);
}

void RunMaker::run() {
  is_paused_ = false;
  if (!queue_.empty()) state_.facilities.executor.run(*this);
}

std::vector<RunMaker::Pending> RunMaker::take_members() {
  const Executor& executor = state_.facilities.executor;
  // Bundles shrink as the queue does, so that no slot idles while another has a long one.
  const std::size_t fair_share = std::max<std::size_t>(1, queue_.size() / executor.slots());
  const std::size_t most = bundles_ && !executor.is_remote()
                               ? std::min(state_.simulator.largest_bundle(), fair_share)
                               : 1;
  std::vector<Pending> members;
  do {
    members.push_back(std::move(queue_.front()));
    queue_.pop_front();
  } while (members.size() < most && !members[0].is_alone && !queue_.front().is_alone);
  return members;
}

std::optional<Launch> RunMaker::next() {
  if (queue_.empty() || is_paused_) return std::nullopt;
  Simulator& simulator = state_.simulator;
  Executor& executor = state_.facilities.executor;
  Flight flight{
      .members = take_members(), .turn = state_.turns++, .started_ns = platform::wall_clock_ns()};
  const Order& first = flight.members[0].order;

  Launch launch{.id = first.id};
  if (executor.is_remote()) {
    const Script script = simulator.job(first.point, {}).script;
    launch.name = digest_of(first.key.hex() + terms_of(script, true, state_.options.retries)).hex();
  }
  const auto adopted = executor.adopt(launch.name);
  launch.folder = adopted ? *adopted : state_.facilities.folders.fresh();
  const Folders folders{state_.options.study_folder, launch.folder.generic_string()};
  std::vector<Point> points;
  points.reserve(flight.members.size());
  for (const Pending& member : flight.members) points.push_back(member.order.point);
  Job job =
      points.size() == 1 ? simulator.job(points[0], folders) : simulator.bundle(points, folders);
  flight.things = named_things(job, state_.files.scope());
  flight.layering = state_.files.layering_of(job);

  for (const Reader& reader : simulator.readers()) {
    if (!reader.file_is_optional)
      job.script.results.push_back(points.size() == 1
                                       ? reader.file
                                       : simulator.bundled_file(points.size() - 1, reader.file));
  }
  if (!adopted) prepare_folder(job, launch.folder);
  launch.script = std::move(job.script);
  launch.script.delay_seconds = std::exchange(flight.members[0].delay_seconds, 0);
  prepare_script(simulator, launch.script);
  // A run that is made to settle a doubt must not start from the same state as the one in doubt.
  if (launch.script.service) launch.script.service->needs_new_server = first.must_be_watched;

  if (state_.why_unwatched.empty()) {
    launch.script.watch = is_worth_watching(first, launch.script);
    if (!launch.script.watch) flight.alarms = state_.manifest_maker.listen(flight.things);
  }
  state_.shared_files.started(launch.folder.generic_string(), launch.script.watch);
  flights_[launch.id] = std::move(flight);
  return launch;
}

void RunMaker::prepare_folder(const Job& job, const std::filesystem::path& folder) {
  std::vector<std::string> results;
  for (const Reader& reader : state_.simulator.readers()) {
    // A stage may copy a file in, to add to it and pass it on.
    const bool is_copied = std::ranges::count(job.staged, reader.file, &StagedFile::to) > 0;
    if (!reader.passes_on || !is_copied) results.push_back(reader.file);
  }
  const FileScope& scope = state_.files.scope();
  lay_out(
      job, results, folder, [&](const std::string& path) { return scope.is_ballasts(path); },
      &state_.passed);
}

bool RunMaker::is_worth_watching(const Order& order, const Script& script) const {
  // A server is watched for all its life. In a chain, a folder's alarm could not tell whose run has
  // opened a file, and each stage would come to depend on the others' files.
  return order.must_be_watched || script.service || !state_.other_stages.empty() ||
         state_.facilities.executor.is_remote() || state_.manifest_maker.wants_watching() ||
         state_.shared_files.needs_watching();
}

void RunMaker::repeat(Flight& flight) {
  for (auto& member : flight.members) member.order.must_be_watched = true;
  std::move(flight.members.rbegin(), flight.members.rend(), std::front_inserter(queue_));
}

void RunMaker::repeat_in_doubt(Flight& flight, const std::string& doubt) {
  if (++flight.members[0].doubts > kMaxDoubts) {
    throw InputError(fmt::format(
        "a run was made {} times and could not be trusted, since {}; if that file cannot change a "
        "result, name it with <ignore path=\"...\"/> in <model>",
        flight.members[0].doubts, doubt));
  }
  repeat(flight);
}

void RunMaker::lost(const Launch& launch) {
  repeat(flights_.extract(launch.id).mapped());
  state_.shared_files.ended(launch.folder.generic_string());
  platform::remove_folder(launch.folder);
  platform::remove_folder(watch_log_of(launch.folder));
}

void RunMaker::finished(const Launch& launch, const Ending& ending) {
  Flight flight = std::move(flights_.extract(launch.id).mapped());
  if (ending.kind == Ending::Kind::not_started &&
      (ending.code == EAGAIN || ending.code == EBUSY || ending.code == ENOMEM ||
       ending.code == ENOSPC)) {
    throw SystemError(describe_ending(launch.script, ending));
  }
  if (launch.script.service && ending.kind == Ending::Kind::bad_exit &&
      ending.code == kFullDiskExit)
    fail_for_full_disk(launch.folder.parent_path());
  const WatchLog log = read_watch_log(launch.folder, ending.watched_bytes);
  if (launch.script.watch) platform::remove_folder(watch_log_of(launch.folder));
  flight.start_log = state_.server_starts.take_log(launch, ending);
  if (!log.empty()) {
    state_.seconds_worth_watching =
        std::clamp(kWatchedSecondsPerFile * static_cast<double>(log.size()),
                   kShortestAlwaysWatchedSeconds, kAlwaysWatchedSeconds);
  }
  if (ending.seconds >= state_.seconds_worth_watching) state_.manifest_maker.look_closer();
  const bool is_folder_taken = settle(flight, launch, ending, log);
  state_.shared_files.ended(launch.folder.generic_string());
  if (!is_folder_taken) state_.facilities.folders.release(launch.folder);
}

bool RunMaker::settle(Flight& flight, const Launch& launch, const Ending& ending,
                      const WatchLog& log) {
  const WatchEvent* obstacle = find_event(log, WatchEvent::Kind::obstructs);
  if (obstacle == nullptr) obstacle = find_event(flight.start_log, WatchEvent::Kind::obstructs);
  if (obstacle != nullptr) {
    state_.why_unwatched =
        fmt::format("{} traces other processes or needs privileges", obstacle->path);
    repeat(flight);
    return false;
  }
  if (launch.script.watch && log.empty() && ending.kind != Ending::Kind::not_started) {
    // A cluster's other nodes may allow it.
    const bool is_remote = state_.facilities.executor.is_remote();
    if (!is_remote) state_.why_unwatched = "this system does not allow ptrace";
    state_.tell(fmt::format(
        "Runs cannot be watched, since {} does not allow ptrace. Outside the study's and the "
        "program's folders, only the files that <depends> names count as the model's.",
        is_remote ? "a node" : "this system"));
  }
  if (is_machines_fault(flight, launch, ending, log)) {
    repeat(flight);
    return false;
  }
  std::vector<RunResult> results = read_results(flight, launch, ending);
  if (!vouch_for(flight, launch, ending, log, results)) return false;

  bool is_folder_taken = false;
  for (std::size_t i = 0; i < results.size(); ++i) {
    Pending& member = flight.members[i];
    const bool failed = !results[i].outcome.ok();
    if (failed && interrupted()) continue;
    if (failed && (results.size() > 1 || member.retries++ < state_.options.retries)) {
      member.is_alone = true;
      member.delay_seconds = results.size() > 1 ? 0 : state_.options.retry_wait_seconds;
      queue_.push_front(std::move(member));
    } else {
      is_folder_taken = receiver_(member.order, results[i], launch, flight.turn);
    }
  }
  return is_folder_taken;
}

bool RunMaker::is_machines_fault(Flight& flight, const Launch& launch, const Ending& ending,
                                 const WatchLog& log) {
  const std::optional<MachineFault> fault = machine_fault(launch.script, ending, log);
  if (!fault) return false;
  Pending& first = flight.members[0];
  const std::string point = state_.options.writer.describe(first.order.point);
  if (fault->kind == MachineFault::Kind::killed && ++first.kills == kMaxKills) {
    throw SystemError(fmt::format(
        "a run was killed {} times: {}\n  at:      {}\nThe machine may be out of memory; try fewer "
        "--jobs. Finished runs are kept, and this one is not marked as failed.",
        kMaxKills, fault->text, point));
  }
  if (fault->kind == MachineFault::Kind::suspended) {
    // Where suspension is routine, as under gang scheduling, a run would never be good enough.
    if (first.suspensions > 0 && ending.kind == Ending::Kind::completed) return false;
    if (++first.suspensions == kMaxSuspensions) {
      throw SystemError(fmt::format(
          "a run was suspended and then failed, {} times: {}\n  at:      {}\nFinished runs are "
          "kept, and this one is not marked as failed.",
          kMaxSuspensions, describe_ending(launch.script, ending), point));
    }
  }
  if (!interrupted()) state_.tell(fmt::format("A run is made again, since {}.", fault->text));
  return true;
}

std::vector<RunResult> RunMaker::read_results(const Flight& flight, const Launch& launch,
                                              const Ending& ending) const {
  const Simulator& simulator = state_.simulator;
  std::vector<RunResult> results(flight.members.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Point& point = flight.members[i].order.point;
    Recording& recording = results[i].recording;
    recording.failure = describe_ending(launch.script, ending, launch.folder);
    const bool failed = !recording.failure.empty();
    if (!failed) {
      const auto locate = [&](const std::string& file) {
        return launch.folder / (results.size() > 1 ? simulator.bundled_file(i, file) : file);
      };
      require_room(launch.folder.parent_path(), false);
      record_files(simulator.readers(), locate, recording, &state_.passed);
      results[i].readings = replay(simulator.readers(), recording, &state_.passed).value();
    }
    if (failed || !ending.all_exits_zero)
      recording.terms = terms_of(simulator.job(point, {}).script, failed, state_.options.retries);
    recording.layering = flight.layering;
    results[i].outcome = outcome_of(simulator, point, results[i]);
    results[i].seconds = ending.seconds / static_cast<double>(results.size());
    if (!results[i].outcome.ok()) require_room(launch.folder.parent_path(), true);
  }
  return results;
}

ManifestMaker::Made RunMaker::manifests_of(const Flight& flight, const Ending& ending,
                                           const WatchLog& log, const FileUses& uses,
                                           bool succeeded) {
  ManifestMaker& maker = state_.manifest_maker;
  const NamedThings& things = flight.things;
  if (log.empty()) {
    return flight.alarms ? maker.of_short(things, *flight.alarms)
                         : maker.of_unwatchable(things, flight.started_ns);
  }
  const bool is_partial = find_event(log, WatchEvent::Kind::hides) != nullptr;
  if (ending.server.empty()) return maker.of_watched(things, uses, is_partial, succeeded);

  ManifestMaker::Made start =
      state_.server_starts.manifests(ending, flight.start_log, things, state_.files.scope(), maker);
  if (!start.doubt.empty()) return start;
  ManifestMaker::Made made = maker.of_watched(
      {.files = things.files, .variables = things.variables}, uses, is_partial, succeeded);
  made.keys.insert(made.keys.end(), start.keys.begin(), start.keys.end());
  return made;
}

bool RunMaker::vouch_for(Flight& flight, const Launch& launch, const Ending& ending,
                         const WatchLog& log, std::vector<RunResult>& results) {
  Pending& first = flight.members[0];
  const Outcome& outcome = results[0].outcome;
  const FileUses uses = file_uses(log, state_.files.scope());
  for (const ModelState* other : state_.other_stages) {
    other->shared_files.require_unread(uses, other->options.stage);
    if (!flight.start_log.empty()) {
      other->shared_files.require_unread(file_uses(flight.start_log, state_.files.scope()),
                                         other->options.stage);
    }
  }
  SharedFiles::Verdict verdict;
  if (!log.empty()) {
    if (const std::string file = std::exchange(first.tested_file, "");
        !file.empty() && outcome.ok())
      state_.shared_files.settle(file, uses, same_numbers(first.first_outcome, outcome));
    verdict = state_.shared_files.review(
        {launch.folder.generic_string(), log, uses, digest_of_numbers(first.order.point),
         outcome.ok() ? std::optional(digest_of_numbers(outcome.values, outcome.passed))
                      : std::nullopt,
         first.doubts < 2});
  } else if (flight.alarms && state_.shared_files.needs_watching()) {
    verdict.doubt = "it was not watched";
  }
  state_.files.require_unchanged();
  if (verdict.doubt.empty() && !verdict.untested.empty()) {
    first.tested_file = verdict.untested;
    first.first_outcome = outcome;
    verdict.doubt = "it read and changed " + verdict.untested;
  }

  const ManifestMaker::Made made = verdict.doubt.empty()
                                       ? manifests_of(flight, ending, log, uses, outcome.ok())
                                       : ManifestMaker::Made{.doubt = verdict.doubt};
  if (!made.doubt.empty()) {
    repeat_in_doubt(flight, made.doubt);
    return false;
  }
  if (log.empty() && !flight.alarms && state_.facilities.executor.slots() > 1)
    verdict.remarks = state_.manifest_maker.remarks_on_unwatchable();
  for (RunResult& result : results) {
    result.recording.manifests = made.keys;
    result.recording.remarks = verdict.remarks;
  }
  return true;
}

void make_one(ModelState& state, const Point& point, const RunMaker::Receiver& receiver) {
  RunMaker maker(state, receiver);
  maker.add({.point = point, .key = state.key_of(point), .must_be_watched = true});
  maker.run();
  if (interrupted()) throw Stopped(Stopped::Reason::interrupted);
}

Outcome try_point(ModelState& state, const Point& point) {
  Outcome outcome;
  make_one(state, point, [&](const Order&, RunResult& result, const Launch&, std::size_t) {
    outcome = result.outcome;
    return false;
  });
  return outcome;
}

}  // namespace ballast::evaluate
