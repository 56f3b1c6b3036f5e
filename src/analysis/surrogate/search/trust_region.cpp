#include "ballast/analysis/surrogate/search/trust_region.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/gaussian_process/tile.h"

namespace ballast::analysis {

TrustRegion::TrustRegion(optimize::Space space, std::vector<optimize::Design> centres,
                         double radius)
    : space_(std::move(space)),
      centres_(std::move(centres)),
      scaled_(space_.size(), centres_.size()),
      radius_(radius) {
  for (std::size_t k = 0; k < space_.size(); ++k) {
    const double range = space_[k].upper - space_[k].lower;
    // A whole number must be able to reach the next one.
    const double most = space_[k].discrete() ? radius / 2 : HUGE_VAL;
    const bool is_free = space_[k].kind == optimize::Dimension::Kind::choice || range == 0;
    scales_.push_back(is_free ? 0 : std::min(1 / range, most));
    for (std::size_t i = 0; i < centres_.size(); ++i) scaled_(k, i) = scales_[k] * centres_[i][k];
  }
}

std::pair<std::size_t, double> TrustRegion::nearest(const optimize::Design& design) const {
  std::vector<double> squares(centres_.size());
  for (std::size_t k = 0; k < scales_.size(); ++k)
    optimize::add_squared_steps(squares, 1, scales_[k] * design[k], scaled_.row(k).data());
  const auto least = std::min_element(squares.begin(), squares.end());
  return {least - squares.begin(), std::sqrt(*least)};
}

double TrustRegion::excess(const optimize::Design& design) const {
  return centres_.empty() ? 0 : std::max(nearest(design).second - radius_, 0.0);
}

optimize::Design TrustRegion::pulled(optimize::Design design, double radii) const {
  if (centres_.empty()) return design;
  const auto [centre, distance] = nearest(design);
  if (distance <= radii * radius_) return design;
  for (std::size_t k = 0; k < design.size(); ++k) {
    if (scales_[k] == 0) continue;
    const double from = centres_[centre][k];
    design[k] = space_[k].snap(from + radii * radius_ / distance * (design[k] - from));
  }
  return design;
}

}  // namespace ballast::analysis
