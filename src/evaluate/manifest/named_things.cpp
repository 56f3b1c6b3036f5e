#include "ballast/evaluate/manifest/named_things.h"

#include <algorithm>

#include "ballast/platform/file_stamp.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kPathBounds = " \t\r\n\"'`,;:=()[]<>|&";
constexpr std::size_t kLongestNamedPath = 1024;

/// Adds the path at the start of `line`. It ends wherever the file's own syntax says, so the
/// longest that exists is taken.
void add_longest_path(std::string_view line, const FileScope& scope, NamedThings& things) {
  for (std::size_t end = line.size();
       end > platform::root_length(line) && end != std::string_view::npos;
       end = line.find_last_of(kPathBounds, end - 1)) {
    const std::string written(line.substr(0, end));
    const platform::FileStamp stamp = platform::stamp_of(written);
    if (!stamp.exists()) continue;
    const std::string path =
        scope.respelt(platform::normal_path(std::filesystem::absolute(written).generic_string()));
    if (scope.leaves_out(path) || platform::is_within(path, "/proc") ||
        platform::is_within(path, "/sys") || platform::is_within(path, "/dev"))
      return;
    if (stamp.is_file()) things.files.insert(path);
    if (stamp.is_folder() && scope.is_users(path) && !scope.is_common_folder(path) &&
        path != scope.study_folder())
      things.folders.insert(path);
    return;
  }
}

/// Those that start with a drive, as C:/data/in.txt and C:\data\in.txt do.
void add_drive_paths_in(std::string_view text, const FileScope& scope, NamedThings& things) {
  for (auto colon = text.find(':', 1); colon != std::string_view::npos;
       colon = text.find(':', colon + 1)) {
    std::string_view rest = text.substr(colon - 1, kLongestNamedPath);
    if (platform::root_length(rest) > 0 &&
        (colon == 1 || !text::is_word_character(text[colon - 2])))
      add_longest_path(text::take_line(rest), scope, things);
  }
}

void add_paths_in(std::string_view text, const FileScope& scope, NamedThings& things) {
  if (platform::is_windows()) add_drive_paths_in(text, scope, things);
  for (auto at = text.find('/'); at != std::string_view::npos; at = text.find('/', at + 1)) {
    const bool starts_word = at == 0 || kPathBounds.find(text[at - 1]) != std::string_view::npos;
    // A division, a comment or an XML end tag is not a path.
    if (!starts_word || (at > 0 && text[at - 1] == '<') || at + 1 == text.size() ||
        !text::is_word_character(text[at + 1]))
      continue;
    if (at >= 2 && platform::root_length(text.substr(at - 2)) > 2) continue;  // It has a drive.
    std::string_view rest = text.substr(at, kLongestNamedPath);
    const std::string_view line = text::take_line(rest);
    const std::size_t top = line.find('/', 1);
    if (top != std::string_view::npos &&
        platform::stamp_of(std::string(line.substr(0, top))).is_folder())
      add_longest_path(line, scope, things);
  }
}

void add_words_in(std::string_view argument, NamedThings& things) {
  while (!argument.empty()) {
    const std::string_view word = argument.substr(0, argument.find_first_of(kPathBounds));
    if (!word.empty() && text::is_letter(word[0]) && word.find('/') == std::string_view::npos)
      things.words.emplace(word);
    argument.remove_prefix(std::min(argument.size(), word.size() + 1));
  }
}

}  // namespace

NamedThings named_things(const Job& job, const FileScope& scope) {
  NamedThings things;
  for (const Command& command : job.script.commands) {
    if (command.program.is_absolute())
      things.files.insert(scope.respelt(command.program.generic_string()));
    if (command.program.is_absolute()) things.words.insert(command.program.filename().string());
    for (const std::string& argument : command.arguments) {
      add_paths_in(argument, scope, things);
      add_words_in(argument, things);
    }
  }
  for (const auto& [name, value] : job.script.environment) {
    add_paths_in(value, scope, things);
    things.variables.insert(name);
  }
  for (const StagedFile& file : job.staged) things.copies.insert(file.from.generic_string());
  for (const JobFile& file : job.files) add_paths_in(file.bytes, scope, things);
  return things;
}

FolderContents search_folder(const std::string& folder, const FileScope& scope) {
  constexpr std::size_t kMaxFolders = 500;
  constexpr std::size_t kMaxFiles = 10'000;
  FolderContents found{.folders = {folder}};
  for (std::size_t next = 0; next < found.folders.size(); ++next) {
    std::vector<std::string> paths = platform::paths_in(found.folders[next]);
    std::sort(paths.begin(), paths.end());
    for (const std::string& path : paths) {
      if (scope.leaves_out(path) || scope.is_study_file(path)) continue;
      const platform::FileStamp stamp = platform::stamp_of(path);
      if (stamp.is_file() && found.files.size() < kMaxFiles) found.files.push_back(path);
      if (stamp.is_folder() && found.folders.size() < kMaxFolders &&
          !platform::name_of(path).starts_with('.') &&
          !platform::stamp_of(path + "/pyvenv.cfg").exists() && !is_results_folder(path))
        found.folders.push_back(path);
    }
  }
  return found;
}

std::vector<std::string> package_folders_of(const std::string& program) {
  if (!platform::name_of(program).starts_with("python")) return {};
  const std::string folder = platform::parent_of(program);
  const std::string above = platform::parent_of(folder);
  // Windows has the first for an installation and the second for a virtual environment.
  std::vector<std::string> libraries{folder + "/Lib", above + "/Lib"};
  for (const std::string& library : platform::paths_in(above + "/lib")) {
    if (platform::is_python_library(library)) libraries.push_back(library);
  }
  for (std::string& library : libraries) library += "/site-packages";
  std::erase_if(libraries,
                [](const std::string& path) { return !platform::stamp_of(path).is_folder(); });
  return libraries;
}

}  // namespace ballast::evaluate
