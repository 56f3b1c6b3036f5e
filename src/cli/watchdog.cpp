#include "ballast/cli/watchdog.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <system_error>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/signals.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

constexpr std::chrono::milliseconds kTick(50);
/// An analysis gets this many ticks to stop by itself, and report what it has found so far.
constexpr int kGraceTicks = 14;
constexpr std::string_view kWorking = "Working, for ";

struct Hooks {
  std::recursive_mutex gate;
  std::function<void()> show_progress;
  std::function<void()> conclude;
};

Hooks& hooks() {
  static Hooks shared;
  return shared;
}

[[noreturn]] void end_process() {
  try {
    hooks().conclude ? hooks().conclude() : say("interrupted");
  } catch (const std::exception& error) {
    say(error.what());
  }
  std::_Exit(static_cast<int>(Exit::interrupted));
}

}  // namespace

double pause_between_lines(double elapsed) { return std::clamp(elapsed / 4, 5.0, 300.0); }

Watchdog::Watchdog(bool is_quiet) {
  // Signals must wake the main thread, which may be waiting for a simulator.
  const platform::BlockedSignals blocked;
  try {
    thread_ = std::thread([this, is_quiet] { watch(is_quiet); });
  } catch (const std::system_error&) {
    is_over_ = true;  // At a limit on processes, the work itself matters more.
  }
}

Watchdog::~Watchdog() {
  {
    const std::scoped_lock lock(mutex_);
    is_over_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
  if (shown_status().starts_with(kWorking)) show_status("");
}

Watchdog::Pause Watchdog::pause() { return Pause(hooks().gate); }

void Watchdog::on_tick(std::function<void()> show_progress) {
  const Pause paused = pause();
  hooks().show_progress = std::move(show_progress);
}

Watchdog::Conclusion::Conclusion(Pause& after, std::function<void()> conclude) : after_(after) {
  const Pause paused = pause();
  hooks().conclude = std::move(conclude);
}

Watchdog::Conclusion::~Conclusion() {
  after_ = pause();
  hooks().conclude = nullptr;
}

void Watchdog::watch(bool is_quiet) {
  const evaluate::Stopwatch clock;
  double due = kFirstLineSeconds;
  int ticks_since_interruption = 0;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, kTick, [this] { return is_over_; })) {
    if (has_driver_gone()) platform::request_stop();
    const Pause gate(hooks().gate, std::try_to_lock);
    const double now = clock.seconds();
    if (!gate || hooks().show_progress) due = std::max(due, now + kFirstLineSeconds);
    if (!gate) continue;
    if (evaluate::interrupted() && ++ticks_since_interruption >= kGraceTicks) end_process();
    if (hooks().show_progress) hooks().show_progress();
    const std::string shown = shown_status();
    if (is_quiet || now < due || !(shown.empty() || shown.starts_with(kWorking))) continue;
    const std::string line = fmt::format("{}{}", kWorking, text::format_duration(std::floor(now)));
    can_redraw() ? show_status(line) : say(line);
    due = now + (can_redraw() ? 0.1 : pause_between_lines(now));
  }
}

}  // namespace ballast::cli
