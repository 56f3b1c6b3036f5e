#include "ballast/evaluate/simulator/run_store.h"

#include <algorithm>
#include <tuple>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kHarmless = "harmless";

Digest key_of_doubts(const std::vector<Change>& changes) {
  Packer fields;
  fields.text("doubts");
  for (const Change& change : changes) {
    if (change.weight == Change::Weight::doubtful) fields.text(change.text).text(change.state);
  }
  return digest_of(fields.bytes());
}

std::optional<bool> verdict_on(ModelState& state, const Digest& key) {
  if (const auto known = state.verdicts.find(key); known != state.verdicts.end())
    return known->second;
  const std::optional<CacheEntry> note = state.facilities.cache.find(key);
  if (!note) return std::nullopt;
  return state.verdicts[key] = note->payload == Packer().text(kHarmless).bytes();
}

/// Runs of format 1 have no manifest. They are checked against the model's code as it was at their
/// first hit.
Digest baseline_for(ModelState& state, const Point& point) {
  Digest& baseline = state.files.memory().baseline;
  if (baseline == Digest{}) {
    const Job job = state.simulator.job(point, {.study = state.options.study_folder});
    baseline = state.manifest_maker.baseline(named_things(job, state.files.scope()));
    state.files.save();
  }
  return baseline;
}

void judge(ModelState& state, const Point& point, CachedRun& run) {
  const Recording& recording = run.result.recording;
  const auto hold_to = [&](const Digest& manifest) {
    const std::vector<Change>& changes = state.manifests.changes(manifest);
    run.changes.insert(run.changes.end(), changes.begin(), changes.end());
  };
  if (recording.manifests.empty()) hold_to(baseline_for(state, point));
  for (const Digest& manifest : recording.manifests) hold_to(manifest);
  const auto is_unknown = [](const Change& one) { return one.weight == Change::Weight::unknown; };
  if (std::ranges::all_of(run.changes, is_unknown)) {
    if (auto moved = state.manifests.moved_program(recording.manifests))
      run.changes.push_back(std::move(*moved));
  }
  if (!recording.layering.empty() &&
      recording.layering != state.files.layering_of(state.simulator.job(point, {})))
    run.changes.push_back({Change::Weight::certain, "the order of the copies has changed"});

  const auto has = [&](Change::Weight weight) {
    return std::any_of(run.changes.begin(), run.changes.end(),
                       [&](const Change& change) { return change.weight == weight; });
  };
  using Standing = CachedRun::Standing;
  if (has(Change::Weight::certain)) {
    run.standing = Standing::stale;
  } else if (has(Change::Weight::doubtful)) {
    // A failure has no numbers to compare, and the change may have fixed it.
    const std::optional<bool> is_harmless =
        run.result.outcome.ok() ? verdict_on(state, key_of_doubts(run.changes)) : false;
    run.standing = !is_harmless   ? Standing::doubtful
                   : *is_harmless ? Standing::valid
                                  : Standing::stale;
  }
}

std::optional<CachedRun> read_entry(ModelState& state, const Point& point,
                                    const CacheEntry& entry) {
  CachedRun run{.result = {.recording = unpack_recording(entry.payload), .seconds = entry.seconds}};
  const Recording& recording = run.result.recording;
  const bool completed = recording.failure.empty();
  if (!recording.terms.empty() && recording.terms != terms_of(state.simulator.job(point, {}).script,
                                                              !completed, state.options.retries))
    return std::nullopt;
  if (completed) {
    auto readings = replay(state.simulator.readers(), recording, &state.passed);
    if (!readings) return std::nullopt;
    run.result.readings = std::move(*readings);
  }
  run.result.outcome = outcome_of(state.simulator, point, run.result);
  judge(state, point, run);
  return run;
}

