#include "ballast/session/run_log.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/points.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::session {
namespace {

constexpr std::size_t kMaxFailedPoints = 500;

}  // namespace

RunLog::RunLog(const study::Variables& variables)
    : variables_(variables), of_all_(variables.all.size()), of_failed_(variables.all.size()) {}

void RunLog::add(const evaluate::Point& point, const evaluate::Outcome& outcome) {
  const auto widen = [&](std::vector<Extent>& extents) {
    for (std::size_t i = 0; i < point.size(); ++i)
      extents[i] = {std::min(extents[i].min, point[i]), std::max(extents[i].max, point[i])};
  };
  ++runs_;
  widen(of_all_);
  if (outcome.ok()) return;
  widen(of_failed_);
  if (++failures_ == 1) first_reason_ = outcome.failure;
  if (failed_points_.size() < kMaxFailedPoints) failed_points_.push_back(point);
}

void RunLog::fill(report::RunFacts& facts) const {
  facts.evaluations = runs_;
  facts.failed_evaluations = failures_;
  facts.failed_points = failed_points_;
}

std::string RunLog::describe_failures() const {
  if (failures_ == 0) return "";
  // The variable whose range the failures cover least of, if chance is unlikely to explain that.
  std::string corner;
  double narrowest = std::min(0.75, std::pow(0.05, 1 / static_cast<double>(failures_)));
  for (std::size_t i = 0; i < of_all_.size() && failures_ > 1; ++i) {
    const auto [low, high] = of_failed_[i];
    const double share = (high - low) / (of_all_[i].max - of_all_[i].min);
    const study::Variable& variable = variables_.all[i];
    if (!(share < narrowest) || (!variable.labels.empty() && low < high)) continue;
    narrowest = share;
    corner = low == high ? fmt::format(", all at {} = {}", variable.name, variable.text(low))
                         : fmt::format(", all with {} from {} to {}", variable.name,
                                       text::format_rounded(low), text::format_rounded(high));
  }
  return fmt::format("{} of {} failed{}; failed_runs.csv says where. The first: {}\n  at: {}",
                     failures_, text::count_of(runs_, "run"), corner, first_reason_,
                     adapters::describe_point(variables_, failed_points_[0]));
}

}  // namespace ballast::session
