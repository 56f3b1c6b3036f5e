#include "ballast/evaluate/manifest/dependency_set.h"

#include <algorithm>
#include <array>

#include "ballast/evaluate/manifest/script_words.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

constexpr std::array kSearchVariables{
    "LD_LIBRARY_PATH", "PYTHONPATH",      "PYTHONHOME", "R_LIBS",    "R_LIBS_USER",
    "JULIA_PROJECT",   "JULIA_LOAD_PATH", "CLASSPATH",  "PERL5LIB",  "NODE_PATH",
    "OCTAVE_PATH",     "MATLABPATH",      "AWKPATH",    kRemoteSetup};

/// A file may be written twice within one tick of its clock, so a stamp this young proves nothing.
constexpr std::uint64_t kSettledNanoseconds = 2'000'000'000;

/// The uses of all that lies under `folder`.
auto uses_under(const FileUses& uses, const std::string& folder) {
  return std::pair{uses.lower_bound(folder + '/'), uses.lower_bound(folder + char{'/' + 1})};
}

bool is_in_a_folder_that_the_run_made(std::string path, const FileUses& uses) {
  for (path = platform::parent_of(path); path.size() > platform::root_length(path);
       path = platform::parent_of(path)) {
    const auto folder = uses.find(path);
    if (folder != uses.end() && folder->second.writes && !folder->second.before.exists())
      return true;
  }
  return false;
}

}  // namespace

void DependencySet::add(Dependency dependency) {
  Dependency& known = all_[{dependency.name, dependency.kind}];
  if (!known.is_strict) known = std::move(dependency);
}

void DependencySet::add_file(const std::string& path, bool is_strict) {
  const PresentState::File& file = present_->file(path);
  if (is_strict && file.has_changed) fail_for_changed_file(path);
  if (file.digest.empty()) return;
  const bool is_settled = file.stamp.changed_ns + kSettledNanoseconds < platform::wall_clock_ns();
  add({Dependency::Kind::file, path, file.digest, is_strict,
       is_settled ? file.stamp : platform::FileStamp{}});
}

void DependencySet::add_program(const std::string& name) {
  if (const std::string& path = present_->program(name); !path.empty())
    add({Dependency::Kind::program, name, path});
}

std::string DependencySet::add_watched(const FileUses& uses) {
  const FileScope& scope = files_->scope();
  for (const auto& [real, use] : uses) {
    const WrittenFile* written = files_->written(real);
    const bool is_users = scope.is_users(real);
    if (use.writes || scope.is_among_runs(real) || (written != nullptr && written->is_tolerated) ||
        (is_users && is_in_a_folder_that_the_run_made(real, uses)))
      continue;
    if (use.before.is_folder()) {
      add_folder(real, use, uses);
      continue;
    }
    // A look counts too: Python, make and Julia look at a source, then read what they compiled of
    // it.
    const bool counts = use.reads || (written == nullptr && !scope.is_study_file(real) &&
                                      (is_users || real.ends_with(".py")));
    const bool is_flag = !use.reads && use.before.size == 0;
    const bool is_made_by_runs = written != nullptr && !written->authors.empty();
    const bool is_strict =
        is_users && !is_flag && !is_made_by_runs && !real.ends_with("/pyvenv.cfg");
    for (const std::string& name : use.names) {
      if (!use.before.exists()) {
        if (is_users && written == nullptr) add({Dependency::Kind::absent, name, "", true});
        continue;
      }
      if (!counts) continue;
      const bool was_known = present_->has_seen(name);
      add_file(name, is_strict);
      // A cluster's node may have files that this machine lacks.
      const platform::FileStamp now = platform::stamp_of(name);
      if (is_strict && !was_known && now.exists() && !now.looks_like(use.before)) return name;
      if (use.executes && present_->program(platform::name_of(name)) == name)
        add_program(platform::name_of(name));
    }
  }
  return "";
}

void DependencySet::add_folder(const std::string& real, const FileUse& use, const FileUses& uses) {
  const FileScope& scope = files_->scope();
  if (scope.is_common_folder(real) || !platform::stamp_of(real).is_folder()) return;
  const auto add_as = [&](Dependency::Kind kind, bool is_strict) {
    const std::set<std::string> names =
        kind == Dependency::Kind::folder ? std::set<std::string>{} : present_->listing(real);
    for (const std::string& name : use.names)
      add({kind, name, text::join({names.begin(), names.end()}, "/"), is_strict});
  };
  if (scope.is_installed(real)) {
    // A new package can change a result, as where a solver is chosen from those at hand.
    if (real.ends_with("-packages")) add_as(Dependency::Kind::listing, false);
  } else if (use.lists || use.lists_for_imports) {
    const auto [first, last] = uses_under(uses, real);
    const bool holds_modules = std::any_of(first, last, [](const auto& below) {
      return below.second.before.is_file() && is_code(below.first);
    });
    add_as(!use.lists && holds_modules ? Dependency::Kind::modules : Dependency::Kind::listing,
           true);
  } else if (use.lists_for_names) {
    add_as(Dependency::Kind::listing, false);
  } else if (platform::is_within(real, scope.study_folder()) && files_->written(real) == nullptr) {
    add_as(Dependency::Kind::folder, false);
  }
}

