#pragma once

#include <cmath>
#include <cstddef>

namespace ballast::evaluate {

/// Compares the noise that rounding adds to some values with how much those values vary.
class Spread {
 public:
  void add(double value) {  // Welford's update
    const double change = value - mean_;
    mean_ += change / static_cast<double>(++count_);
    squares_ += change * (value - mean_);
  }
  double sd() const {
    return count_ < 2 ? 0 : std::sqrt(squares_ / static_cast<double>(count_ - 1));
  }

  /// Whether noise with this root mean square is over a tenth of the sd, and so over 1% of the
  /// variance.
  bool is_blurred_by(double noise) const { return count_ >= 4 && sd() > 0 && noise > 0.1 * sd(); }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

}  // namespace ballast::evaluate
