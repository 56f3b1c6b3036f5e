#include "ballast/optimize/genetic/niching.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

void append_lattice(Objectives& point, std::size_t k, std::size_t left, std::size_t divisions,
                    std::vector<Objectives>& points) {
  const bool last = k + 1 == point.size();
  for (std::size_t share = last ? left : 0; share <= left; ++share) {
    point[k] = static_cast<double>(share) / divisions;
    if (last) {
      points.push_back(point);
    } else {
      append_lattice(point, k + 1, left - share, divisions, points);
    }
  }
}

/// The most divisions whose lattice has at most `most` points; 0 if even the corners are too many.
std::size_t finest_divisions(std::size_t objectives, std::size_t most) {
  std::size_t divisions = 0;
  for (std::size_t size = objectives; size <= most; ++divisions) {
    size = size * (objectives + divisions + 1) / (divisions + 2);
  }
  return divisions;
}

std::vector<Objectives> lattice(std::size_t objectives, std::size_t divisions) {
  std::vector<Objectives> points;
  Objectives point(objectives);
  if (divisions > 0) append_lattice(point, 0, divisions, divisions, points);
  return points;
}

/// The achievement function whose minimum is the point nearest to the axis of objective `k`.
double axis_achievement(const Objectives& scaled, std::size_t k) {
  constexpr double kOffAxisWeight = 1e6;
  constexpr double kOnAxis = 1e-3;
  double worst = scaled[k];
  for (std::size_t j = 0; j < scaled.size(); ++j) {
    if (j != k && scaled[j] > kOnAxis) worst = std::max(worst, kOffAxisWeight * scaled[j]);
  }
  return worst;
}

}  // namespace

std::vector<Objectives> reference_directions(std::size_t objectives, std::size_t most) {
  if (objectives == 1) return {{1.0}};
  const std::size_t divisions = std::max<std::size_t>(1, finest_divisions(objectives, most));
  std::vector<Objectives> points = lattice(objectives, divisions);
  if (divisions >= objectives || points.size() >= most) return points;
  for (Objectives& point :
       lattice(objectives, finest_divisions(objectives, most - points.size()))) {
    for (double& share : point) share = (share + 1.0 / objectives) / 2;
    points.push_back(std::move(point));
  }
  return points;
}

Niching::Niching(std::size_t objectives, std::size_t population)
    : directions_(reference_directions(objectives, population)),
      ideal_(objectives, std::numeric_limits<double>::infinity()) {
  for (Objectives& direction : directions_) {
    const double length =
        std::sqrt(std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0));
    for (double& share : direction) share /= length;
  }
}

Extent Niching::update_extent(std::span<const Objectives> points) {
  const std::size_t count = ideal_.size();
  Extent extent = Extent::of(points);
  for (std::size_t k = 0; k < count; ++k) ideal_[k] = std::min(ideal_[k], extent.best[k]);
  extent.best = ideal_;

  std::vector<Objectives> candidates = std::move(extremes_);
  candidates.insert(candidates.end(), points.begin(), points.end());
  std::vector<Objectives> scaled;
  scaled.reserve(candidates.size());
  for (const Objectives& candidate : candidates) scaled.push_back(extent.scale(candidate));
  extremes_.clear();
  Eigen::MatrixXd corners(count, count);
  for (std::size_t k = 0; k < count; ++k) {
    const auto nearest = std::min_element(scaled.begin(), scaled.end(), [&](auto& a, auto& b) {
      return axis_achievement(a, k) < axis_achievement(b, k);
    });
    extremes_.push_back(candidates[nearest - scaled.begin()]);
    for (std::size_t j = 0; j < count; ++j) corners(k, j) = (*nearest)[j];
  }

  // The plane through the extremes cuts each axis at the nadir. Where there is no such plane, or
  // it cuts beyond every point, the worst values stand in.
  const Eigen::VectorXd normal = corners.partialPivLu().solve(Eigen::VectorXd::Ones(count));
  if (!normal.allFinite() || normal.minCoeff() <= 0 || normal.maxCoeff() > 1e6) return extent;
  for (std::size_t k = 0; k < count; ++k) {
    extent.worst[k] = std::lerp(extent.best[k], extent.worst[k], std::min(1.0, 1 / normal(k)));
  }
  return extent;
}

Niching::Niche Niching::nearest_niche(const Objectives& scaled) const {
  Niche niche;
  double longest = -1;
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    const double along =
        std::inner_product(scaled.begin(), scaled.end(), directions_[d].begin(), 0.0);
    if (along > longest) {
      longest = along;
      niche.direction = d;
    }
  }
  niche.distance_squared =
      std::inner_product(scaled.begin(), scaled.end(), scaled.begin(), -longest * longest);
  return niche;
}

Indices Niching::select(std::span<const Objectives> settled, std::span<const Objectives> front,
                        std::size_t count, Random& random) {
  if (count == front.size()) return all_indices(count);
  std::vector<Objectives> all(settled.begin(), settled.end());
  all.insert(all.end(), front.begin(), front.end());
  const Extent extent = update_extent(all);

  Indices members(directions_.size(), 0);
  for (const Objectives& point : settled) ++members[nearest_niche(extent.scale(point)).direction];
  std::vector<Indices> waiting(directions_.size());
  std::vector<double> distance;
  for (std::size_t i = 0; i < front.size(); ++i) {
    const Niche niche = nearest_niche(extent.scale(front[i]));
    waiting[niche.direction].push_back(i);
    distance.push_back(niche.distance_squared);
  }

  Indices order = all_indices(directions_.size());
  random.shuffle(order);
  Indices chosen;
  for (std::size_t level = 0; chosen.size() < count; ++level) {
    for (const std::size_t d : order) {
      Indices& queue = waiting[d];
      if (members[d] != level || queue.empty() || chosen.size() == count) continue;
      const auto nearer = [&](std::size_t a, std::size_t b) { return distance[a] < distance[b]; };
      const auto pick = level == 0 ? std::min_element(queue.begin(), queue.end(), nearer)
                                   : queue.begin() + random.index(queue.size());
      chosen.push_back(*pick);
      queue.erase(pick);
      ++members[d];
    }
  }
  return chosen;
}

}  // namespace ballast::optimize
