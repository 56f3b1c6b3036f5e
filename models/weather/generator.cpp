#include "ballast/models/weather/generator.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ballast/models/weather/noise.h"
#include "ballast/models/weather/sun.h"

namespace ballast::models {
namespace {

std::span<double> hours_of_month(std::vector<double>& year, std::size_t month) {
  return std::span(year).subspan(kMonthStart[month] * kHoursPerDay,
                                 days_in_month(month) * kHoursPerDay);
}

void scale_to_mean(std::span<double> values, double wanted) {
  const double found = mean_of(values);
  for (double& value : values) value = found > 0 ? value * (wanted / found) : 0;
}

/// Linear between the middles of the months.
double between_months(const Monthly& figures, std::size_t day) {
  const double position = (static_cast<double>(day) + 0.5) * 12 / kDaysPerYear + 11.5;
  const auto month = static_cast<std::size_t>(position);
  return std::lerp(figures[month % 12], figures[(month + 1) % 12],
                   position - static_cast<double>(month));
}

Monthly top_of_atmosphere(const std::vector<SunDay>& days) {
  Monthly totals{};
  for (std::size_t month = 0; month < 12; ++month) {
    for (std::size_t day = kMonthStart[month]; day < kMonthStart[month + 1]; ++day) {
      for (const SunDirection& sun : days[day].hours)
        totals[month] += days[day].extraterrestrial * std::max(0.0, sun.up) / 1000;
    }
  }
  return totals;
}

/// The daily clearness indices of a month, in ascending order. Bendt, Collares-Pereira and Rabl
/// (1981): their density is a truncated exponential that the month's mean fixes.
std::vector<double> clearness_quantiles(double mean, std::size_t days) {
  constexpr double kDarkest = 0.05;
  mean = std::clamp(mean, 0.1, 0.8);
  const double clearest = 0.6313 + 0.267 * mean - 11.9 * std::pow(mean - 0.75, 8);
  const double width = clearest - kDarkest;
  const double position = (mean - kDarkest) / width;
  double low = -60, high = 61;
  for (int i = 0; i < 20; ++i) {
    const double rate = (low + high) / 2;
    (-1 / std::expm1(-rate) - 1 / rate < position ? low : high) = rate;
  }
  std::vector<double> quantiles(days);
  for (std::size_t i = 0; i < days; ++i) {
    const double share = (static_cast<double>(i) + 0.5) / static_cast<double>(days);
    quantiles[i] = kDarkest + width * std::log1p(share * std::expm1(low)) / low;
  }
  return quantiles;
}

/// Each day's clearness index, with the dull days of a month tending to follow one another.
std::vector<double> daily_clearness(const Monthly& irradiation, const Monthly& most) {
  Noise cloud(1, 0.3);
  std::vector<double> clearness(kDaysPerYear);
  for (std::size_t month = 0; month < 12; ++month) {
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t day = kMonthStart[month]; day < kMonthStart[month + 1]; ++day)
      ranked.emplace_back(cloud.next(), day);
    std::sort(ranked.begin(), ranked.end());
    const std::vector<double> quantiles =
        clearness_quantiles(irradiation[month] / std::max(most[month], 1e-9), ranked.size());
    for (std::size_t i = 0; i < ranked.size(); ++i) clearness[ranked[i].second] = quantiles[i];
  }
  return clearness;
}

/// Clearness falls with the air mass, and varies most from hour to hour on partly cloudy days
/// (after Aguiar and Collares-Pereira 1992).
std::vector<double> hourly_irradiance(const MonthlyClimate& climate,
                                      const std::vector<SunDay>& days,
                                      const std::vector<double>& clearness) {
  Noise cloud(2, 0.55);
  std::vector<double> irradiance(kHoursPerYear);
  for (std::size_t hour = 0; hour < kHoursPerYear; ++hour) {
    const std::size_t day = hour / kHoursPerDay;
    const double height = days[day].hours[hour % kHoursPerDay].up;
    if (height <= 0) continue;
    const double daily = clearness[day];
    const double spread = std::max(0.02, 0.8 * daily * (0.78 - daily));
    const double expected = daily * (1.15 - 0.09 / (height + 0.12));
    irradiance[hour] = days[day].extraterrestrial * height *
                       std::clamp(expected + spread * cloud.next(), 0.02, 0.8);
  }
  for (std::size_t month = 0; month < 12; ++month) {
    const std::span<double> hours = hours_of_month(irradiance, month);
    scale_to_mean(hours, 1000 * climate.irradiation_kwh[month] / static_cast<double>(hours.size()));
  }
  return irradiance;
}

std::vector<double> hourly_temperature(const MonthlyClimate& climate,
                                       const std::vector<double>& irradiance) {
  constexpr double kSpellKelvin = 2.5;
  constexpr double kKelvinPerIrradiance = 0.013;
  Noise spell(3, 0.99);
  double warmth = 0;  // follows the sun by about three hours
  std::vector<double> temperature(kHoursPerYear);
  for (std::size_t day = 0; day < kDaysPerYear; ++day) {
    const double seasonal = between_months(climate.temperature_c, day);
    for (std::size_t hour = day * kHoursPerDay; hour < (day + 1) * kHoursPerDay; ++hour) {
      warmth += (kKelvinPerIrradiance * irradiance[hour] - warmth) / 3;
      temperature[hour] = seasonal + warmth + kSpellKelvin * spell.next();
    }
  }
  for (std::size_t month = 0; month < 12; ++month) {
    const std::span<double> hours = hours_of_month(temperature, month);
    const double shift = climate.temperature_c[month] - mean_of(hours);
    for (double& value : hours) value += shift;
  }
  return temperature;
}

/// The length of a vector with two normal components follows Rayleigh's distribution.
std::vector<double> hourly_wind(const Monthly& means) {
  Noise north(4, 0.975), east(5, 0.975);
  std::vector<double> speed(kHoursPerYear);
  for (double& value : speed) {
    const double x = north.next(), y = east.next();
    value = std::sqrt(x * x + y * y);
  }
  for (std::size_t month = 0; month < 12; ++month)
    scale_to_mean(hours_of_month(speed, month), means[month]);
  return speed;
}

}  // namespace

Monthly extraterrestrial_irradiation(double latitude_deg) {
  return top_of_atmosphere(sun_path({latitude_deg, 0}, 0));
}

Weather generate_weather(const MonthlyClimate& climate) {
  const std::vector<SunDay> days = sun_path(climate.location, climate.utc_offset_h);
  Weather weather{.source = "the generated year",
                  .location = climate.location,
                  .utc_offset_h = climate.utc_offset_h};
  weather.irradiance = hourly_irradiance(
      climate, days, daily_clearness(climate.irradiation_kwh, top_of_atmosphere(days)));
  weather.temperature = hourly_temperature(climate, weather.irradiance);
  if (climate.wind_speed) weather.wind_speed = hourly_wind(*climate.wind_speed);
  return weather;
}

}  // namespace ballast::models