void DependencySet::add_named(const NamedThings& things, const FileUses& uses, bool whole_folders) {
  const FileScope& scope = files_->scope();
  const auto add_unless_used = [&](const std::string& file) {
    const std::string real = scope.respelt(platform::real_path(file));
    if (!uses.contains(real) && files_->written(real) == nullptr && !scope.is_study_file(file))
      add_file(file, scope.is_users(real));
  };
  for (const std::string& file : things.files) add_unless_used(file);
  for (const std::string& folder : things.folders) {
    const auto [first, last] = uses_under(uses, scope.respelt(platform::real_path(folder)));
    if (first != last && !whole_folders) continue;
    const FolderContents contents = search_folder(folder, scope);
    for (const std::string& file : contents.files) add_unless_used(file);
    if (first != last) continue;  // Runs add files to it.
    for (const std::string& below : contents.folders)
      add_folder(below, {.names = {below}, .lists = true}, {});
  }
  add_variables(things);
}

void DependencySet::add_neighbours(const NamedThings& things, bool only_code) {
  constexpr std::uint64_t kLargestNeighbour = 100'000'000;
  const FileScope& scope = files_->scope();
  std::set<std::string> programs = things.files;
  for (const std::string& word : things.words) {
    add_program(word);
    if (!present_->program(word).empty()) programs.insert(present_->program(word));
  }
  std::set<std::string> folders{scope.study_folder()};
  for (const std::string& program : programs) {
    if (!is_code(program)) continue;
    add_file(program, scope.is_users(platform::real_path(program)));
    // A Python has too many files to read. The names among its packages have their versions.
    const std::vector<std::string> packages = package_folders_of(program);
    for (const std::string& each : packages) add_folder(each, {.names = {each}}, {});
    const std::string folder = platform::parent_of(program);
    if (packages.empty() && scope.is_users(folder) && !scope.is_common_folder(folder))
      folders.insert(folder);
  }
  for (const std::string& folder : folders) {
    for (const std::string& file : search_folder(folder, scope).files) {
      if (files_->written(file) != nullptr || platform::stamp_of(file).size > kLargestNeighbour)
        continue;
      // Other files could be notes or data, so one run is repeated to check.
      if (const bool is_strict = is_code(file); is_strict || !only_code) add_file(file, is_strict);
    }
  }
  add_variables(things);
}

void DependencySet::add_variables(const NamedThings& things) {
  std::map<std::string, Dependency::Kind> wanted;
  for (const char* name : kSearchVariables) wanted[name] = Dependency::Kind::search_variable;
  std::set<std::string> scripts = things.copies;
  const std::string home = platform::home_folder();
  for (const auto& [key, dependency] : all_) {
    if (dependency.kind != Dependency::Kind::file || !is_own(dependency)) continue;
    scripts.insert(dependency.name);
    if (dependency.name.starts_with(home + "/.") &&
        !platform::is_within(dependency.name, files_->scope().study_folder()))
      wanted["HOME"] = Dependency::Kind::search_variable;
  }
  for (const std::string& script : scripts) {
    for (const std::string& name : present_->variables_of(script))
      wanted.try_emplace(name, Dependency::Kind::variable);
  }
  for (const auto& [name, kind] : wanted) {
    const std::optional<std::string> value = present_->variable(name);
    if (value && !things.variables.contains(name)) add({kind, name, *value});
  }
}

bool DependencySet::is_own(const Dependency& dependency) const {
  return dependency.is_of_path() && !files_->scope().is_installed(dependency.name);
}

bool DependencySet::merge(const DependencySet& other) {
  bool has_news = false;
  for (const auto& [key, dependency] : other.all_) {
    const bool is_new = all_.insert_or_assign(key, dependency).second;
    has_news =
        has_news || (is_new && dependency.kind == Dependency::Kind::file && dependency.is_strict);
  }
  return has_news;
}

bool DependencySet::has_file(const std::string& path) const {
  return all_.contains({path, Dependency::Kind::file});
}

std::set<std::string> DependencySet::own_folders() const {
  std::set<std::string> folders;
  for (const auto& [key, dependency] : all_) {
    if (dependency.kind == Dependency::Kind::file && is_own(dependency))
      folders.insert(platform::parent_of(dependency.name));
  }
  return folders;
}

std::vector<Manifest> DependencySet::manifests() const {
  std::vector<Manifest> parts(2, {files_->scope().study_folder()});
  for (const auto& [key, dependency] : all_)
    parts[is_own(dependency) ? 0 : 1].dependencies.push_back(dependency);
  return parts;
}

}  // namespace ballast::evaluate
