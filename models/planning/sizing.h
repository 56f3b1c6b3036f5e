#pragma once

#include <string>

#include "ballast/models/planning/reach.h"

namespace ballast::models::planning {

struct Sizing {
  enum class Status { optimal, out_of_time, infeasible, solver_failed };

  Status status = Status::solver_failed;
  /// If optimal or out of time, it meets both demands in every hour.
  Design design{};
  double annual_cost = 0;
  /// The most that any other sizes could save, as a share of the cost.
  double gap = 0;

  bool has_sizes() const { return status == Status::optimal || status == Status::out_of_time; }
};

/// Solves `sizing_program` by Benders decomposition. The search for a first solution ignores the
/// time limit.
Sizing least_cost_sizes(const SizingProblem& problem, double time_limit_s = kUnbounded);

/// Which demand even the largest sizes cannot meet, as a sentence. Empty if they meet both.
std::string unmet_demand(const SizingProblem& problem);

}  // namespace ballast::models::planning
