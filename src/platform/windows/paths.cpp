#include "ballast/platform/paths.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <optional>
#include <tuple>

#include "ballast/platform/files.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {
namespace {

std::wstring in_capitals(std::string_view text) {
  std::wstring wide = widen(text);
  ::CharUpperBuffW(wide.data(), static_cast<DWORD>(wide.size()));
  return wide;
}

/// Takes one character's worth off the front of a pattern, and says whether `c` fits it.
bool take_match(std::wstring_view& pattern, wchar_t c) {
  const bool is_negated = pattern.starts_with(L"[!") || pattern.starts_with(L"[^");
  const std::size_t first = is_negated ? 2 : 1;
  const std::size_t close = pattern[0] == L'[' ? pattern.find(L']', first + 1) : std::wstring::npos;
  if (close == std::wstring::npos) {
    const bool fits = pattern[0] == L'?' || pattern[0] == c;
    pattern.remove_prefix(1);
    return fits;
  }
  bool is_listed = false;
  for (std::size_t at = first; at < close; ++at) {
    const wchar_t low = pattern[at];
    if (pattern[at + 1] == L'-' && at + 2 < close) at += 2;
    is_listed = is_listed || (low <= c && c <= pattern[at]);
  }
  pattern.remove_prefix(close + 1);
  return is_listed != is_negated;
}

bool fits_pattern(std::wstring_view pattern, std::wstring_view name) {
  // Only the last star need be tried at other lengths.
  std::optional<std::pair<std::wstring_view, std::wstring_view>> after_star;
  while (!name.empty()) {
    if (pattern.starts_with(L'*')) {
      pattern.remove_prefix(1);
      after_star = {pattern, name};
    } else if (!pattern.empty() && take_match(pattern, name[0])) {
      name.remove_prefix(1);
    } else if (after_star) {
      after_star->second.remove_prefix(1);
      std::tie(pattern, name) = *after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of(L'*') == std::wstring::npos;
}

}  // namespace

bool name_matches(const std::string& pattern, const std::string& name, bool skips_hidden) {
  if (skips_hidden && name.starts_with('.') && !pattern.starts_with('.')) return false;
  return fits_pattern(in_capitals(pattern), in_capitals(name));
}

std::size_t root_length(std::string_view path) {
  const bool has_drive = path.size() > 2 && std::isalpha(static_cast<unsigned char>(path[0])) &&
                         path[1] == ':' && (path[2] == '/' || path[2] == '\\');
  return has_drive ? 3 : 0;
}

bool is_within(std::string_view path, std::string_view folder) {
  if (folder.empty() || path.size() < folder.size()) return false;
  if (path.size() > folder.size() && path[folder.size()] != '/' && !folder.ends_with('/'))
    return false;
  return path.starts_with(folder) ||
         in_capitals(path.substr(0, folder.size())) == in_capitals(folder);
}

// Windows resolves ".." by spelling alone.
std::string normal_path(const std::string& path) {
  const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
  return (normal.has_filename() ? normal : normal.parent_path()).generic_string();
}

std::string real_path(const std::string& path) {
  if (const Handle file = open_shared(path, 0, OPEN_EXISTING)) {
    // A network drive keeps its letter.
    const std::string real = path_of(file.get());
    return root_length(real) > 0 ? real : path;
  }
  const std::string parent = parent_of(path);
  return parent.size() <= root_length(path) ? path : real_path(parent) + "/" + name_of(path);
}

// The 8.3 names, on a disk that keeps them.
std::string plain_path_to(const std::string& folder) {
  std::wstring path(kLongestPath, L'\0');
  path.resize(::GetShortPathNameW(system_path(folder).c_str(), path.data(), kLongestPath));
  return path.empty() ? folder : portable_path(path);
}

bool is_shared_folder(std::string_view path) {
  const auto is = [&](const std::string& folder) {
    return path.size() == folder.size() && is_within(path, folder);
  };
  for (const wchar_t* name : {L"TEMP", L"TMP", L"ProgramFiles", L"ProgramFiles(x86)",
                              L"ProgramData", L"APPDATA", L"LOCALAPPDATA", L"OneDrive"}) {
    const wchar_t* folder = ::_wgetenv(name);
    if (folder != nullptr && is(portable_path(folder))) return true;
  }
  const std::string home = home_folder();
  return path.size() <= root_length(path) || is(home + "/Desktop") || is(home + "/Documents") ||
         is(home + "/Downloads");
}

}  // namespace ballast::platform
