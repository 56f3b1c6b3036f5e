#include "ballast/models/weather/clock/site_clock.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "ballast/models/weather/reading/hourly.h"

namespace ballast::models {
namespace {

/// Real years with correct time stamps lie within a third of an hour of solar noon.
constexpr double kUsualLagHours = 0.75;
/// Summer time and stamps at the end of the hour can add up to this.
constexpr double kLargestLagHours = 2.25;
/// With more, the sun shines at night, and the results would be meaningless.
constexpr double kImpossibleLagHours = 4;
/// How far from 12:00 the time zones of the world put solar noon, except in western China.
constexpr double kWidestZoneHours = 2.5;

double within_half_a_day(double hours) { return std::remainder(hours, 24.0); }

/// The hour on which a year's sunshine is centred, counting each value at the start of its hour.
/// It uses the sunniest day of each month for each hour, which afternoon cloud does not move.
/// Nothing if the values have no daily rhythm.
std::optional<double> centre_of_sunshine(std::span<const double> year) {
  constexpr double kLeastRhythm = 0.25;
  constexpr double kRadiansPerHourOfDay = 2 * std::numbers::pi / kHoursPerDay;
  std::complex<double> pull;
  double total = 0;
  for (std::size_t month = 0; month < 12; ++month) {
    for (std::size_t hour = 0; hour < kHoursPerDay; ++hour) {
      double most = 0;
      for (std::size_t day = kMonthStart[month]; day < kMonthStart[month + 1]; ++day)
        most = std::max(most, year[day * kHoursPerDay + hour]);
      pull += std::polar(most, kRadiansPerHourOfDay * (static_cast<double>(hour) - 12));
      total += most;
    }
  }
  if (std::abs(pull) <= kLeastRhythm * total) return std::nullopt;
  return 12 + std::arg(pull) / kRadiansPerHourOfDay;
}

std::string time_of_day(double hour) {
  const long minutes = std::lround(60 * (within_half_a_day(hour - 12) + 12)) % (24 * 60);
  return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
}

class SiteClock {
 public:
  SiteClock(const WeatherSheet& sheet, const Timeline& timeline, Weather& weather, const Warn& warn)
      : sheet_(sheet),
        weather_(weather),
        warn_(warn),
        clock_(timeline.utc_offset_h ? timeline.utc_offset_h : sheet.clock_offset_h) {
    std::optional<double> local =
        timeline.local_offset_h ? timeline.local_offset_h : sheet.local_offset_h;
    if (!local && clock_ != 0.0) local = clock_;
    if (!local && sheet.clock_offset_h != 0.0) local = sheet.clock_offset_h;
    names_zone_ = local || clock_;
    if (!local && sheet.longitude_deg) local = std::round(*sheet.longitude_deg / 15);
    weather.utc_offset_h = local ? local : clock_;
    weather.sample_offset_h = sheet.sample_offset_h.value_or(timeline.sample_offset_h);
    if (local && clock_) move_by(*local - *clock_);
  }

  void check() {
    const auto first = centre(0);
    if (!first) return;
    if (!sheet_.longitude_deg) return check_without_position(*first);
    if (sheet_.has_loose_clock) return fit_to_sun(*first);
    // A plane that faces east or west has its own noon.
    if (!weather_.in_plane) correct_zone(lag_of(*first));
    for (std::size_t year = 0; year < weather_.irradiance.size() / kHoursPerYear; ++year) {
      const auto own = centre(year);
      if (own && std::abs(lag_of(*own)) > kUsualLagHours + slack()) return report(year, *own);
    }
  }

 private:
  double zone() const { return weather_.utc_offset_h.value_or(0); }
  double slack() const { return weather_.in_plane ? kLargestLagHours : 0; }
  double solar_noon() const { return 12 + zone() - sheet_.longitude_deg.value_or(0) / 15; }
  double lag_of(double centre) const { return within_half_a_day(centre - solar_noon()); }
  void say(const std::string& message) const { warn_(located({sheet_.table.file}, message)); }

  std::optional<double> centre(std::size_t year) const {
    if (weather_.irradiance.empty()) return std::nullopt;
    const auto hour = centre_of_sunshine(
        std::span(weather_.irradiance).subspan(year * kHoursPerYear, kHoursPerYear));
    return hour ? std::optional(*hour + weather_.sample_offset_h) : std::nullopt;
  }

  void move_by(double hours) {
    double left_over = 0;
    for (auto* series :
         {&weather_.irradiance, &weather_.diffuse, &weather_.temperature, &weather_.wind_speed})
      left_over = shift_clock(*series, hours);
    weather_.sample_offset_h += left_over;
  }

  void check_without_position(double centre) const {
    if (std::abs(centre - 12) <= kWidestZoneHours + slack()) return;
    say(fmt::format(
        "its sun is highest at {}, so its rows are not in the site's local time, as loads are; put "
        "lines such as \"Time zone: 0\" and \"Local time zone: -7\" above the table",
        time_of_day(centre)));
  }

  /// The file's own sampling time within the hour is kept if the irradiance confirms it.
  void fit_to_sun(double centre) {
    constexpr double kAgreementHours = 0.25;
    const double lag = lag_of(centre);
    if (std::abs(lag - std::round(lag)) <= kAgreementHours) return move_by(-std::round(lag));
    const double offset = weather_.sample_offset_h - lag;
    move_by(std::floor(offset));
    weather_.sample_offset_h = offset - std::floor(offset);
  }

  void correct_zone(double lag) {
    if (std::abs(lag) <= kUsualLagHours) return;
    if (clock_ != 0.0 && zone() != 0 && std::abs(within_half_a_day(lag + zone())) <= 0.5) {
      say(
          fmt::format("its irradiance shows that its rows are in UTC; they are moved to the site's "
                      "time, UTC{:+g}",
                      zone()));
      move_by(zone());
    } else if (!names_zone_ && std::abs(lag) <= kLargestLagHours) {
      weather_.utc_offset_h = zone() + std::round(lag);
      say(fmt::format("it names no time zone; its irradiance suggests UTC{:+g}, which is used",
                      zone()));
    }
  }

  void report(std::size_t year, double centre) const {
    const std::string finding = fmt::format(
        "{} sun is highest at {}, but solar noon at longitude {:g} and UTC{:+g} is at {}; check "
        "the "
        "time zone, the sign of the longitude (east is positive), and whether a time starts or "
        "ends its step",
        year == 0 ? "its" : fmt::format("in year {} its", year + 1), time_of_day(centre),
        sheet_.longitude_deg.value_or(0), zone(), time_of_day(solar_noon()));
    if (std::abs(lag_of(centre)) > kImpossibleLagHours + slack())
      throw InputError(sheet_.table.place(sheet_.table.header), finding);
    say(finding);
  }

  const WeatherSheet& sheet_;
  Weather& weather_;
  const Warn& warn_;
  std::optional<double> clock_;  ///< of the rows, from UTC
  bool names_zone_ = false;
};

}  // namespace

void put_on_site_clock(const WeatherSheet& sheet, const Timeline& timeline, Weather& weather,
                       const Warn& warn) {
  SiteClock(sheet, timeline, weather, warn).check();
}

}  // namespace ballast::models
