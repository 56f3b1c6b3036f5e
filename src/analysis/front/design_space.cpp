#include "ballast/analysis/front/design_space.h"

#include <fmt/format.h>

#include <cmath>

#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {
namespace {

double coordinate_at(const study::Design& axis, double position) {
  if (!axis.is_logarithmic) return axis.step > 0 ? axis.after_steps(position) : position;
  if (position <= std::log(axis.min)) return axis.min;
  if (position >= std::log(axis.max)) return axis.nearest(axis.max);
  // exp(ln 10) is not quite 10.
  const double value = std::exp(position);
  return axis.nearest(uq::without_round_off(value, value));
}

double position_along(const study::Design& axis, double coordinate) {
  if (axis.is_logarithmic) return std::log(coordinate);
  return axis.step > 0 ? std::round((coordinate - axis.min) / axis.step) : coordinate;
}

optimize::Dimension dimension_of(const study::Design& axis) {
  using Kind = optimize::Dimension::Kind;
  if (axis.kind == study::Design::Kind::choice) return {axis.min, axis.max, Kind::choice};
  const bool takes_any = axis.kind == study::Design::Kind::real && axis.step == 0;
  optimize::Dimension dimension{position_along(axis, axis.min),
                                position_along(axis, axis.nearest(axis.max)),
                                takes_any || axis.is_logarithmic ? Kind::real : Kind::integer};
  if (axis.is_logarithmic && !takes_any)
    dimension.nearest = [axis](double position) { return std::log(coordinate_at(axis, position)); };
  return dimension;
}

}  // namespace

optimize::Space design_space(const study::Variables& variables) {
  optimize::Space space;
  for (const study::Design& axis : variables.design) space.push_back(dimension_of(axis));
  return space;
}

std::vector<double> coordinates_at(const study::Variables& variables, optimize::Design position) {
  for (std::size_t k = 0; k < position.size(); ++k)
    position[k] = coordinate_at(variables.design[k], position[k]);
  return position;
}

optimize::Design position_of(const study::Variables& variables, std::vector<double> coordinates) {
  for (std::size_t k = 0; k < coordinates.size(); ++k)
    coordinates[k] = position_along(variables.design[k], coordinates[k]);
  return coordinates;
}

std::vector<optimize::Design> initial_positions(const study::Study& study) {
  if (!study.optimize) return {};
  std::vector<optimize::Design> positions = study.optimize->initial;
  for (optimize::Design& each : positions) each = position_of(study.variables, each);
  return positions;
}

std::shared_ptr<const optimize::Region> allowed_region(const study::Study& study) {
  if (study.variables.conditions.empty()) return nullptr;
  std::vector<optimize::Design> hints = initial_positions(study);
  hints.push_back(position_of(study.variables, study.variables.nominal_design()));
  return std::make_shared<const optimize::Region>(
      design_space(study.variables),
      [variables = study.variables](const optimize::Design& position) {
        return variables.violation(coordinates_at(variables, position));
      },
      hints);
}

std::shared_ptr<const optimize::Region> nonempty_region(const study::Study& study) {
  std::shared_ptr<const optimize::Region> region = allowed_region(study);
  if (!region || !region->is_empty()) return region;
  throw InputError(
      study.variables.conditions.front().place(),
      fmt::format("no design was found that meets {} <require>; loosen it or widen the ranges, "
                  "or give each design variable a value that meets it",
                  study.variables.conditions.size() == 1 ? "this" : "every"));
}

}  // namespace ballast::analysis
