#include "ballast/evaluate/manifest/manifest_maker.h"

#include <fmt/format.h>

#include "ballast/evaluate/manifest/script_words.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/folder_alarm.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {

ManifestMaker::Made ManifestMaker::of_watched(const NamedThings& things, const FileUses& uses,
                                              bool is_partial, bool succeeded) {
  DependencySet own(files_, present_);
  if (const std::string file = own.add_watched(uses); !file.empty())
    return {.doubt = files_.scope().shown(file) + " changed while it was being read"};
  own.add_named(things, uses);
  if (is_partial) own.add_neighbours(things, false);

  const bool has_news = seen_.merge(own) && !last_uses_.empty();
  // A failed run may have ended before it read all the files that other runs read.
  if (succeeded && left_to_watch_ > 0) --left_to_watch_;
  if (has_news) look_closer();
  for (const auto& [file, use] : uses) {
    if (use.writes && alarm_ && alarm_->listens_to(platform::parent_of(file)))
      written_.insert(file);
  }
  last_uses_ = uses;
  shared_.reset();
  listened_for_.reset();
  return {store_.add(own.manifests())};
}

std::size_t ManifestMaker::listen(const NamedThings& things) {
  if (listened_for_ == things) return alarms_;
  if (!alarm_) alarm_ = std::make_unique<platform::FolderAlarm>();
  const FileScope& scope = files_.scope();
  std::set<std::string> trees = seen_.own_folders();
  trees.insert(scope.study_folder());
  trees.insert(things.folders.begin(), things.folders.end());
  trees.insert(things.copies.begin(), things.copies.end());
  for (const std::string& tree : trees) {
    if (alarm_->listens_to(tree) || scope.is_common_folder(tree) ||
        !platform::stamp_of(tree).is_folder())
      continue;
    for (const std::string& folder : search_folder(tree, scope).folders) alarm_->listen_to(folder);
  }
  listened_for_ = things;
  return alarms_;
}

void ManifestMaker::raise_alarm() {
  constexpr std::size_t kMaxDoublings = 20;
  left_to_watch_ = kRunsToWatch << std::min(alarms_++, kMaxDoublings);
}

void ManifestMaker::take_alarm() {
  const FileScope& scope = files_.scope();
  bool is_unexplained = !alarm_->hears_all();
  for (const platform::FolderAlarm::Use& use : alarm_->uses()) {
    if (seen_.has_file(use.file) || files_.written(use.file) != nullptr ||
        written_.contains(use.file) || files_.is_in_keys(use.file) ||
        scope.is_study_file(use.file) || scope.leaves_out(use.file))
      continue;
    // The user may have made the change. An extra dependency does little harm, but only a watched
    // run can show whether a write did harm.
    is_unexplained = is_unexplained || use.written;
    if (is_unexplained) break;
    seen_.add_file(use.file, true);
    shared_.reset();
    look_closer();
  }
  if (is_unexplained || !alarm_->hears_all()) raise_alarm();
}

void ManifestMaker::share(const NamedThings& things, const DependencySet& dependencies) {
  shared_ = {things, dependencies.manifests()};
  shared_->keys = store_.add(shared_->manifests);
}

bool ManifestMaker::shared_still_hold() {
  constexpr std::size_t kFewDependencies = 200;
  const bool is_due = since_full_check_.seconds() > 1;
  if (is_due) since_full_check_ = {};
  for (const Manifest& manifest : shared_->manifests) {
    const bool is_quick =
        &manifest == shared_->manifests.data() && manifest.dependencies.size() <= kFewDependencies;
    if ((!is_due && !is_quick) || changes_since(manifest, files_, present_).empty()) continue;
    for (const Dependency& dependency : manifest.dependencies) {
      if (dependency.is_strict && present_.file(dependency.name).has_changed)
        fail_for_changed_file(dependency.name);
    }
    return false;
  }
  return true;
}

ManifestMaker::Made ManifestMaker::of_short(const NamedThings& things,
                                            std::size_t alarms_at_start) {
  take_alarm();
  if (alarms_ == alarms_at_start && (!shared_ || shared_->things != things)) {
    DependencySet all = seen_;
    all.add_named(things, last_uses_);
    share(things, all);
  }
  if (alarms_ == alarms_at_start && !shared_still_hold()) {
    seen_ = DependencySet(files_, present_);
    last_uses_.clear();
    shared_.reset();
    raise_alarm();
  }
  if (alarms_ != alarms_at_start) return {.doubt = "a file changed while it ran"};
  return {shared_->keys};
}

ManifestMaker::Made ManifestMaker::of_unwatchable(const NamedThings& things,
                                                  std::uint64_t started_ns) {
  if (++unwatchable_runs_ > kRunsToWatch && shared_ && shared_->things == things &&
      shared_still_hold())
    return {shared_->keys};
  DependencySet all(files_, present_);
  all.add_neighbours(things, false);
  const std::vector<Manifest> neighbours = all.manifests();
  for (const Dependency& dependency : neighbours.front().dependencies) {
    const std::string& file = dependency.name;
    if (platform::stamp_of(file).changed_ns < started_ns && !present_.file(file).has_changed)
      continue;
    const std::string shown = files_.scope().shown(file);
    if (is_code(file)) return {.doubt = shown + " changed while it ran"};
    written_.insert(file);
  }
  FileUses outputs;
  for (const std::string& file : written_) {
    all.remove_file(file);
    outputs[file] = {};
  }
  all.add_named(things, outputs, true);
  share(things, all);
  return {shared_->keys};
}

std::string ManifestMaker::remarks_on_unwatchable() const {
  constexpr std::size_t kMaxFiles = 3;
  std::string remarks;
  for (std::size_t count = 0; const std::string& file : written_) {
    if (++count > kMaxFiles) break;
    remarks += fmt::format(
        "{0} changed while runs were unwatched. If the simulator writes it and reads it back, "
        "parallel runs may have swapped numbers: run with --jobs 1 and a new --cache. If it is "
        "only a log, <ignore path=\"{0}\"/> accepts this\n",
        files_.scope().shown(file));
  }
  return remarks;
}

Digest ManifestMaker::baseline(const NamedThings& things) {
  DependencySet code(files_, present_);
  code.add_neighbours(things, true);
  Manifest own = code.manifests().front();
  // It is not known which of them the runs read, so one run is repeated to check.
  for (Dependency& dependency : own.dependencies) dependency.is_strict = false;
  return store_.add({own}).front();
}

}  // namespace ballast::evaluate
