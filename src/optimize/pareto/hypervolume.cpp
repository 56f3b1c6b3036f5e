#include "ballast/optimize/pareto/hypervolume.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/staircase.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

constexpr std::size_t kMostExactObjectives = 4;
constexpr std::size_t kVolumeSamples = 32768;
constexpr double kScaledReference = 1.1;

using Points = std::vector<Objectives>;

/// The non-dominated points that lie strictly below the reference.
Points contributing(Points points, const Objectives& reference) {
  std::erase_if(points, [&](const Objectives& point) {
    return !std::equal(point.begin(), point.end(), reference.begin(), std::less<>());
  });
  Points kept;
  for (const std::size_t i : non_dominated(points)) kept.push_back(std::move(points[i]));
  return kept;
}

/// Adds `point` to a set in which none covers another, unless one covers it.
void add_to_front(Points& front, const Objectives& point) {
  for (const Objectives& other : front) {
    if (covers(other, point)) return;
  }
  std::erase_if(front, [&](const Objectives& other) { return covers(point, other); });
  front.push_back(point);
}

double box_volume(const Objectives& corner, const Objectives& reference) {
  double volume = 1;
  for (std::size_t k = 0; k < corner.size(); ++k) volume *= reference[k] - corner[k];
  return volume;
}

double exact_volume(Points points, const Objectives& reference);

/// What `point` adds to `others` (While et al. 2012). Few of them survive being clipped to its box.
double exclusive_volume(const Objectives& point, const Points& others,
                        const Objectives& reference) {
  Points clipped;
  Objectives corner(point.size());
  for (const Objectives& other : others) {
    for (std::size_t k = 0; k < point.size(); ++k) corner[k] = std::max(point[k], other[k]);
    if (corner == point) return 0;
    add_to_front(clipped, corner);
  }
  return box_volume(point, reference) - exact_volume(std::move(clipped), reference);
}

/// Sweeps along the last objective: each point adds a prism from there to the reference.
double exact_volume(Points points, const Objectives& reference) {
  if (points.empty()) return 0;
  std::stable_sort(points.begin(), points.end(),
                   [](const Objectives& a, const Objectives& b) { return a.back() < b.back(); });
  if (reference.size() == 1) return reference[0] - points[0][0];
  double volume = 0;
  if (reference.size() <= 3) {
    Staircase section(reference[0], reference[1]);
    for (const Objectives& point : points) {
      const double before = section.area();
      section.insert(point[0], point[1]);
      volume += (section.area() - before) * (reference.size() == 3 ? reference[2] - point[2] : 1);
    }
    return volume;
  }
  const Objectives base(reference.begin(), reference.end() - 1);
  Points section;
  for (Objectives& point : points) {
    const double height = reference.back() - point.back();
    point.pop_back();
    volume += height * exclusive_volume(point, section, base);
    add_to_front(section, point);
  }
  return volume;
}

/// Counts how many of a fixed sample of the box from `lowest` to `reference` the batches cover.
std::vector<double> estimated_history(std::span<const Points> batches, const Objectives& lowest,
                                      const Objectives& reference) {
  Random random(0);
  Points uncovered(kVolumeSamples, lowest);
  for (Objectives& sample : uncovered) {
    for (std::size_t k = 0; k < sample.size(); ++k) {
      sample[k] = std::lerp(lowest[k], reference[k], random.uniform());
    }
  }
  std::vector<double> history;
  for (const Points& batch : batches) {
    const Points front = contributing(batch, reference);
    std::erase_if(uncovered, [&](const Objectives& sample) {
      return std::any_of(front.begin(), front.end(),
                         [&](const Objectives& point) { return covers(point, sample); });
    });
    const double covered = 1 - static_cast<double>(uncovered.size()) / kVolumeSamples;
    history.push_back(covered * box_volume(lowest, reference));
  }
  return history;
}

}  // namespace

Extent Extent::of(std::span<const Objectives> points) {
  Extent extent{points[0], points[0]};
  for (const Objectives& point : points) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      extent.best[k] = std::min(extent.best[k], point[k]);
      extent.worst[k] = std::max(extent.worst[k], point[k]);
    }
  }
  return extent;
}

Objectives Extent::scale(const Objectives& point) const {
  Objectives scaled(point.size());
  for (std::size_t k = 0; k < point.size(); ++k) {
    scaled[k] = (point[k] - best[k]) / (worst[k] > best[k] ? worst[k] - best[k] : 1);
  }
  return scaled;
}

double hypervolume(std::span<const Objectives> points, const Objectives& reference) {
  Points front = contributing({points.begin(), points.end()}, reference);
  if (front.empty()) return 0;
  if (reference.size() <= kMostExactObjectives) return exact_volume(std::move(front), reference);
  return estimated_history({&front, 1}, Extent::of(front).best, reference)[0];
}

std::vector<double> hypervolume_history(std::span<const Points> batches,
                                        const Objectives& reference) {
  if (reference.size() > kMostExactObjectives) {
    Points all{reference};
    for (const Points& batch : batches) all.insert(all.end(), batch.begin(), batch.end());
    return estimated_history(batches, Extent::of(all).best, reference);
  }
  std::vector<double> history;
  Points front;
  double volume = 0;
  for (const Points& batch : batches) {
    if (reference.size() < kMostExactObjectives) {
      front.insert(front.end(), batch.begin(), batch.end());
      front = contributing(std::move(front), reference);
      volume = exact_volume(front, reference);
    } else {  // Starting again would take O(n²) for each batch.
      for (const Objectives& point : contributing(batch, reference)) {
        volume += exclusive_volume(point, front, reference);
        add_to_front(front, point);
      }
    }
    history.push_back(volume);
  }
  return history;
}

double scaled_hypervolume(std::span<const Objectives> points, const Extent& extent) {
  Points scaled;
  for (const Objectives& point : points) scaled.push_back(extent.scale(point));
  const std::size_t count = extent.best.size();
  return hypervolume(scaled, Objectives(count, kScaledReference)) /
         std::pow(kScaledReference, count);
}

std::vector<double> scaled_hypervolume_history(std::vector<Points> batches, const Extent& extent) {
  for (Points& batch : batches) {
    for (Objectives& point : batch) point = extent.scale(point);
  }
  const std::size_t count = extent.best.size();
  std::vector<double> history = hypervolume_history(batches, Objectives(count, kScaledReference));
  for (double& volume : history) volume /= std::pow(kScaledReference, count);
  return history;
}

std::vector<double> random_direction(std::size_t objectives, Random& random) {
  std::vector<double> direction(objectives);
  double square = 0;
  for (double& part : direction) {
    part = std::abs(random.normal());
    square += part * part;
  }
  for (double& part : direction) part /= std::sqrt(square);
  return direction;
}

double reach(const Objectives& point, std::span<const double> direction) {
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < point.size(); ++k) {
    // The cap keeps one outlier from outweighing all others.
    least =
        std::min(least, std::min(kScaledReference - point[k], 2 * kScaledReference) / direction[k]);
  }
  return least;
}

}  // namespace ballast::optimize
