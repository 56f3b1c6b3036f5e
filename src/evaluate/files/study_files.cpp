#include "ballast/evaluate/files/study_files.h"

#include <algorithm>
#include <set>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/simulator/run_key.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/paths.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

StudyFiles::StudyFiles(FileScope::Places places, Cache& cache, const Digest& memory_key)
    : scope_(std::move(places)),
      cache_(cache),
      memory_key_(memory_key),
      digests_({.leaves_out = [this](const std::string& path) { return is_out_of_keys(path); },
                .assumes =
                    [this](const std::string& path) {
                      const WrittenFile* file = frozen(path);
                      return file != nullptr ? file->original : std::nullopt;
                    }}) {}

void StudyFiles::recall() {
  if (const auto note = cache_.find(memory_key_)) memory_ = unpack_memory(note->payload);
  saved_ = pack(memory_);
  scope_.refresh();
  digests_.reconsider();
}

void StudyFiles::save() {
  std::string payload = pack(memory_);
  if (payload == saved_) return;
  cache_.store({.key = memory_key_, .kind = CacheEntry::Kind::note, .runs = 0, .payload = payload});
  saved_ = std::move(payload);
}

const WrittenFile* StudyFiles::written(const std::string& path) const {
  if (memory_.written.empty()) return nullptr;
  const auto found = memory_.written.find(scope_.shown(path));
  return found != memory_.written.end() ? &found->second : nullptr;
}

const WrittenFile* StudyFiles::frozen(const std::string& path) const {
  const WrittenFile* file = written(path);
  if (file == nullptr && !memory_.written.empty())
    file = written(scope_.respelt(platform::real_path(path)));
  return file != nullptr && file->is_frozen ? file : nullptr;
}

bool StudyFiles::is_out_of_keys(const std::string& path) const {
  const WrittenFile* file = frozen(path);
  return (file != nullptr && !file->original) || scope_.is_ballasts(path) ||
         scope_.is_ignored(path);
}

WrittenFile& StudyFiles::note_written(const std::string& path, bool freeze) {
  const auto [known, is_new] = memory_.written.try_emplace(scope_.shown(path));
  WrittenFile& file = known->second;
  if (!is_new || !freeze) return file;
  file.is_frozen = true;
  for (const auto& [hashed, digest] : digests_.known()) {
    if (platform::name_of(hashed) == platform::name_of(path) &&
        platform::real_path(hashed) == platform::real_path(path))
      file.original = digest;
  }
  return file;
}

bool StudyFiles::is_copied(const std::string& path) const {
  return std::any_of(copied_.begin(), copied_.end(),
                     [&](const std::string& copied) { return platform::is_within(path, copied); });
}

Digest StudyFiles::key_of(Job job) {
  for (const Command& command : job.script.commands) {
    if (command.program.is_absolute())
      programs_.insert(scope_.respelt(command.program.generic_string()));
  }
  for (const StagedFile& staged : job.staged) {
    if (!staged.link) copied_.insert(staged.from.generic_string());
  }
  std::erase_if(job.dependencies, [&](const std::filesystem::path& path) {
    return !is_in_keys(path.generic_string()) && is_out_of_keys(path.generic_string());
  });
  return run_key(job, digests_);
}

const std::string& StudyFiles::layering_of(const Job& job) {
  Packer order;
  for (const StagedFile& staged : job.staged)
    order.text(staged.from.generic_string()).text(staged.to);
  const auto [known, is_new] = layerings_.try_emplace(order.bytes());
  if (!is_new || job.staged.size() < 2) return known->second;

  std::map<std::filesystem::path, Digest> seen;
  std::set<std::filesystem::path> contested;
  const auto put = [&](const std::filesystem::path& from, const std::filesystem::path& to) {
    if (std::filesystem::is_directory(from)) return;
    const auto [place, is_free] = seen.try_emplace(to.lexically_normal(), digests_.of(from));
    if (!is_free && place->second != digests_.of(from)) contested.insert(place->first);
    place->second = digests_.of(from);
  };
  for (const StagedFile& staged : job.staged) {
    put(staged.from, staged.to);
    if (!std::filesystem::is_directory(staged.from)) continue;
    for (const std::filesystem::path& name : contents_of_folder(
             staged.from, [this](const std::string& path) { return is_out_of_keys(path); }))
      put(staged.from / name, staged.to / name);
  }
  Packer winners;
  for (const std::filesystem::path& name : contested)
    winners.text(name.generic_string()).text(seen[name].view());
  if (!contested.empty()) known->second = digest_of(winners.bytes()).view();
  return known->second;
}

std::vector<std::string> StudyFiles::take_changes(const std::vector<std::string>& templates,
                                                  const std::vector<std::string>& declared) {
  std::map<std::string, Digest> present = digests_.known();
  for (const std::string& file : templates) present.try_emplace(file, digest_of_file(file));
  std::map<std::string, Digest>& before = memory_.inputs;
  const auto was_in_a_folder = [&](std::string path) {
    for (path = platform::parent_of(path); path.size() > platform::root_length(path);
         path = platform::parent_of(path)) {
      if (present.contains(path) && before.contains(scope_.shown(path))) return true;
    }
    return false;
  };

  std::vector<std::string> changes;
  std::set<std::string> replaced_names;  // A program may now be found in another folder.
  std::set<std::string> gone;
  for (const auto& [shown, digest] : before) {
    const std::string path = platform::normal_path(
        (std::filesystem::path(scope_.study_folder()) / shown).generic_string());
    if (present.contains(path)) continue;
    if (platform::stamp_of(path).exists()) {
      replaced_names.insert(platform::name_of(path));
    } else {
      gone.insert(shown);
      if (was_in_a_folder(path) || !declared.empty()) changes.push_back(shown + " is gone");
    }
  }
  for (const auto& [path, digest] : present) {
    const auto earlier = before.find(scope_.shown(path));
    if (earlier != before.end() ? earlier->second == digest : before.empty()) continue;
    if (platform::stamp_of(path).is_folder()) continue;
    if (earlier != before.end()) {
      changes.push_back(earlier->first + " has changed");
    } else if (was_in_a_folder(path) || text::position_of(declared, path) ||
               replaced_names.contains(platform::name_of(path))) {
      changes.push_back(scope_.shown(path) + " is new");
    }
  }
  for (const std::string& shown : gone) before.erase(shown);
  for (const auto& [path, digest] : present) before[scope_.shown(path)] = digest;
  save();
  return changes;
}

}  // namespace ballast::evaluate
