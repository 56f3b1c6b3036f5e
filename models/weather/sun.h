#pragma once

#include <array>
#include <vector>

#include "ballast/models/weather/weather.h"

namespace ballast::models {

/// A unit vector towards the sun.
struct SunDirection {
  double up = 0;
  double south = 0;
  double west = 0;
};

struct SunDay {
  double extraterrestrial = 0;  ///< W/m², normal to the rays
  std::array<SunDirection, kHoursPerDay> hours;
};

/// The sun on each day of the year, at `sample_offset_h` into each hour (Spencer 1971).
std::vector<SunDay> sun_path(Location location, double utc_offset_h, double sample_offset_h = 0.5);

struct Plane {
  double tilt_deg = 0;
  double azimuth_deg = 0;  ///< 0 faces the equator, 90 faces west

  auto operator<=>(const Plane&) const = default;
};

/// W/m² on `plane`, by Hay and Davies's model; by Erbs's where the diffuse part is unknown.
/// Throws InputError if the plane is tilted and the weather does not say where it is from.
std::vector<double> plane_irradiance(const Weather& weather, Plane plane);

}  // namespace ballast::models
