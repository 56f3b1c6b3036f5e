#pragma once

// Which files are programs, and where they are found.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace ballast::platform {

/// The file that starts when `path` is given as a program. On Windows that may have one of the
/// endings in PATHEXT added. Nothing if there is no such file, or it is not executable.
std::optional<std::filesystem::path> program_at(const std::filesystem::path& path);

/// The absolute path of an executable file of that name on PATH.
std::optional<std::filesystem::path> program_on_path(const std::string& name);

/// The Python that a user of this system would start.
std::optional<std::filesystem::path> usual_python();

/// Whether the program is one that cmd.exe reads, on a system that has it.
bool is_batch_file(const std::filesystem::path& program);

/// Whether it is cmd.exe itself, on such a system.
bool is_command_shell(const std::filesystem::path& program);

/// The program that runs a script with this first line, which starts with #!. Windows has no such
/// rule of its own, so there it is the program of the same name on PATH.
struct Interpreter {
  std::string name;               ///< as the line gives it
  std::filesystem::path program;  ///< empty if it is not on this machine
  std::string options;
};
Interpreter interpreter_of(std::string_view first_line);

}  // namespace ballast::platform
