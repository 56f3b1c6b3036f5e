#include "ballast/uq/boxes/box_search.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/sampling.h"

namespace ballast::uq {
namespace {

struct Probe {
  double value = 0;
  std::vector<double> point;
};

bool is_lower(const Probe& a, const Probe& b) { return a.value < b.value; }

/// Moves one coordinate there if that is better.
bool try_move(const BoxFunction& function, Probe& probe, std::size_t axis, double to) {
  const double from = probe.point[axis];
  if (to == from) return false;
  probe.point[axis] = to;
  const double value = function(probe.point);
  if (value < probe.value) {
    probe.value = value;
    return true;
  }
  probe.point[axis] = from;
  return false;
}

/// Calls `visit` for each axis until a whole sweep finds nothing better.
void sweep(std::size_t dimensions, const std::function<bool(std::size_t)>& visit) {
  constexpr int kMostSweeps = 20;
  bool improved = true;
  for (int sweeps = 0; improved && sweeps < kMostSweeps; ++sweeps) {
    improved = false;
    for (std::size_t axis = 0; axis < dimensions; ++axis) improved |= visit(axis);
  }
}

}  // namespace

std::vector<double> minimise_on_cube(const BoxFunction& function, std::size_t dimensions) {
  constexpr std::size_t kStarts = 48;
  constexpr std::size_t kPursued = 4;
  const Matrix starts = sample_unit_cube(Sampling::random, dimensions, kStarts, 0);
  std::vector<Probe> probes;
  for (std::size_t s = 0; s < kStarts; ++s) {
    std::vector<double> point(starts.row(s).begin(), starts.row(s).end());
    for (double& x : point) x = s % 2 == 0 ? x : std::round(x);  // Every other one is a corner.
    probes.push_back({function(point), point});
  }
  std::stable_sort(probes.begin(), probes.end(), is_lower);
  probes.resize(kPursued);

  for (Probe& probe : probes) {
    sweep(dimensions, [&](std::size_t axis) {
      bool moved = false;
      for (const double to : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        moved |= try_move(function, probe, axis, to);
      }
      return moved;
    });
  }
  Probe& best = *std::min_element(probes.begin(), probes.end(), is_lower);
  for (int halvings = 3; halvings <= 14; ++halvings) {
    const double step = std::ldexp(1.0, -halvings);
    sweep(dimensions, [&](std::size_t axis) {
      return try_move(function, best, axis, std::min(1.0, best.point[axis] + step)) ||
             try_move(function, best, axis, std::max(0.0, best.point[axis] - step));
    });
  }
  return best.point;
}

}  // namespace ballast::uq