/// Whether the fresh run read a file of the user's in place of a different one of the same name.
bool reads_other_bytes(ModelState& state, const Recording& cached, const Recording& fresh) {
  std::map<std::string, std::set<std::string>> digests;
  for (const Dependency& dependency : state.manifests.dependencies(cached.manifests)) {
    if (dependency.kind == Dependency::Kind::file)
      digests[platform::name_of(dependency.name)].insert(dependency.value);
  }
  const std::vector<Dependency> now = state.manifests.dependencies(fresh.manifests);
  return std::any_of(now.begin(), now.end(), [&](const Dependency& dependency) {
    const auto earlier = digests.find(platform::name_of(dependency.name));
    return dependency.kind == Dependency::Kind::file && dependency.is_strict &&
           earlier != digests.end() && !earlier->second.contains(dependency.value);
  });
}

}  // namespace

std::optional<CachedRun> look_up(ModelState& state, const Point& point, const Digest& key) {
  const auto rank = [](const CachedRun& run) {
    const bool is_stale = run.standing == CachedRun::Standing::stale;
    return std::tuple(is_stale, !run.result.outcome.ok(), run.standing);
  };
  std::optional<CachedRun> best;
  for (const CacheEntry& entry : state.facilities.cache.find_runs(key)) {
    std::optional<CachedRun> run = read_entry(state, point, entry);
    if (run && (!best || rank(*run) < rank(*best) ||
                (rank(*run) == rank(*best) && run->standing != CachedRun::Standing::valid)))
      best = std::move(run);
  }
  return best;
}

bool settle_doubt(ModelState& state, const CachedRun& cached, const RunResult& fresh) {
  const Digest key = key_of_doubts(cached.changes);
  const bool is_harmless = same_numbers(cached.result.outcome, fresh.outcome) &&
                           same_files(cached.result.outcome, fresh.outcome) &&
                           !reads_other_bytes(state, cached.result.recording, fresh.recording);
  state.verdicts[key] = is_harmless;
  // A failure may have had another cause, so the question stays open for the next invocation.
  if (fresh.outcome.ok()) {
    state.facilities.cache.store(
        {.key = key,
         .kind = CacheEntry::Kind::note,
         .runs = 0,
         .payload = Packer().text(is_harmless ? kHarmless : "harmful").bytes()});
  }
  return is_harmless;
}

CacheEntry entry_of(ModelState& state, const Point& point, const Digest& key, RunResult& result) {
  Cache& cache = state.facilities.cache;
  Recording& recording = result.recording;
  const PointWriter& writer = state.options.writer;
  recording.row = writer.row(point, result.outcome);
  recording.columns = digest_of(writer.header);
  if (!std::exchange(state.header_stored, true)) {
    cache.store({.key = recording.columns,
                 .kind = CacheEntry::Kind::columns,
                 .runs = 0,
                 .payload = writer.header});
  }

  Packer variant;
  variant.text(recording.layering);
  for (const Digest& manifest : recording.manifests) variant.raw(manifest.view());
  CacheEntry entry{.key = digest_of(variant.bytes()),
                   .failed = result.outcome.ok() ? 0U : 1U,
                   .seconds = result.seconds};
  std::copy_n(key.bytes.begin(), kRunKeyBytes, entry.key.bytes.begin());
  for (const CacheEntry& earlier : cache.find_runs(key)) {
    if (earlier.failed > 0 && earlier.key != entry.key && result.outcome.ok()) {
      // The new run replaces the failure. One that only could not be read may still serve another
      // study.
      if (!unpack_recording(earlier.payload).failure.empty()) cache.remove(earlier.key);
    } else if (earlier.failed == 0 && earlier.key == entry.key && recording.failure.empty()) {
      // The run was made again only for a new output, so what was kept of it stays.
      Recording kept = unpack_recording(earlier.payload);
      recording.readings.merge(kept.readings);
      for (const Reader& reader : state.simulator.readers()) kept.files.erase(reader.file);
      recording.files.merge(kept.files);
    }
  }
  entry.payload = pack(recording);
  return entry;
}

}  // namespace ballast::evaluate
