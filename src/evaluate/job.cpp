#include "ballast/evaluate/job.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

void make_way_for(const std::filesystem::path& folder, const std::filesystem::path& name) {
  std::filesystem::path above = folder;
  for (const std::filesystem::path& part : name.parent_path()) make_own_folder(above /= part);
}

void copy_writable(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::filesystem::remove(to);
  std::filesystem::copy_file(from, to);
  std::filesystem::permissions(to, std::filesystem::perms::owner_write,
                               std::filesystem::perm_options::add);
}

void stage(const StagedFile& staged, const std::filesystem::path& folder, const PathTest& skips) {
  make_way_for(folder, staged.to);
  if (staged.link) {
    std::filesystem::create_symlink(std::filesystem::absolute(staged.from), folder / staged.to);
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
    if (!std::filesystem::is_directory(folder / name)) std::filesystem::remove(folder / name);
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
  throw SystemError(fmt::format("cannot put {} in a run's folder: {}", error.path1().string(),
                                error.code().message()));
}

std::string shell_quote(const std::string& word) {
  const bool plain = !word.empty() && std::all_of(word.begin(), word.end(), [](char c) {
    return text::is_word_character(c) ||
           std::string_view("-+./:,=@%").find(c) != std::string_view::npos;
  });
  return plain ? word : "'" + text::replace_all(word, "'", "'\\''") + "'";
}

std::string shell_text(const Command& command) {
  std::string line = shell_quote((std::filesystem::path(".") / command.program).string());
  for (const std::string& argument : command.arguments) line += " " + shell_quote(argument);
  return command.stdin_file.empty() ? line : line + " < " + shell_quote(command.stdin_file);
}

std::string shell_script(const Script& script) {
  std::string lines = "#!/bin/sh\n# Repeats this run.\ncd \"$(dirname \"$0\")\" || exit\n";
  for (const auto& [name, value] : script.environment) {
    lines += fmt::format("export {}\n", shell_quote(fmt::format("{}={}", name, value)));
  }
  for (const Command& command : script.commands) lines += shell_text(command) + "\n";
  return lines;
}

}  // namespace ballast::evaluate
