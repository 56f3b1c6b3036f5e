#include "ballast/evaluate/files/file_pattern.h"

#include <algorithm>
#include <set>

#include "ballast/evaluate/files/file_digests.h"
#include "ballast/platform/files.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {
namespace {

/// Removes the first name of an absolute path, and returns it. A drive counts as a name.
std::string take_name(std::string_view& path) {
  if (path.starts_with('/')) path.remove_prefix(1);
  const std::size_t end = std::min(path.find('/'), path.size());
  std::string name(path.substr(0, end));
  path.remove_prefix(end);
  return name;
}

/// Adds the files under `path` that `rest`, the part of `pattern` below it, can lead to.
void add_matches(const std::string& pattern, std::string_view rest,
                 const std::filesystem::path& path, std::set<std::filesystem::path>& files) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) {
    if (rest.empty() && std::filesystem::is_regular_file(path, error)) files.insert(path);
    return;
  }
  const std::string name = rest.empty() ? "**" : take_name(rest);
  if (name == "**") {
    for (const std::filesystem::path& below : contents_of_folder(path)) {
      const std::filesystem::path file = path / below;
      if (pattern_covers(pattern, file.generic_string()) &&
          std::filesystem::is_regular_file(file, error))
        files.insert(file);
    }
  } else if (name.find_first_of("*?[\\") == std::string::npos) {
    add_matches(pattern, rest, path / name, files);
  } else {
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
      const std::string found = entry.path().filename().string();
      // As in a shell, a wildcard does not match the point that starts a hidden name.
      if (found != "__pycache__" && platform::name_matches(name, found, /*skips_hidden=*/true))
        add_matches(pattern, rest, entry.path(), files);
    }
  }
}

}  // namespace

bool has_wildcards(std::string_view text) {
  return text.find_first_of("*?[") != std::string_view::npos;
}

std::string literal_pattern(std::string_view path) {
  std::string pattern;
  for (const char c : path) {
    // A backslash would part two names on Windows, so a wildcard is escaped by brackets.
    if (c == '\\') pattern += c;
    pattern += c == '*' || c == '?' || c == '[' ? std::string{'[', c, ']'} : std::string{c};
  }
  return pattern;
}

std::string absolute_pattern(const std::string& folder, const std::string& written) {
  const std::filesystem::path pattern =
      (std::filesystem::path(literal_pattern(folder)) / written).lexically_normal();
  return (pattern.has_filename() ? pattern : pattern.parent_path()).generic_string();
}

bool pattern_covers(std::string_view pattern, std::string_view path) {
  while (pattern.size() > 1) {
    const std::string name = take_name(pattern);
    if (name == "**") {
      for (; !pattern_covers(pattern, path); take_name(path)) {
        if (path.empty()) return false;
      }
      return true;
    }
    if (path.empty() || !platform::name_matches(name, take_name(path))) return false;
  }
  return true;
}

std::vector<std::filesystem::path> expand_pattern(const std::string& pattern) {
  std::set<std::filesystem::path> files;
  const std::size_t root = platform::root_length(pattern);
  add_matches(pattern, std::string_view(pattern).substr(root), pattern.substr(0, root), files);
  return {files.begin(), files.end()};
}

}  // namespace ballast::evaluate
