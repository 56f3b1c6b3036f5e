#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ballast/optimize/fitness.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {

/// The box that a set of points spans in objective space.
struct Extent {
  Objectives best;
  Objectives worst;

  /// `points` must not be empty.
  static Extent of(std::span<const Objectives> points);
  /// Maps `best` to 0 and `worst` to 1. An objective without a range is only shifted.
  Objectives scale(const Objectives& point) const;
};

/// The volume that `points` dominate below `reference`. Exact up to four objectives. Above that it
/// is a Monte Carlo estimate, always from the same sample, whose standard error is at most 0.3% of
/// the box between the best values and the reference.
double hypervolume(std::span<const Objectives> points, const Objectives& reference);

/// The hypervolume of the first batch, of the first two together, and so on.
std::vector<double> hypervolume_history(std::span<const std::vector<Objectives>> batches,
                                        const Objectives& reference);

/// The hypervolume that Ballast reports, from 0 to 1: objectives are scaled by `extent`, the
/// reference is 1.1 in each, and the volume is a share of the box from 0 to the reference.
double scaled_hypervolume(std::span<const Objectives> points, const Extent& extent);

/// `hypervolume_history` on that scale.
std::vector<double> scaled_hypervolume_history(std::vector<std::vector<Objectives>> batches,
                                               const Extent& extent);

/// A unit vector with no negative part, drawn uniformly.
std::vector<double> random_direction(std::size_t objectives, Random& random);

/// How far from that reference a scaled point dominates, along a direction. A set's hypervolume is
/// proportional to the mean over directions of its longest reach, to the power of the number of
/// objectives (Deng and Zhang 2019).
double reach(const Objectives& point, std::span<const double> direction);

}  // namespace ballast::optimize
