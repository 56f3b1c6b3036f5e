#include "ballast/cli/status_line.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/cli/terminal.h"
#include "ballast/text/quantity.h"

namespace ballast::cli {
namespace {

constexpr double kRedrawSeconds = 0.1;
constexpr double kShortestPauseSeconds = 5;
constexpr double kLongestPauseSeconds = 300;

}  // namespace

StatusLine::StatusLine(evaluate::Tally& tally, std::size_t planned)
    : tally_(tally),
      planned_(planned),
      redraws_(can_redraw()),
      due_(redraws_ ? kRedrawSeconds : kShortestPauseSeconds) {
  tally_.changed = [this] { update(); };
}

StatusLine::~StatusLine() {
  tally_.changed = [] {};
  if (redraws_) show_status("");
}

void StatusLine::set_stage(const std::string& stage) {
  stage_ = stage;
  update();
}

void StatusLine::update() {
  const double now = clock_.seconds();
  if (tally_.executed == 0 && tally_.cached > replayed_) {
    replayed_ = tally_.cached;
    replay_seconds_ = now;
  }
  if (now < due_) return;
  redraws_ ? show_status(line(now)) : say(line(now));
  due_ = now + (redraws_ ? kRedrawSeconds
                         : std::clamp(now / 4, kShortestPauseSeconds, kLongestPauseSeconds));
}

std::string StatusLine::line(double now) const {
  const std::size_t done = tally_.executed + tally_.cached;
  const std::size_t total = std::max(planned_, done);
  std::string text =
      fmt::format("{}/{} runs, {} cached, {} failed", done, total, tally_.cached, tally_.failed);
  if (tally_.executed > 0 && done < total) {
    const double pace = (now - replay_seconds_) / static_cast<double>(done - replayed_);
    text += fmt::format(", {} left",
                        text::format_duration(std::ceil(pace * static_cast<double>(total - done))));
  }
  return stage_.empty() ? text : fmt::format("{} ({})", text, stage_);
}

std::string describe_tally(const evaluate::Tally& tally) {
  return fmt::format("{}: {} executed, {} cached, {} failed",
                     text::count_of(tally.executed + tally.cached, "run"), tally.executed,
                     tally.cached, tally.failed);
}

}  // namespace ballast::cli
