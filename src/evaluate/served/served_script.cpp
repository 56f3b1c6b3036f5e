#include "ballast/evaluate/served/served_script.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/files.h"
#include "ballast/platform/process_tree.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// A server may take this long to start, although runs have a shorter timeout.
constexpr double kShortestStartLimitSeconds = 60;
constexpr double kWorthExplainingSuspensionSeconds = 5;
constexpr double kWorthExplainingRestSeconds = 20;

}  // namespace

std::optional<Ending> ServedScript::advance() {
  if (!server_) return find_server();
  // What a server said before it ended comes first.
  const std::optional<platform::ProcessExit> gone = platform::peek_at_exit(server_->process());
  if (stopping_ && !has_stopped()) return std::nullopt;
  if (stopping_) {
    std::erase_if(members_, [](platform::ProcessId one) { return !platform::is_running(one); });
    platform::kill_processes({}, members_);
  }
  if (const std::optional<platform::ProcessExit> exit = listen()) {
    const Ending ending = end(*exit);
    servers_.put(std::move(server_));
    return ending;
  }
  if (gone || (stopping_ && (process_ < 0 || stopping_->seconds() > 2 * kGraceSeconds))) {
    if (process_ > 0) platform::kill_processes({process_}, {});
    take_streams();
    return end(gone.value_or(platform::ProcessExit()));
  }
  if (!stopping_) keep_timers();
  return std::nullopt;
}

std::optional<Ending> ServedScript::find_server() {
  if (since_launch_.seconds() < launch_.script.delay_seconds) return std::nullopt;
  if ((server_ = servers_.take(launch_.script))) {
    request();
    return std::nullopt;
  }
  server_ = std::make_unique<Server>(launch_, guardian_);
  clock_.emplace();
  if (server_->start_error() == 0) return std::nullopt;
  return Ending{.kind = Ending::Kind::not_started, .code = server_->start_error()};
}

void ServedScript::request() {
  is_requested_ = true;
  clock_.emplace();
  meter_ = {};
  // If it has gone, that is seen at the next look.
  server_->channel().send(launch_.folder.generic_string() + '\0');
}

std::optional<platform::ProcessExit> ServedScript::listen() {
  while (const std::optional<std::string> line = server_->channel().take_line()) {
    const std::string_view word = std::string_view(*line).substr(0, line->find(' '));
    const auto number =
        static_cast<int>(text::parse_number(line->substr(word.size())).value_or(-1));
    if (word == "exit" || word == "signal") return {{word == "signal", number}};
    if (word == "ready" && !is_requested_ && !stopping_) request();
    if (word == "started") process_ = number;
    if (word == "stopped" || word == "continued") {
      is_suspended_ = word == "stopped";
      was_continued_ = true;
    }
  }
  return std::nullopt;
}

void ServedScript::keep_timers() {
  const platform::Suspension news = platform::take_suspension(server_->process());
  if (news != platform::Suspension::none) is_suspended_ = news == platform::Suspension::stopped;
  clock_->tick(std::exchange(was_continued_, false) || is_suspended_ ||
               news == platform::Suspension::continued);
  const double seconds = clock_->seconds();
  if (is_suspended_ && since_launch_.seconds() > seconds + kWorthExplainingSuspensionSeconds) {
    workload_.delayed(fmt::format("a run is suspended; `kill -CONT {}` lets it go on",
                                  process_ > 0 ? process_ : server_->process()));
  }

  const Script& script = launch_.script;
  const double patience = script.idle_seconds.value_or(kWorthExplainingRestSeconds);
  if (meter_.is_due(seconds, patience))
    meter_.add(seconds, platform::processor_seconds({server_->process()}));
  if (meter_.idle_seconds() >= patience && script.idle_seconds) {
    ending_.kind = Ending::Kind::idle;
    return stop();
  }
  if (meter_.idle_seconds() >= patience && process_ > 0) {
    workload_.delayed(
        "a run has long done nothing. If its file computes with threads as it is imported, the run "
        "may wait for those for ever; fork=\"false\" on <model> avoids that");
  }
  const double limit = std::max(script.timeout_seconds.value_or(HUGE_VAL),
                                is_requested_ ? 0 : kShortestStartLimitSeconds);
  if (seconds <= limit) return;
  ending_.kind = Ending::Kind::timed_out;
  stop();
  if (is_requested_) return;
  text::write_bytes(launch_.folder / kReasonFile,
                    fmt::format("{} was still starting after {}; if it is only slow, raise the "
                                "timeout above that",
                                name_of(script.commands[0]), text::format_duration(limit)));
}

void ServedScript::stop() {
  if (stopping_) return;
  stopping_.emplace();
  if (!server_ || server_->start_error() != 0) return;
  take_logs();
  members_ = platform::process_tree({process_ > 0 ? process_ : server_->process()});
  platform::ask_to_end({}, members_);
}

bool ServedScript::has_stopped() const {
  return stopping_->seconds() > kGraceSeconds ||
         std::ranges::none_of(members_, platform::is_running);
}

void ServedScript::take_logs() {
  if (!server_->is_watched()) return;
  const std::filesystem::path start = watch_log_of(server_->folder());
  const std::filesystem::path own = watch_log_of(launch_.folder);
  std::error_code error;
  ending_.watched_bytes = platform::stamp_of(own.generic_string()).size;
  if (ending_.watched_bytes == 0) {
    // The run never began, so the server's start is all that it did.
    std::filesystem::copy_file(start, own, std::filesystem::copy_options::overwrite_existing,
                               error);
    ending_.watched_bytes = platform::stamp_of(own.generic_string()).size;
    return;
  }
  ending_.server = server_->folder().filename().string();
  std::filesystem::create_hard_link(start, launch_.folder / kStartLogFile, error);
  if (error && !std::filesystem::copy_file(start, launch_.folder / kStartLogFile, error))
    std::filesystem::remove(launch_.folder / kStartLogFile, error);  // A part would mislead.
}

/// The server's own output says why it has ended.
void ServedScript::take_streams() const {
  for (const char* stream : {kStdoutFile, kStderrFile, kReasonFile}) {
    const std::string tail = end_of_file(server_->folder() / stream, kLongestReportBytes);
    if (!tail.empty()) platform::AppendFile(launch_.folder / stream).append(tail);
  }
}

Ending ServedScript::end(const platform::ProcessExit& exit) {
  if (!stopping_) {
    take_logs();
    clock_->tick(was_continued_);
    ending_.kind = exit.by_signal   ? Ending::Kind::signalled
                   : exit.code != 0 ? Ending::Kind::bad_exit
                                    : Ending::Kind::completed;
    ending_.code = exit.code;
    ending_.all_exits_zero = exit.code == 0;
  }
  ending_.seconds = clock_->seconds();
  ending_.pause = clock_->pause();
  return ending_;
}

}  // namespace ballast::evaluate
