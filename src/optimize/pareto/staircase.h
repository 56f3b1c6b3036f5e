#pragma once

#include <iterator>
#include <map>

namespace ballast::optimize {

/// The non-dominated points of a plane, with the area that they dominate below a corner.
/// Sweeping it along a third objective finds fronts and hypervolumes in O(n log n).
class Staircase {
 public:
  Staircase(double corner_x, double corner_y) : corner_x_(corner_x), corner_y_(corner_y) {}

  /// Adds a point, unless an earlier one covers it. Returns whether it was added.
  bool insert(double x, double y) {
    auto next = steps_.upper_bound(x);
    if (next != steps_.begin() && std::prev(next)->second <= y) return false;
    next = steps_.lower_bound(x);
    double left = x;
    double height = next == steps_.begin() ? corner_y_ : std::prev(next)->second;
    for (; next != steps_.end() && next->second >= y; next = steps_.erase(next)) {
      area_ += (next->first - left) * (height - y);
      left = next->first;
      height = next->second;
    }
    area_ += ((next == steps_.end() ? corner_x_ : next->first) - left) * (height - y);
    steps_.emplace_hint(next, x, y);
    return true;
  }

  /// Meaningful if every point lies below the corner.
  double area() const { return area_; }

 private:
  std::map<double, double> steps_;
  double corner_x_;
  double corner_y_;
  double area_ = 0;
};

}  // namespace ballast::optimize
