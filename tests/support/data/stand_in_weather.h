#pragma once

// Made-up years of weather and load, written in the layouts of the providers' files. They share no
// code with the models, so they can give a test its expected values.

#include <filesystem>
#include <string>
#include <vector>

#include "support/data/own_and_real.h"
#include "support/sandbox.h"

namespace ballast::test {

/// The weather at one moment, rounded as the files have it. Angles are in radians.
struct StandInSky {
  double global = 0, beam = 0, diffuse = 0;  ///< W/m²; the beam is normal to the rays
  double extraterrestrial = 0;               ///< W/m², normal to the rays
  double temperature_c = 0, wind_m_per_s = 0;
  double latitude = 0, declination = 0, hour_angle = 0;

  /// The cosine of the angle between the sun and a plane's normal. An azimuth of 0 faces south.
  double incidence(double tilt, double azimuth) const;
};

struct StandInSite {
  double latitude_deg = 0, longitude_deg = 0, utc_offset_h = 0;
  double clearness = 0.55;  ///< the yearly mean of global over extraterrestrial irradiance

  /// `hour` counts from 1 January 00:00 in local standard time.
  StandInSky at(double hour) const;
};

enum class WeatherLayout {
  plain,  ///< two columns and no dates; a year with the position and the totals of Brussels
  epw,
  tmy3,
  pvgis_csv,  ///< the three of PVGIS hold the same year
  pvgis_json,
  pvgis_epw,
  pvgis_fragment,  ///< an hourly series of 14 hours, the last on line 23
  nsrdb_half_hours,
  nsrdb_by_pandas
};

struct StandInWeather {
  std::string text;
  std::vector<StandInSky> rows;
};

StandInWeather stand_in_weather(WeatherLayout layout);

/// An EPW file as PVGIS writes it, whose first row has the weather at `first_hour` of local time.
/// `comment` follows "COMMENTS 2".
StandInWeather stand_in_pvgis_epw(const StandInSite& site, double first_hour,
                                  const std::string& comment, const std::string& line_end = "\n");

/// The real file with this layout, or a stand-in that is written to `box`.
std::filesystem::path weather_path(Origin origin, WeatherLayout layout, const Sandbox& box);

/// Likewise a dwelling's electricity in each hour, 3980 kWh in the year.
std::filesystem::path dwelling_load_path(Origin origin, const Sandbox& box);

}  // namespace ballast::test
