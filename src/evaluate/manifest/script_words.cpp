#include "ballast/evaluate/manifest/script_words.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

constexpr std::size_t kLongestScriptBytes = 1 << 20;

/// Empty for a file that is not a script.
std::string script_text(const std::string& file) {
  const std::string bytes = is_code(file) ? text::read_start(file, kLongestScriptBytes) : "";
  return bytes.find('\0') == std::string::npos ? bytes : "";
}

std::string_view word_at(std::string_view text) {
  return text.substr(
      0, std::find_if_not(text.begin(), text.end(), text::is_word_character) - text.begin());
}

bool is_of_login_or_run(std::string_view name) {
  constexpr std::array kStarts{"BALLAST_", "SLURM_", "BASH", "XDG_", "SSH_", "LC_"};
  return text::position_of({"PATH", "HOME", "PWD", "OLDPWD", "USER", "LOGNAME", "HOSTNAME", "SHELL",
                            "SHLVL", "TERM", "DISPLAY", "TMPDIR", "LANG"},
                           name) ||
         name.ends_with("_NUM_THREADS") ||
         std::any_of(kStarts.begin(), kStarts.end(),
                     [&](const char* start) { return name.starts_with(start); });
}

}  // namespace

bool is_code(const std::string& file) {
  static const std::vector<std::string> endings{".py",  ".sh",  ".bash", ".pl",  ".pm",  ".r",
                                                ".jl",  ".m",   ".js",   ".awk", ".rb",  ".jar",
                                                ".lua", ".tcl", ".gms",  ".mod", ".exe", ".dll",
                                                ".so",  ".bat", ".cmd",  ".ps1", ".vbs", ".pyd"};
  if (text::position_of(endings, text::lower(std::filesystem::path(file).extension().string())))
    return true;
  const std::string start = text::read_start(file, 4);
  return start.starts_with("#!") || start == "\177ELF";
}

std::set<std::string> variables_read_in(const std::string& file) {
  const std::string script = script_text(file);
  std::set<std::string> names;
  for (const std::string_view mark : {"$", "getenv", "environ", "environ.get", "ENV"}) {
    for (auto at = script.find(mark); at != std::string::npos; at = script.find(mark, at + 1)) {
      const auto start = script.find_first_not_of("{[(\"'", at + mark.size());
      const std::string_view name =
          word_at(std::string_view(script).substr(std::min(start, script.size())));
      const bool is_in_capitals =
          name.size() > 1 && name[0] >= 'A' && name[0] <= 'Z' &&
          std::none_of(name.begin(), name.end(), [](char c) { return c >= 'a' && c <= 'z'; });
      if (is_in_capitals && !is_of_login_or_run(name)) names.emplace(name);
    }
  }
  return names;
}

std::set<std::string> modules_imported_in(const std::string& file) {
  const std::string script = script_text(file);
  std::set<std::string> modules;
  for (std::string_view line : text::lines(script)) {
    if (line.find("import") == std::string_view::npos) continue;
    while (!line.empty()) {
      const std::string_view word = word_at(line);
      if (!word.empty()) modules.emplace(word);
      line.remove_prefix(std::max<std::size_t>(1, word.size()));
    }
  }
  return modules;
}

}  // namespace ballast::evaluate
