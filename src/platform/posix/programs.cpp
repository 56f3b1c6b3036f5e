#include "ballast/platform/programs.h"

#include <sstream>

#include "ballast/platform/files.h"

namespace ballast::platform {

std::optional<std::filesystem::path> program_at(const std::filesystem::path& path) {
  std::error_code absent;
  if (std::filesystem::is_regular_file(path, absent) && may(Access::execute, path)) return path;
  return std::nullopt;
}

std::optional<std::filesystem::path> usual_python() {
  const std::optional<std::filesystem::path> python = program_on_path("python3");
  return python ? python : program_on_path("python");
}

bool is_batch_file(const std::filesystem::path& /*program*/) { return false; }

bool is_command_shell(const std::filesystem::path& /*program*/) { return false; }

Interpreter interpreter_of(std::string_view first_line) {
  Interpreter interpreter;
  std::istringstream words{std::string(first_line.substr(2))};
  std::getline(words >> interpreter.name >> std::ws, interpreter.options);
  std::error_code absent;
  if (std::filesystem::is_regular_file(interpreter.name, absent))
    interpreter.program = interpreter.name;
  return interpreter;
}

}  // namespace ballast::platform
