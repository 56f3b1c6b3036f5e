#include "ballast/analysis/surrogate/search/trust_region.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/gaussian_process/tile.h"

namespace ballast::analysis {

TrustRegion::TrustRegion(const optimize::Space& space, const std::vector<optimize::Design>& centres,
                         double radius)
    : centres_(space.size(), centres.size()), radius_(radius) {
  for (std::size_t k = 0; k < space.size(); ++k) {
    const double range = space[k].upper - space[k].lower;
    // A whole number must be able to reach the next one.
    const double most = space[k].discrete() ? radius / 2 : HUGE_VAL;
    const bool is_free = space[k].kind == optimize::Dimension::Kind::choice || range == 0;
    scales_.push_back(is_free ? 0 : std::min(1 / range, most));
    for (std::size_t i = 0; i < centres.size(); ++i) centres_(k, i) = scales_[k] * centres[i][k];
  }
}

double TrustRegion::excess(const optimize::Design& design) const {
  if (centres_.columns() == 0) return 0;
  std::vector<double> squares(centres_.columns());
  for (std::size_t k = 0; k < scales_.size(); ++k)
    optimize::add_squared_steps(squares, 1, scales_[k] * design[k], centres_.row(k).data());
  return std::max(std::sqrt(std::ranges::min(squares)) - radius_, 0.0);
}

}  // namespace ballast::analysis
