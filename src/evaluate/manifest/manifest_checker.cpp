#include "ballast/evaluate/manifest/manifest_checker.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/manifest/script_words.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/paths.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

class ManifestChecker {
 public:
  ManifestChecker(const Manifest& manifest, const StudyFiles& files, PresentState& present)
      : manifest_(manifest), files_(files), scope_(files.scope()), present_(present) {}

  std::optional<Change> check(const Dependency& dependency) {
    if (dependency.kind == Dependency::Kind::program) return check_program(dependency);
    if (!dependency.is_of_path()) return check_variable(dependency);
    const std::string& old_place = dependency.name;
    const std::string new_place = moved(old_place);
    if (new_place == old_place) return check_at(dependency, old_place);

    const bool was_inside = platform::is_within(old_place, manifest_.study_folder);
    if (!platform::stamp_of(old_place).exists() &&
        (was_inside || platform::stamp_of(new_place).exists()))
      return check_at(dependency, new_place);
    if (!was_inside && !platform::stamp_of(new_place).exists()) {
      // On another machine, the user's files may be anywhere.
      const auto change = check_at(dependency, old_place);
      return platform::stamp_of(old_place).exists() ? change : in_doubt(change);
    }
    // A copy of the study may read the original's files by their full paths, or its own.
    const auto there = check_at(dependency, old_place);
    auto here = check_at(dependency, new_place);
    if (here && (there || was_inside)) return here;
    return in_doubt(here ? here : there);
  }

  void locate(const std::string& program, const Dependency& dependency, ProgramPlaces& places) {
    if (dependency.kind != Dependency::Kind::file ||
        platform::name_of(dependency.name) != platform::name_of(program))
      return;
    if (dependency.name == program || moved(dependency.name) == program) {
      places.same.insert(program);
    } else if ((scope_.is_users(program) || scope_.is_users(dependency.name)) &&
               !scope_.leaves_out(program) && present_.file(program).digest == dependency.value) {
      places.elsewhere.insert(program);
    }
  }

 private:
  using Weight = Change::Weight;

  static std::optional<Change> in_doubt(std::optional<Change> change) {
    if (change) change->weight = Weight::doubtful;
    return change;
  }

  /// Where a path would be now if it had moved with the study.
  std::string moved(const std::string& path) const {
    if (manifest_.study_folder == scope_.study_folder()) return path;
    if (!platform::is_within(path, manifest_.study_folder) && platform::is_system_path(path))
      return path;
    const std::filesystem::path relative =
        std::filesystem::path(path + "/").lexically_relative(manifest_.study_folder);
    if (relative.empty()) return path;  // It is on another drive.
    return (scope_.study_folder() / relative).lexically_normal().parent_path().generic_string();
  }

  Change change(const Dependency& dependency, const std::string& path, std::string_view what,
                const std::string& state = "") const {
    return {dependency.is_strict ? Weight::certain : Weight::doubtful,
            fmt::format("{} {}", scope_.shown(path), what), state};
  }

  std::optional<Change> check_program(const Dependency& dependency) {
    const std::string& path = present_.program(dependency.name);
    if (path == dependency.value || path == moved(dependency.value)) return std::nullopt;
    if (path.empty()) return Change{Weight::doubtful, dependency.name + " is no longer on PATH"};
    // Many programs are found both in /bin and in /usr/bin.
    if (!scope_.is_users(path) && !scope_.is_users(dependency.value) &&
        platform::real_path(platform::parent_of(path)) ==
            platform::real_path(platform::parent_of(dependency.value)))
      return std::nullopt;
    return Change{Weight::doubtful,
                  fmt::format("{} is now {}", dependency.name, scope_.shown(path)),
                  present_.file(path).digest};
  }

  std::optional<Change> check_variable(const Dependency& dependency) const {
    const std::string value = present_.variable(dependency.name).value_or(dependency.value);
    if (value == dependency.value) return std::nullopt;
    return Change{
        dependency.kind == Dependency::Kind::variable ? Weight::unknown : Weight::doubtful,
        fmt::format("{}{} has changed", dependency.name == kRemoteSetup ? "" : "$",
                    dependency.name),
        value};
  }

