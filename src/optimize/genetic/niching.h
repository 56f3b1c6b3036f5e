#pragma once

#include <span>

#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {

/// Points on the unit simplex: the finest lattice of Das and Dennis (1998) with at most `most`
/// points, and a half-size inner layer if that lattice has no interior. Always holds the corners.
std::vector<Objectives> reference_directions(std::size_t objectives, std::size_t most);

/// NSGA-III's choice within the last front that fits (Deb and Jain 2014): survivors go to the
/// reference directions that have the fewest. It remembers the ideal and extreme points it has
/// seen.
class Niching {
 public:
  Niching(std::size_t objectives, std::size_t population);

  /// Which `count` of `front` should join the points that are `settled` from better fronts.
  Indices select(std::span<const Objectives> settled, std::span<const Objectives> front,
                 std::size_t count, Random& random);

 private:
  struct Niche {
    std::size_t direction = 0;
    double distance_squared = 0;
  };

  Extent update_extent(std::span<const Objectives> points);
  Niche nearest_niche(const Objectives& scaled) const;

  std::vector<Objectives> directions_;  ///< Of unit length.
  Objectives ideal_;
  std::vector<Objectives> extremes_;
};

}  // namespace ballast::optimize
