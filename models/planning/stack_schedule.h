#pragma once

#include <vector>

#include "ballast/models/planning/stack_plan.h"
#include "ballast/models/scenarios/sunshine.h"

namespace ballast::models::planning {

struct ScheduleOptions {
  std::size_t horizon_hours = 1;
  std::size_t exact_hours = 1;
  /// The chance that an hour takes any battery past a limit. Half goes to each limit.
  double risk = 0.05;
  double time_limit_s = kUnbounded;  ///< for each hour's plan
};

/// What happens from a midnight on. The demands run a horizon further than the sun.
struct Course {
  std::vector<double> pv_kw;
  std::vector<double> electricity_kw;
  std::vector<double> hydrogen_kg;
};

struct ScheduledHour {
  Forecast pv_kw;
  HourPlan plan;
  /// By stack, at the end of the hour.
  std::vector<double> levels;
  /// What the PV forecast error would have put into full batteries, or taken from empty ones.
  double overflow_kwh = 0;
  double underflow_kwh = 0;

  bool breaks_limits() const;
};

/// The program that is solved at the start of `hour`.
StackProgram program_at(std::size_t hour, const StackPlant& plant, std::span<const double> levels,
                        const Sunshine& sunshine, const Course& course,
                        const ScheduleOptions& options);

/// Carries out a plan with the actual PV power. A battery stops at its limit.
ScheduledHour carry_out(HourPlan plan, const StackPlant& plant, std::span<const double> levels,
                        const Forecast& forecast, double pv_kw);

/// Plans each hour knowing only the sun before it, carries the plan out, and plans again.
std::vector<ScheduledHour> schedule_stacks(const StackPlant& plant, std::vector<double> levels,
                                           const Sunshine& sunshine, const Course& course,
                                           const ScheduleOptions& options);

}  // namespace ballast::models::planning
