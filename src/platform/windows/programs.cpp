#include "ballast/platform/programs.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "ballast/platform/paths.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {
namespace {

std::string in_small_letters(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

/// Windows ignores points and blanks at the end of a name, so "run.bat. " is a batch file too.
std::string ending_of(const std::filesystem::path& program) {
  return in_small_letters(std::filesystem::path(system_path(program)).extension().string());
}

/// The other endings in PATHEXT, such as .vbs, are for the shell to open with some other program.
bool starts_directly(const std::string& ending) {
  return ending == ".exe" || ending == ".com" || ending == ".bat" || ending == ".cmd";
}

/// It also finds the aliases of Store apps, which cannot be opened.
bool is_file_here(const std::filesystem::path& path) {
  return (::GetFileAttributesW(system_path(path).c_str()) & FILE_ATTRIBUTE_DIRECTORY) == 0;
}

}  // namespace

std::optional<std::filesystem::path> program_at(const std::filesystem::path& path) {
  if (starts_directly(ending_of(path)) && is_file_here(path)) return path;
  const char* listed = std::getenv("PATHEXT");
  std::istringstream endings(in_small_letters(listed != nullptr ? listed : ".com;.exe;.bat;.cmd"));
  for (std::string ending; std::getline(endings, ending, ';');) {
    const std::filesystem::path program = std::filesystem::path(path) += ending;
    if (starts_directly(ending) && is_file_here(program)) return program;
  }
  std::ifstream script(path, std::ios::binary);
  if (script.get() == '#' && script.get() == '!') return path;
  return std::nullopt;
}

std::optional<std::filesystem::path> usual_python() {
  // Windows comes with a python.exe that only opens its Store, unless Python is installed from
  // there.
  std::optional<std::filesystem::path> alias;
  for (const char* name : {"python", "py", "python3"}) {
    std::optional<std::filesystem::path> found = program_on_path(name);
    if (found && found->parent_path().filename() != "WindowsApps") return found;
    if (!alias) alias = found;
  }
  return alias;
}

bool is_batch_file(const std::filesystem::path& program) {
  const std::string ending = ending_of(program);
  return ending == ".bat" || ending == ".cmd";
}

bool is_command_shell(const std::filesystem::path& program) {
  return in_small_letters(program.filename().string()) == "cmd.exe";
}

Interpreter interpreter_of(std::string_view first_line) {
  Interpreter interpreter;
  std::istringstream words{std::string(first_line.substr(2))};
  words >> interpreter.name;
  if (name_of(interpreter.name) == "env") words >> interpreter.name;
  std::getline(words >> std::ws, interpreter.options, '\r');
  const std::string name = name_of(interpreter.name);
  const std::optional<std::filesystem::path> found =
      root_length(interpreter.name) > 0       ? program_at(interpreter.name)
      : name == "python" || name == "python3" ? usual_python()
                                              : program_on_path(name + ".exe");
  if (found && !is_batch_file(*found)) interpreter.program = *found;
  return interpreter;
}

}  // namespace ballast::platform
