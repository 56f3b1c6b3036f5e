#include "ballast/uq/marginal.h"

namespace ballast::uq {
namespace {

Parameters at_middle(Parameters parameters, const std::vector<ParameterRange>& ranges) {
  for (const ParameterRange& each : ranges) parameters.*each.parameter = each.range.middle();
  return parameters;
}

}  // namespace

Marginal::Marginal(Distribution distribution) : central_(std::move(distribution)) {}

Marginal::Marginal(Family family, const Parameters& parameters, std::vector<ParameterRange> ranges)
    : central_(family, at_middle(parameters, ranges)), ranges_(std::move(ranges)) {
  // The valid parameters are a convex set, so it is enough to check the corners of the box.
  std::vector<double> corner(ranges_.size());
  for (std::size_t bits = 0; bits < (std::size_t{1} << ranges_.size()); ++bits) {
    for (std::size_t k = 0; k < corner.size(); ++k) {
      corner[k] = (bits >> k) & 1 ? ranges_[k].range.upper : ranges_[k].range.lower;
    }
    with(corner);
  }
}

Marginal Marginal::interval(double min, double max) {
  Marginal marginal(Distribution::uniform(min, max));
  marginal.is_interval_ = true;
  return marginal;
}

Distribution Marginal::with(std::span<const double> values) const {
  if (ranges_.empty()) return central_;
  Parameters parameters = central_.parameters();
  for (std::size_t k = 0; k < ranges_.size(); ++k) parameters.*ranges_[k].parameter = values[k];
  return {central_.family(), parameters};
}

}  // namespace ballast::uq
