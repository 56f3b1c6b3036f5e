#include "ballast/models/weather/sun.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ballast::models {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kRadiansPerHour = std::numbers::pi / 12;
constexpr double kSolarConstant = 1366.1;  // W/m², ASTM E490
constexpr double kAlbedo = 0.2;
/// The sine of 3.7°. Under that height, dividing by the sun's height magnifies errors in the data.
constexpr double kLowSun = 0.065;

/// Erbs, Klein and Duffie (1982).
double diffuse_fraction(double clearness) {
  const double k = clearness;
  if (k <= 0.22) return 1 - 0.09 * k;
  if (k > 0.8) return 0.165;
  return 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336)));
}

}  // namespace

std::vector<SunDay> sun_path(Location location, double utc_offset_h, double sample_offset_h) {
  const double sin_latitude = std::sin(location.latitude_deg * kRadiansPerDegree);
  const double cos_latitude = std::cos(location.latitude_deg * kRadiansPerDegree);
  const double sin_step = std::sin(kRadiansPerHour);
  const double cos_step = std::cos(kRadiansPerHour);
  std::vector<SunDay> days(kDaysPerYear);
  for (std::size_t day = 0; day < kDaysPerYear; ++day) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(day) / kDaysPerYear;
    const double s1 = std::sin(angle), c1 = std::cos(angle);
    const double s2 = 2 * s1 * c1, c2 = c1 * c1 - s1 * s1;
    const double s3 = s2 * c1 + c2 * s1, c3 = c2 * c1 - s2 * s1;
    const double declination = 0.006918 - 0.399912 * c1 + 0.070257 * s1 - 0.006758 * c2 +
                               0.000907 * s2 - 0.002697 * c3 + 0.00148 * s3;
    const double equation_of_time =
        0.0000075 + 0.001868 * c1 - 0.032077 * s1 - 0.014615 * c2 - 0.040849 * s2;
    days[day].extraterrestrial =
        kSolarConstant * (1.00011 + 0.034221 * c1 + 0.00128 * s1 + 0.000719 * c2 + 0.000077 * s2);

    const double hour_angle = (sample_offset_h - 12 - utc_offset_h) * kRadiansPerHour +
                              location.longitude_deg * kRadiansPerDegree + equation_of_time;
    const double sin_declination = std::sin(declination), cos_declination = std::cos(declination);
    double sin_hour = std::sin(hour_angle), cos_hour = std::cos(hour_angle);
    for (SunDirection& sun : days[day].hours) {
      sun = {.up = sin_latitude * sin_declination + cos_latitude * cos_declination * cos_hour,
             .south = sin_latitude * cos_declination * cos_hour - cos_latitude * sin_declination,
             .west = cos_declination * sin_hour};
      const double next_sin = sin_hour * cos_step + cos_hour * sin_step;
      cos_hour = cos_hour * cos_step - sin_hour * sin_step;
      sin_hour = next_sin;
    }
  }
  return days;
}

std::vector<double> plane_irradiance(const Weather& weather, Plane plane) {
  if (plane.tilt_deg == 0) return weather.irradiance;
  if (weather.in_plane) {
    throw InputError({weather.source},
                     "its irradiance is already that on a tilted plane; leave tilt at 0, or give "
                     "a file of horizontal irradiance");
  }
  if (!weather.location || !weather.utc_offset_h) {
    throw InputError({weather.source},
                     "a tilt needs the site's position; put lines such as \"Latitude: 50.85\", "
                     "\"Longitude: 4.35\" and \"Time zone: 1\" above the table");
  }
  const double tilt = plane.tilt_deg * kRadiansPerDegree;
  const double azimuth = plane.azimuth_deg * kRadiansPerDegree;
  const double equator = weather.location->latitude_deg < 0 ? -1 : 1;
  const SunDirection normal{.up = std::cos(tilt),
                            .south = equator * std::sin(tilt) * std::cos(azimuth),
                            .west = std::sin(tilt) * std::sin(azimuth)};
  const std::vector<SunDay> days =
      sun_path(*weather.location, *weather.utc_offset_h, weather.sample_offset_h);

  std::vector<double> tilted(weather.irradiance.size());
  for (std::size_t hour = 0; hour < tilted.size(); ++hour) {
    const double global = weather.irradiance[hour];
    if (global == 0) continue;
    const SunDay& day = days[hour / kHoursPerDay % kDaysPerYear];
    const SunDirection& sun = day.hours[hour % kHoursPerDay];
    double beam = 0;  // normal to the rays
    if (sun.up > kLowSun) {
      const double diffuse =
          weather.diffuse.empty()
              ? global * diffuse_fraction(global / (day.extraterrestrial * sun.up))
              : weather.diffuse[hour];
      beam = std::clamp((global - diffuse) / sun.up, 0.0, day.extraterrestrial);
    }
    const double diffuse = global - beam * sun.up;
    const double facing =
        std::max(0.0, sun.up * normal.up + sun.south * normal.south + sun.west * normal.west);
    const double circumsolar = beam / day.extraterrestrial;
    tilted[hour] = beam * facing + diffuse * circumsolar * facing / std::max(sun.up, kLowSun) +
                   diffuse * (1 - circumsolar) * (1 + normal.up) / 2 +
                   global * kAlbedo * (1 - normal.up) / 2;
  }
  return tilted;
}

}  // namespace ballast::models
