// What a battery and a tank can hold together, hour by hour, under the best of all dispatches.
//
// The reachable levels form a convex polygon. Its sides face in a few fixed directions, one for
// each rate at which stored electricity trades for stored hydrogen, so ten numbers describe it
// exactly, and an hour's flows add to them. Each number is the least of some linear functions of
// the design. Keeping the function along with the number turns a shortage into a linear constraint
// that every adequate design meets.

#pragma once

#include <array>
#include <vector>

#include "ballast/models/planning/sizing_program.h"

namespace ballast::models::planning {

/// The sizes by Unit, then the battery's and the tank's first level above their lowest.
using Design = std::array<double, kUnits.size() + 2>;
constexpr int kFirstBatteryLevel = kUnits.size();
constexpr int kFirstTankLevel = kUnits.size() + 1;

/// A linear function of the design.
struct Margin {
  Design slopes{};
  double constant = 0;
  double value = 0;  ///< at the design being tried
};

/// One side of the polygon: battery * kWh + tank * kg is at most its margin.
struct Side {
  double battery = 0;
  double tank = 0;
};

class Reach {
 public:
  /// The problem must outlive it.
  explicit Reach(const SizingProblem& problem);

  /// Margins that are negative at `design` and at no adequate one, the worst first. There are none
  /// if it meets every demand, and ends with both stores at least as full as it began.
  ///
  /// `history` takes each side's margin at the start of each hour.
  std::vector<Margin> shortages(const Design& design, std::vector<double>* history = nullptr) const;

  const std::vector<Side>& sides() const { return sides_; }

 private:
  /// Prices of an hour's electricity and hydrogen, and what a kW of each converter earns at them.
  struct Prices {
    double electricity, hydrogen, electrolyser, fuel_cell;
  };

  std::vector<Prices> corner_prices(const Side& side) const;
  void add_hour(std::size_t hour, const Design& design, std::vector<Margin>& margins) const;
  void keep_above_empty(std::vector<Margin>& margins) const;
  void tighten(std::vector<Margin>& margins) const;

  const SizingProblem& problem_;
  std::vector<Side> sides_;  ///< from the battery alone to the tank alone
  std::vector<std::vector<Prices>> prices_;
};

}  // namespace ballast::models::planning
