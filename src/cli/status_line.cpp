#include "ballast/cli/status_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

constexpr double kRedrawSeconds = 0.1;

}  // namespace

StatusLine::StatusLine(evaluate::Tally& tally, std::size_t planned, bool is_quiet)
    : tally_(tally),
      planned_(planned),
      is_quiet_(is_quiet),
      redraws_(can_redraw()),
      due_(redraws_ ? kRedrawSeconds : kFirstLineSeconds) {
  tally_.changed = [this] { take_counts(); };
  Watchdog::on_tick([this] { update(); });
}

StatusLine::~StatusLine() {
  Watchdog::on_tick(nullptr);
  tally_.changed = [] {};
  if (redraws_ && !is_quiet_) show_status("");
}

void StatusLine::set_stage(const std::string& stage) {
  const Watchdog::Pause paused = Watchdog::pause();
  stage_ = stage;
  update();
}

void StatusLine::take_counts() {
  const Watchdog::Pause paused = Watchdog::pause();
  if (tally_.executed + tally_.cached > counts_.executed + counts_.cached)
    last_run_ = clock_.seconds();
  counts_.executed = tally_.executed;
  counts_.cached = tally_.cached;
  counts_.failed = tally_.failed;
  counts_.stages = tally_.stages;
  if (counts_.executed == 0 && counts_.cached > replayed_) {
    replayed_ = counts_.cached;
    replay_seconds_ = last_run_;
  }
  update();
}

void StatusLine::update() {
  const double now = clock_.seconds();
  if (now < due_ || is_quiet_) return;
  redraws_ ? show_status(line(now)) : say(line(now));
  due_ = now + (redraws_ ? kRedrawSeconds : pause_between_lines(now));
}

std::string StatusLine::line(double now) const {
  const std::size_t done = counts_.executed + counts_.cached;
  const std::size_t total = std::max(planned_, done);
  // The time shows that the work goes on, where no count moves.
  std::string stage =
      stage_.empty() || now - last_run_ < 1
          ? stage_
          : fmt::format("{}, for {}", stage_, text::format_duration(std::floor(now - last_run_)));
  if (total == 0) return stage;
  std::string text =
      fmt::format("{}/{} runs, {} cached, {} failed", done, total, counts_.cached, counts_.failed);
  if (counts_.executed > 0 && done < total) {
    const double pace = (now - replay_seconds_) / static_cast<double>(done - replayed_);
    text += fmt::format(", {} left",
                        text::format_duration(std::ceil(pace * static_cast<double>(total - done))));
  }
  return stage.empty() ? text : fmt::format("{} ({})", text, stage);
}

std::string describe_tally(const evaluate::Tally& tally) {
  return fmt::format("{}: {} executed, {} cached, {} failed",
                     text::count_of(tally.executed + tally.cached, "run"), tally.executed,
                     tally.cached, tally.failed);
}

}  // namespace ballast::cli
