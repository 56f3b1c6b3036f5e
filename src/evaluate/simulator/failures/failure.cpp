#include "ballast/evaluate/simulator/failures/failure.h"

#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/local/leftovers.h"
#include "ballast/platform/signals.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

std::string end_of_file(const std::filesystem::path& file, std::size_t most) {
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  stream.seekg(std::max<std::streamoff>(0, stream.tellg() - static_cast<std::streamoff>(most)));
  return {std::istreambuf_iterator<char>(stream), {}};
}

std::string last_lines(const std::filesystem::path& file) {
  constexpr std::size_t kTailBytes = 4096;
  constexpr std::size_t kTailLines = 8;
  const std::string tail = text::decode(end_of_file(file, kTailBytes));
  std::vector<std::string_view> lines = text::lines(tail);
  std::erase_if(lines, [](std::string_view line) { return text::trim(line).empty(); });
  std::string shown;
  for (std::size_t i = lines.size() - std::min(lines.size(), kTailLines); i < lines.size(); ++i) {
    shown += "    | " + text::excerpt(lines[i], 200) + "\n";
  }
  return shown;
}

std::string name_of(const Command& command) {
  return command.name.empty() ? command.program.filename().string() : command.name;
}

std::string describe_ending(const Script& script, const Ending& ending,
                            const std::filesystem::path& folder) {
  constexpr std::size_t kLongestReasonBytes = 600;
  if (ending.kind == Ending::Kind::completed) return "";
  const std::string stated = text::decode(end_of_file(folder / kReasonFile, kLongestReportBytes));
  return stated.empty() ? describe_ending(script, ending)
                        : text::excerpt(stated, kLongestReasonBytes);
}

std::string describe_ending(const Script& script, const Ending& ending) {
  const Command& command = script.commands.at(ending.command);
  const std::string program = name_of(command);
  switch (ending.kind) {
    case Ending::Kind::completed:
      return "";
    case Ending::Kind::bad_exit:
      return fmt::format("{} exited with code {}", program, ending.code);
    case Ending::Kind::signalled:
      return fmt::format("{} was ended by {}", program, platform::name_signal(ending.code));
    case Ending::Kind::timed_out:
      return fmt::format(
          "{} timed out after {}; if it is only slow raise the timeout, else it may be waiting on "
          "a dialog or for input",
          program, text::format_duration(script.timeout_seconds.value_or(0)));
    case Ending::Kind::idle:
      if (ending.dialog) {
        return fmt::format(
            "{} waits on a dialog, \"{}\"; fix what it says, or raise idle=\"...\" on <model> if "
            "it "
            "closes by itself",
            program, text::excerpt(*ending.dialog, 300));
      }
      if (!ending.left_running.empty()) {
        return fmt::format(
            "{} ended before its results were written, and what it left running ({}) then did "
            "nothing for {}; have it wait for its solver, or raise idle=\"...\" on <model>",
            program, ending.left_running,
            text::format_duration(Leftovers::patience(script, false)));
      }
      return fmt::format(
          "{} did nothing for {}, so it is probably waiting on a dialog; run it by hand to read "
          "that, or raise idle=\"...\" on <model> if it was only waiting its turn",
          program, text::format_duration(script.idle_seconds.value_or(0)));
    case Ending::Kind::not_started:
      break;
  }
  return fmt::format("cannot start {}{}: {}", program,
                     command.stdin_file.empty() ? "" : " on " + command.stdin_file,
                     platform::error_text(ending.code));
}

std::string describe_run(const Script& script, const std::filesystem::path& folder) {
  std::string lines;
  for (const Command& command : script.commands)
    lines += script.service ? "" : "  command: " + shell_text(command) + "\n";
  for (const char* stream : {kStdoutFile, kStderrFile}) {
    const std::string tail = last_lines(folder / stream);
    if (!tail.empty()) lines += fmt::format("  end of its {}:\n{}", shown_name(stream), tail);
  }
  return lines;
}

bool fail_alike(const std::string& a, const std::string& b) {
  const auto words_of = [](std::string failure) {
    std::erase_if(failure, [](char c) { return !text::is_letter(c) || c == 'e'; });
    return failure;
  };
  return words_of(a) == words_of(b);
}

}  // namespace ballast::evaluate
