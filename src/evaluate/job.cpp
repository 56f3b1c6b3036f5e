#include "ballast/evaluate/job.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/platform/files.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/programs.h"
#include "ballast/platform/quoting/windows_command.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

void make_way_for(const std::filesystem::path& folder, const std::filesystem::path& name) {
  if (name.has_root_path())
    throw SystemError(fmt::format("{} cannot be put in a run's folder", name.generic_string()));
  std::filesystem::path above = folder;
  for (const std::filesystem::path& part : name.parent_path()) make_own_folder(above /= part);
}

void require_done(int error, const std::filesystem::path& file) {
  if (error == 0) return;
  throw SystemError(fmt::format("cannot put {} in a run's folder: {}", file.generic_string(),
                                platform::error_text(error)));
}

void copy_writable(const std::filesystem::path& from, const std::filesystem::path& to) {
  require_done(platform::copy_to_writable(from, to), from);
}

void stage(const StagedFile& staged, const std::filesystem::path& folder, const PathTest& skips) {
  make_way_for(folder, staged.to);
  if (staged.link) {
    require_done(platform::make_link(std::filesystem::absolute(staged.from), folder / staged.to),
                 staged.from);
  } else if (std::filesystem::is_directory(staged.from)) {
    make_folder(folder / staged.to);
    for (const std::filesystem::path& name : contents_of_folder(staged.from, skips)) {
      make_way_for(folder, staged.to / name);
      if (std::filesystem::is_directory(staged.from / name)) {
        make_folder(folder / staged.to / name);
      } else {
        copy_writable(staged.from / name, folder / staged.to / name);
      }
    }
  } else {
    copy_writable(staged.from, folder / staged.to);
  }
}

std::string windows_text(const Command& command) {
  std::filesystem::path program = (std::filesystem::path(".") / command.program).make_preferred();
  std::string line = platform::windows_argument(program.string());
  const bool is_batch = platform::is_batch_file(command.program);
  if (platform::is_command_shell(command.program)) {
    line += platform::cmd_arguments(command.arguments);
  } else {
    for (const std::string& word : command.arguments)
      line += ' ' + (is_batch ? platform::batch_argument(word) : platform::windows_argument(word));
  }
  if (command.stdin_file.empty()) return line;
  return line + " < " + platform::windows_argument(command.stdin_file);
}

std::string batch_script(const Script& script) {
  // Code page 65001 is UTF-8.
  std::string lines =
      "@echo off\r\nrem Repeats this run.\r\nsetlocal\r\n"
      "cd /d \"%~dp0\"\r\nif errorlevel 1 exit /b\r\nchcp 65001 >nul\r\n";
  for (const auto& [name, value] : script.environment)
    lines += platform::batch_line(fmt::format("set \"{}={}\"", name, value)) + "\r\n";
  for (Command command : script.commands) {
    const std::string input = std::exchange(command.stdin_file, "");
    // Without `call`, one batch file would never return to another.
    lines += fmt::format("{}{}{}\r\n", platform::is_batch_file(command.program) ? "call " : "",
                         platform::batch_line(windows_text(command)),
                         input.empty() ? "" : " < " + platform::batch_line('"' + input + '"'));
  }
  return lines;
}

}  // namespace

void lay_out(const Job& job, const std::vector<std::string>& results,
             const std::filesystem::path& folder, const PathTest& skips, PassedFiles* passed) try {
  make_folder(folder);
  for (const StagedFile& staged : job.staged) stage(staged, folder, skips);
  const auto clear = [&](const std::string& name) {
    if ((job.staged.empty() && job.received.empty()) ||
        !std::filesystem::exists((folder / name).parent_path()))
      return;
    make_way_for(folder, name);
    if (!std::filesystem::is_directory(folder / name))
      require_done(platform::remove_file(folder / name), name);
  };
  for (const std::string& name : results) clear(name);
  for (const ReceivedFile& file : job.received) {
    make_way_for(folder, file.to);
    if (passed != nullptr) passed->write(file.digest, folder / file.to);
  }
  for (const JobFile& file : job.files) {
    make_way_for(folder, file.name);
    if (file.name.ends_with('/')) continue;
    clear(file.name);
    text::write_bytes(folder / file.name, file.bytes);
    if (file.executable) {
      std::filesystem::permissions(folder / file.name, std::filesystem::perms::owner_exec,
                                   std::filesystem::perm_options::add);
    }
  }
} catch (const std::filesystem::filesystem_error& error) {
  throw SystemError(fmt::format("cannot put {} in a run's folder: {}",
                                error.path1().generic_string(), error.code().message()));
}

std::string shell_quote(const std::string& word) {
  const bool plain = !word.empty() && std::all_of(word.begin(), word.end(), [](char c) {
    return text::is_word_character(c) ||
           std::string_view("-+./:,=@%").find(c) != std::string_view::npos;
  });
  return plain ? word : "'" + text::replace_all(word, "'", "'\\''") + "'";
}

std::string shell_text(const Command& command) {
  if (platform::is_windows()) return windows_text(command);
  std::string line = shell_quote((std::filesystem::path(".") / command.program).generic_string());
  for (const std::string& argument : command.arguments) line += " " + shell_quote(argument);
  return command.stdin_file.empty() ? line : line + " < " + shell_quote(command.stdin_file);
}

const char* repeat_file() { return platform::is_windows() ? "repeat.cmd" : kRepeatFile; }

std::string shell_script(const Script& script) {
  if (platform::is_windows()) return batch_script(script);
  std::string lines = "#!/bin/sh\n# Repeats this run.\ncd \"$(dirname \"$0\")\" || exit\n";
  for (const auto& [name, value] : script.environment) {
    lines += fmt::format("export {}\n", shell_quote(fmt::format("{}={}", name, value)));
  }
  for (const Command& command : script.commands) lines += shell_text(command) + "\n";
  return lines;
}

}  // namespace ballast::evaluate
