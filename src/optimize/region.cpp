#include "ballast/optimize/region.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ballast/optimize/genetic/search.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

// These limits trade time for the chance to find a small region. They are chosen, not derived.
constexpr std::size_t kMostAnchors = 256;
constexpr std::size_t kMostProbes = 20'000;
constexpr int kMostRedraws = 200;
/// How often a random walk moves each variable.
constexpr int kSweeps = 10;
/// How far to either side every value of a discrete variable is tried.
constexpr int kMostNeighbours = 64;
/// The edge is found to a billionth of the way.
constexpr int kBisections = 30;

}  // namespace

Region::Region(Space space, Violation violation, const std::vector<Design>& hints)
    : space_(std::move(space)), violation_(std::move(violation)) {
  find_anchors(hints);
}

void Region::find_anchors(const std::vector<Design>& hints) {
  DesignSet seen;
  const auto offer = [&](const Design& design) {
    if (anchors_.size() < kMostAnchors && contains(design) && seen.insert(design).second)
      anchors_.push_back(design);
  };
  std::ranges::for_each(hints, offer);
  Random random(0);
  for (std::size_t k = 0; k < kMostProbes && anchors_.size() < kMostAnchors; ++k)
    offer(random_design(space_, random));
  if (const double count = count_designs(space_); count <= kMostProbes) {
    for (std::size_t k = 0; k < static_cast<std::size_t>(count); ++k) offer(nth_design(space_, k));
    return;
  }
  if (anchors_.size() == kMostAnchors) return;
  // The region is too small to hit by chance, so the violation has to lead the way.
  minimize(space_, {.method = Method::ga, .generations = 200, .refines_ends = true},
           [&](const Design& design) {
             offer(design);
             return Fitness{{0.0}, violation_(design)};
           });
  // What a search finds lies close together, so half of it makes room for designs from a walk.
  if (anchors_.empty()) return;
  anchors_.resize(std::min(anchors_.size(), kMostAnchors / 2));
  Design walked = anchors_.back();
  for (std::size_t k = 0; k < kMostAnchors / 2; ++k) offer(walked = walk_from(walked, random));
}

/// Slice sampling along each axis in turn: the range shrinks after each miss.
Design Region::walk_from(Design inside, Random& random) const {
  for (std::size_t move = 0; move < kSweeps * space_.size(); ++move) {
    const std::size_t axis = move % space_.size();
    Dimension range = space_[axis];
    Design trial = inside;
    for (int miss = 0; miss < kBisections; ++miss) {
      trial[axis] = range.at(random.uniform());
      if (contains(trial)) {
        inside = trial;
        break;
      }
      if (range.kind != Dimension::Kind::choice)
        (trial[axis] < inside[axis] ? range.lower : range.upper) = trial[axis];
    }
  }
  return inside;
}

Design Region::onto_bounds(Design inside) const {
  constexpr double kShortfall = 1e-8;
  for (std::size_t k = 0; k < inside.size(); ++k) {
    for (const double bound : {space_[k].lower, space_[k].upper}) {
      if (std::abs(inside[k] - bound) > kShortfall * (space_[k].upper - space_[k].lower)) continue;
      const double before = std::exchange(inside[k], bound);
      if (before != bound && !contains(inside)) inside[k] = before;
    }
  }
  return inside;
}

Design Region::edge_between(const Design& outside, Design inside) const {
  const Design from = inside;
  Design trial(from.size());
  double good = 0;
  double bad = 1;
  for (int step = 0; step < kBisections; ++step) {
    const double share = (good + bad) / 2;
    for (std::size_t k = 0; k < trial.size(); ++k) {
      trial[k] = space_[k].kind == Dimension::Kind::choice
                     ? (share < 0.5 ? from[k] : outside[k])
                     : space_[k].snap(std::lerp(from[k], outside[k], share));
    }
    const bool is_inside = contains(trial);
    (is_inside ? good : bad) = share;
    if (is_inside) inside = trial;
  }
  return inside;
}

void Region::add_moves_along(std::size_t axis, const Design& design,
                             std::vector<Design>& moves) const {
  const Dimension& dimension = space_[axis];
  Design moved = design;
  for (int distance = 1; dimension.discrete() && distance <= kMostNeighbours; ++distance) {
    for (const int step : {-distance, distance}) {
      moved[axis] = design[axis] + step;
      if (moved[axis] < dimension.lower || moved[axis] > dimension.upper || !contains(moved))
        continue;
      moves.push_back(moved);
      return;
    }
  }
  for (const double end : {dimension.lower, dimension.upper}) {
    moved[axis] = end;
    if (contains(moved)) moves.push_back(edge_between(design, moved));
  }
}

Design Region::nearest(const Design& design) const {
  if (contains(design)) return design;
  const auto distance = [&](const Design& other) {
    return squared_distance(space_, design, other);
  };
  std::vector<Design> moves{
      edge_between(design, *std::ranges::min_element(anchors_, {}, distance))};
  for (std::size_t axis = 0; axis < space_.size(); ++axis) add_moves_along(axis, design, moves);
  return onto_bounds(*std::ranges::min_element(moves, {}, distance));
}

Design Region::or_random(const Design& design, Random& random) const {
  Design drawn = design;
  for (int k = 0; k < kMostRedraws && !contains(drawn); ++k) drawn = random_design(space_, random);
  return contains(drawn) ? drawn : walk_from(anchors_[random.index(anchors_.size())], random);
}

}  // namespace ballast::optimize
