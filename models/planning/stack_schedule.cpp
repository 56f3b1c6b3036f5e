#include "ballast/models/planning/stack_schedule.h"

#include <algorithm>

namespace ballast::models::planning {
namespace {

std::vector<HourOutlook> outlook_at(std::size_t hour, const Sunshine& sunshine,
                                    const Course& course, const ScheduleOptions& options) {
  std::optional<Sunshine::Sighting> last;
  for (std::size_t past = hour; past-- > 0 && !last;)
    last = sunshine.sight(past, course.pv_kw[past]);
  std::vector<HourOutlook> outlook;
  for (std::size_t t = hour; t < hour + options.horizon_hours; ++t) {
    outlook.push_back({sunshine.forecast(t, last, options.risk / 2), course.electricity_kw[t],
                       course.hydrogen_kg[t]});
  }
  return outlook;
}

}  // namespace

bool ScheduledHour::breaks_limits() const { return overflow_kwh + underflow_kwh > 0; }

StackProgram program_at(std::size_t hour, const StackPlant& plant, std::span<const double> levels,
                        const Sunshine& sunshine, const Course& course,
                        const ScheduleOptions& options) {
  return {plant, levels, outlook_at(hour, sunshine, course, options), options.exact_hours};
}

ScheduledHour carry_out(HourPlan plan, const StackPlant& plant, std::span<const double> levels,
                        const Forecast& forecast, double pv_kw) {
  constexpr double kSolverTolerance = 1e-6;
  ScheduledHour hour{forecast, std::move(plan), {levels.begin(), levels.end()}};
  for (std::size_t i = 0; i < plant.stacks.size(); ++i) {
    const Stack& stack = plant.stacks[i];
    if (!is_store(stack.unit)) continue;
    const Store& store = plant.store_of(stack);
    const StackOrder& order = hour.plan.orders[i];
    const double level =
        levels[i] + store.gain(order.flow + order.pv_share * (pv_kw - forecast.mean));
    hour.levels[i] = std::clamp(level, store.min_level * stack.size, store.max_level * stack.size);
    const double excess = level - hour.levels[i];
    if (excess > kSolverTolerance) hour.overflow_kwh += excess;
    if (excess < -kSolverTolerance) hour.underflow_kwh -= excess;
  }
  return hour;
}

std::vector<ScheduledHour> schedule_stacks(const StackPlant& plant, std::vector<double> levels,
                                           const Sunshine& sunshine, const Course& course,
                                           const ScheduleOptions& options) {
  std::vector<ScheduledHour> hours;
  for (std::size_t t = 0; t < course.pv_kw.size(); ++t) {
    const std::vector<HourOutlook> outlook = outlook_at(t, sunshine, course, options);
    const StackProgram program(plant, levels, outlook, options.exact_hours);
    hours.push_back(carry_out(program.solve(options.time_limit_s), plant, levels,
                              outlook.front().pv_kw, course.pv_kw[t]));
    levels = hours.back().levels;
  }
  return hours;
}

}  // namespace ballast::models::planning
