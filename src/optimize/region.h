#pragma once

#include <functional>
#include <vector>

#include "ballast/optimize/space.h"

namespace ballast::optimize {

/// The part of a space that meets conditions which are cheap to test.
class Region {
 public:
  /// 0 for a design inside the region, and above 0 outside: the larger, the further.
  using Violation = std::function<double(const Design&)>;

  /// Looks for designs inside it, starting with the `hints`. That takes some milliseconds.
  Region(Space space, Violation violation, const std::vector<Design>& hints = {});

  /// Whether no design inside it was found. Then only `contains` may be called.
  bool is_empty() const { return anchors_.empty(); }
  bool contains(const Design& design) const { return violation_(design) <= 0; }

  /// The design itself if it is inside, else one nearby on the edge, where optima often lie. It is
  /// the nearest of those that a change of one variable reaches, or a move towards a known design.
  Design nearest(const Design& design) const;

  /// The design itself if it is inside, else a random one that is. This keeps an even spread even.
  Design or_random(const Design& design, Random& random) const;

 private:
  void find_anchors(const std::vector<Design>& hints);
  /// A random walk that stays inside the region, and ends evenly spread over what it can reach.
  Design walk_from(Design inside, Random& random) const;
  /// Puts on its bound each variable that bisection has left just short of it.
  Design onto_bounds(Design inside) const;
  /// A design inside the region, as near to `outside` as bisection of the line to `inside` gets.
  Design edge_between(const Design& outside, Design inside) const;
  void add_moves_along(std::size_t axis, const Design& design, std::vector<Design>& moves) const;

  Space space_;
  Violation violation_;
  std::vector<Design> anchors_;  ///< inside the region
};

}  // namespace ballast::optimize
