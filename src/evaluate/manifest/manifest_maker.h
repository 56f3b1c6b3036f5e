#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/manifest/dependency_set.h"
#include "ballast/evaluate/manifest/manifest_store.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/folder_alarm.h"

namespace ballast::evaluate {

/// Gives every run its manifests, and says which runs must be watched for that.
///
/// A watched run has its own. Watching would slow a short run down, so after the first few such
/// runs get all that those were seen to use, and a FolderAlarm hears of any other file in the
/// model's folders. Watching starts again whenever something new turns up.
class ManifestMaker {
 public:
  /// All three must outlive this.
  ManifestMaker(const StudyFiles& files, PresentState& present, ManifestStore& store)
      : files_(files), present_(present), store_(store), seen_(files, present) {}

  bool wants_watching() const { return left_to_watch_ > 0 || (alarm_ && !alarm_->hears_all()); }
  /// Watches the next few runs.
  void look_closer() { left_to_watch_ = std::max(left_to_watch_, kRunsToWatch); }
  /// Call it before a short run is started unwatched, and pass the result to `of_short`.
  std::size_t listen(const NamedThings& things);

  /// The keys of a run's manifests, or else why the run must be made again.
  struct Made {
    std::vector<Digest> keys;
    std::string doubt;
  };
  /// `is_partial` says that some of the run was out of sight.
  Made of_watched(const NamedThings& things, const FileUses& uses, bool is_partial, bool succeeded);
  Made of_short(const NamedThings& things, std::size_t alarms_at_start);
  Made of_unwatchable(const NamedThings& things, std::uint64_t started_ns);
  /// Warnings, a line each, of the files that changed during such runs.
  std::string remarks_on_unwatchable() const;
  /// One manifest for runs that have none: the code in the study's and the programs' folders.
  Digest baseline(const NamedThings& things);

 private:
  /// The first run of a model often differs from the rest, since it fills caches.
  static constexpr std::size_t kRunsToWatch = 3;

  void take_alarm();
  void raise_alarm();
  void share(const NamedThings& things, const DependencySet& dependencies);
  bool shared_still_hold();

  const StudyFiles& files_;
  PresentState& present_;
  ManifestStore& store_;

  std::size_t left_to_watch_ = kRunsToWatch;
  DependencySet seen_;  ///< by any run
  FileUses last_uses_;
  std::set<std::string> written_;  ///< by watched runs; where there are none, by anybody
  std::size_t unwatchable_runs_ = 0;

  std::unique_ptr<platform::FolderAlarm> alarm_;
  std::optional<NamedThings> listened_for_;
  std::size_t alarms_ = 0;

  /// What runs get that are not watched.
  struct Shared {
    NamedThings things;
    std::vector<Manifest> manifests;
    std::vector<Digest> keys;
  };
  std::optional<Shared> shared_;
  Stopwatch since_full_check_;
};

}  // namespace ballast::evaluate
