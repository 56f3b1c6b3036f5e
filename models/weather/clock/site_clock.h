#pragma once

#include "ballast/models/weather/clock/timeline.h"
#include "ballast/models/weather/reading/formats.h"

namespace ballast::models {

/// Moves a file's series to the site's standard time, and checks their sun against solar noon.
/// Rows that the sun shows to be in UTC are moved, with a warning. Throws InputError if the sun is
/// hours from where the position and the time zone put it.
void put_on_site_clock(const WeatherSheet& sheet, const Timeline& timeline, Weather& weather,
                       const Warn& warn);

}  // namespace ballast::models
