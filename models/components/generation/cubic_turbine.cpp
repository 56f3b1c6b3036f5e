#include "ballast/models/components/generation/cubic_turbine.h"

namespace ballast::models {

double CubicTurbine::output(double speed) const {
  if (speed <= cut_in_speed || speed > cut_out_speed) return 0;
  if (speed >= rated_speed) return 1;
  const auto cube = [](double value) { return value * value * value; };
  return (cube(speed) - cube(cut_in_speed)) / (cube(rated_speed) - cube(cut_in_speed));
}

std::vector<double> CubicTurbine::outputs(const Year& year, const PowerCurve* curve) const {
  const double scale = wind_scale * wind_shear(year.wind_height_m, hub_height_m);
  std::vector<double> series = year.wind_speed;
  for (double& value : series)
    value = curve != nullptr ? curve->output(scale * value, cut_out_speed) : output(scale * value);
  return series;
}

CubicTurbine read_cubic_turbine(InputRow& in, const CubicTurbine& defaults) {
  return {
      in.number("cut_in_speed", defaults.cut_in_speed, "m/s", {0, 6}, "turbines start above it"),
      in.number("rated_speed", defaults.rated_speed, "m/s", {6, 30}, "gives their full power"),
      in.number("cut_out_speed", defaults.cut_out_speed, "m/s", {10, 100}, "they stop above it"),
      in.number("hub_height", defaults.hub_height_m, "m", {2, 250}, "height of their hubs"),
      in.number("wind_scale", 1, "", {0, 5}, "multiplies the wind speed")};
}

}  // namespace ballast::models
