#include "ballast/cli/terminal.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <utility>

#include "ballast/cli/watchdog.h"
#include "ballast/platform/terminal.h"
#include "ballast/text/columns.h"
#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

std::string status_line;
bool is_driven = false;

bool colour_is_allowed() {
  const char* refusal = std::getenv("NO_COLOR");
  return refusal == nullptr || *refusal == '\0';
}

void write_to_stderr(std::string_view text) {
  const Watchdog::Pause paused = Watchdog::pause();
  const std::string all =
      (std::exchange(status_line, "").empty() ? "" : "\r\x1b[K") + std::string(text);
  std::fwrite(all.data(), 1, all.size(), stderr);
  std::fflush(stderr);  // Windows keeps back what goes to a file or a pipe.
}

void tell_driver(const char* kind, std::string_view text) {
  const Watchdog::Pause paused = Watchdog::pause();
  const std::string line =
      nlohmann::json{{kind, text}}.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) +
      '\n';
  std::fwrite(line.data(), 1, line.size(), stderr);
  std::fflush(stderr);
}

}  // namespace

void be_driven() { is_driven = true; }

bool has_driver_gone() { return is_driven && platform::is_input_closed(); }

void print(std::string_view text) {
  const Watchdog::Pause paused = Watchdog::pause();
  if (!status_line.empty()) show_status("");
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw SystemError(std::string("cannot write to standard output: ") +
                      platform::error_text(errno));
}

void say(std::string_view line) {
  if (is_driven) return tell_driver("message", line);
  write_to_stderr(std::string(line) + (line.ends_with('\n') ? "" : "\n"));
}

void warn(const std::string& message) {
  if (is_driven) return tell_driver("warning", message);
  say((can_redraw() && colour_is_allowed() ? "\x1b[1;33mwarning:\x1b[0m " : "warning: ") + message);
}

bool can_redraw() { return is_driven || platform::is_smart_terminal(platform::Stream::error); }

void show_status(std::string_view line) {
  const Watchdog::Pause paused = Watchdog::pause();
  if (is_driven) {
    if (std::exchange(status_line, line) != line) tell_driver("status", line);
    return;
  }
  const std::size_t width =
      platform::terminal_width(platform::Stream::error).value_or(text::kDefaultWidth);
  write_to_stderr(text::characters(line, 1, width - 1));
  status_line = line;
}

std::string shown_status() {
  const Watchdog::Pause paused = Watchdog::pause();
  return status_line;
}

std::size_t output_width() {
  return platform::terminal_width(platform::Stream::output).value_or(text::kDefaultWidth);
}

std::string columns(const text::TextRows& rows) {
  const auto width = platform::terminal_width(platform::Stream::output);
  return width ? text::align_columns(rows, std::string::npos, *width) : text::align_columns(rows);
}

bool output_takes_colour() {
  return platform::is_smart_terminal(platform::Stream::output) && colour_is_allowed();
}

}  // namespace ballast::cli
