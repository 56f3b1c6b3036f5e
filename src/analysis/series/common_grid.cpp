#include "ballast/analysis/series/common_grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/numbers/number.h"

namespace ballast::analysis {
namespace {

std::vector<double> distinct_times(std::vector<double> times) {
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

}  // namespace

CommonGrid::CommonGrid(std::vector<std::shared_ptr<const evaluate::Series>> runs,
                       const evaluate::SeriesOutput& output, const Warn& warn)
    : runs_(std::move(runs)), otherwise_(output.otherwise) {
  const std::vector<double>* longest = runs_.front()->at.get();
  double start = -HUGE_VAL;
  double end = HUGE_VAL;
  double earliest = HUGE_VAL;
  double latest = -HUGE_VAL;
  for (const auto& run : runs_) {
    if (run->at->empty()) continue;
    is_dated_ = is_dated_ || run->is_dated;
    if (run->at->size() > longest->size()) longest = run->at.get();
    start = std::max(start, run->at->front());
    end = std::min(end, run->at->back());
    earliest = std::min(earliest, run->at->front());
    latest = std::max(latest, run->at->back());
  }
  for (std::size_t r = 0; r < runs_.size(); ++r) {
    if (r > 0 && runs_[r]->at == runs_[r - 1]->at) continue;
    std::vector<double> all;
    std::ranges::merge(times_, *runs_[r]->at, std::back_inserter(all));
    times_ = distinct_times(std::move(all));
    if (otherwise_ || times_.size() <= 2 * longest->size()) continue;
    times_ = *longest;
    for (const double bound : {start, end})
      times_.insert(std::ranges::lower_bound(times_, bound), bound);
    times_ = distinct_times(std::move(times_));
    break;
  }
  if (otherwise_ || (start == earliest && end == latest)) return;
  const auto shown = [&](double at) {
    return is_dated_ ? text::format_date(at) : text::format_rounded(at, 6);
  };
  if (start > end) {
    throw evaluate::ModelError(fmt::format(
        "the series {} has no time that all runs reach: one ends at {}, and another starts at {}; "
        "leave out over, to compare the runs row by row",
        output.name, shown(end), shown(start)));
  }
  std::erase_if(times_, [&](double at) { return at < start || at > end; });
  warn(fmt::format(
      "the series {} is given from {} to {}, which all runs reach, and some go from {} to {}; if a "
      "missing row means zero, add default=\"0\"",
      output.name, shown(start), shown(end), shown(earliest), shown(latest)));
}

std::vector<double> CommonGrid::values(std::size_t time) const {
  const double at = times_[time];
  std::vector<double> all(runs_.size());
  std::size_t next = 0;
  for (std::size_t r = 0; r < runs_.size(); ++r) {
    const std::vector<double>& times = *runs_[r]->at;
    const std::vector<double>& own = runs_[r]->values;
    if (r == 0 || runs_[r]->at != runs_[r - 1]->at)
      next = static_cast<std::size_t>(std::ranges::upper_bound(times, at) - times.begin());
    if (next > 0 && times[next - 1] == at) {
      all[r] = own[next - 1];
    } else if (otherwise_) {
      all[r] = *otherwise_;
    } else {
      all[r] = std::lerp(own[next - 1], own[next],
                         (at - times[next - 1]) / (times[next] - times[next - 1]));
    }
  }
  return all;
}

}  // namespace ballast::analysis