  std::optional<Change> check_at(const Dependency& dependency, const std::string& path) {
    if (scope_.leaves_out(path)) return std::nullopt;
    const WrittenFile* written = files_.written(path);
    if (dependency.kind == Dependency::Kind::file) {
      if (written != nullptr && written->authors.empty() && !dependency.is_strict)
        return std::nullopt;
      const PresentState::File& file = present_.file(path, &dependency);
      if (file.digest == dependency.value) return std::nullopt;
      return change(dependency, path, file.stamp.exists() ? "has changed" : "is gone", file.digest);
    }
    const platform::FileStamp stamp = platform::stamp_of(path);
    if (dependency.kind == Dependency::Kind::absent) {
      if (!stamp.exists() || written != nullptr) return std::nullopt;
      const Change appeared = change(dependency, path, "is new", present_.file(path).digest);
      // An empty file is a flag, and seldom one that changes results: a lock, or a sign to go on.
      return stamp.is_file() && stamp.size > 0 ? appeared : in_doubt(appeared);
    }
    if (!stamp.is_folder()) return change(dependency, path, "is gone");
    if (dependency.kind == Dependency::Kind::folder) return std::nullopt;
    return check_listing(dependency, path);
  }

  std::optional<Change> check_listing(const Dependency& dependency, const std::string& folder) {
    std::set<std::string> added = present_.listing(folder);
    const std::string state = text::join({added.begin(), added.end()}, "/");
    const bool is_of_modules = dependency.kind == Dependency::Kind::modules;
    for (const std::string_view name : text::split(dependency.value, '/')) {
      const std::string path = fmt::format("{}/{}", folder, name);
      // A module that is gone matters only if it was read, and then it is a dependency itself.
      if (added.erase(std::string(name)) == 0 && !name.empty() && !is_of_modules &&
          present_.counts_in_listing(path))
        return change(dependency, path, "is gone", state);
    }
    for (const std::string& name : added) {
      if (!is_of_modules || may_be_imported(name))
        return change(dependency, fmt::format("{}/{}", folder, name), "is new", state);
    }
    return std::nullopt;
  }

  /// Python does not look for a module that its listing lacks. So a new one counts if it could hide
  /// one that was imported, or if the model's own code mentions it.
  bool may_be_imported(const std::string& name) {
    const std::string module = name.substr(0, name.find('.'));
    if (module != name && !name.ends_with(".py") && !name.ends_with(".so"))
      return name.ends_with(".pth");
    if (!imports_) {
      imports_.emplace();
      for (const Dependency& dependency : manifest_.dependencies) {
        if (dependency.kind != Dependency::Kind::file) continue;
        imports_->merge(modules_imported_in(moved(dependency.name)));
      }
    }
    return imports_->contains(module) || module == "sitecustomize";
  }

  const Manifest& manifest_;
  const StudyFiles& files_;
  const FileScope& scope_;
  PresentState& present_;
  std::optional<std::set<std::string>> imports_;
};

}  // namespace

std::vector<Change> changes_since(const Manifest& manifest, const StudyFiles& files,
                                  PresentState& present) {
  ManifestChecker checker(manifest, files, present);
  std::vector<Change> changes;
  for (const Dependency& dependency : manifest.dependencies) {
    if (std::optional<Change> change = checker.check(dependency)) {
      change->state += dependency.value;
      changes.push_back(std::move(*change));
    }
  }
  return changes;
}

ProgramPlaces places_of_programs(const Manifest& manifest, const StudyFiles& files,
                                 PresentState& present) {
  ManifestChecker checker(manifest, files, present);
  ProgramPlaces places;
  for (const std::string& program : files.programs()) {
    for (const Dependency& dependency : manifest.dependencies)
      checker.locate(program, dependency, places);
  }
  return places;
}

}  // namespace ballast::evaluate
