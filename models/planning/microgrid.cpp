#include "ballast/models/planning/microgrid.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ballast/models/weather/noise.h"

namespace ballast::models::planning {
namespace {

constexpr double kHigherHeatingKwhPerKg = 39.4;
constexpr Range kEfficiency{0.05, 1};

/// A sine that peaks at noon, with white noise, between two limits: section 3.2.3.3.
std::vector<double> daily_wave(double low, double high, std::size_t hours, std::uint64_t seed) {
  Noise noise(seed, 0);
  std::vector<double> demand(hours);
  for (std::size_t t = 0; t < hours; ++t) {
    const double wave = -std::cos(2 * std::numbers::pi * (t % kHoursPerDay) / kHoursPerDay);
    demand[t] = std::lerp(low, high, std::clamp(0.5 + 0.4 * wave + 0.05 * noise.next(), 0.0, 1.0));
  }
  return demand;
}

}  // namespace

UnitPrice read_unit_price(InputRow& in, Unit unit) {
  constexpr ByUnit<double> kCapex = {3000, 2000, 2000, 3000, 450, 1500};
  constexpr ByUnit<double> kOpex = {10, 20, 10, 10, 5, 10};
  constexpr ByUnit<double> kLifeYears = {25, 20, 15, 4.5, 15, 25};
  constexpr ByUnit<std::string_view> kPer = {"USD/kW", "USD/kW",  "USD/kW",
                                             "USD/kW", "USD/kWh", "USD/kg"};
  const std::string_view name = kUnitNames[unit];
  Price price = read_price(in, name, kPer[unit], kCapex[unit], kOpex[unit] / kCapex[unit]);
  price.replacement = price.capex * in.number({name, "_replacement"}, 1, "", kFraction,
                                              "cost of replacing it, as a share of the investment");
  return {price, in.number({name, "_life"}, kLifeYears[unit], "year", {0.1, 100}, "life in use")};
}

ProjectTerms read_terms(InputRow& in) {
  static constexpr std::array<std::string_view, 2> kTimes = {"at-end", "when-due"};
  return {read_finance(in, 0.02, 0.08, 25),
          in.choice("replacements", kTimes,
                    "from when their cost is discounted; at-end is the thesis's rule") == 1};
}

Conversion read_conversion(InputRow& in) {
  const auto efficiency = [&](Unit unit, double value, std::string_view description) {
    return in.number({kUnitNames[unit], "_efficiency"}, value, "", kEfficiency, description);
  };
  const auto store = [&](Unit unit, double min, double max) {
    const std::string_view name = kUnitNames[unit];
    return Store{efficiency(unit, 0.95, "paid on the way in, and again on the way out"),
                 in.number({name, "_min_level"}, min, "", {0, 0.5}, "as a share of its size"),
                 in.number({name, "_max_level"}, max, "", {0.5, 1}, "as a share of its size")};
  };
  return {efficiency(kElectrolyser, 0.7, "on the higher heating value") / kHigherHeatingKwhPerKg,
          1 / (efficiency(kFuelCell, 0.55, "on the higher heating value") * kHigherHeatingKwhPerKg),
          store(kBattery, 0.1, 0.9), store(kTank, 0, 0.95)};
}

SeriesInputs read_series(InputRow& in) {
  return {
      read_climate(in),
      in.number("pv_derating", 0.9, "", kFraction, "share left after dirt, wiring and inverter"),
      {in.number("pv_temperature_coefficient", 0, "%/K", {-1, 0},
                 "0 holds the cells at 25 degC, as the thesis does") /
       100},
      in.number("load_scale", 1, "", {0, 1e9}, "multiplies the electricity demand"),
      in.number("hydrogen_scale", 1, "", {0, 1e9}, "multiplies the hydrogen demand")};
}

std::vector<FileSpec> MicrogridSite::files() { return files_for(Needs::microgrid); }

MicrogridSite::MicrogridSite(const Files& files, const Warn& warn)
    : surroundings_(Needs::microgrid, files, warn) {}

Series MicrogridSite::series(const SeriesInputs& inputs) const {
  Series series{surroundings_.year(inputs.climate.exposure)};
  const Year& year = *series.year;
  const Sky<double>& sky = inputs.climate.sky;
  for (std::size_t t = 0; t < year.hours(); ++t) {
    series.pv_per_kw.push_back(inputs.pv_derating *
                               inputs.pv.output(year.suns[t] * sky.irradiance_scale,
                                                year.temperature[t] + sky.temperature_offset));
  }
  series.electricity_kw = year.load.kw.empty() ? daily_wave(0.5, 5, year.hours(), 1) : year.load.kw;
  series.hydrogen_kg =
      year.hydrogen.kw.empty() ? daily_wave(1, 2, year.hours(), 2) : year.hydrogen.kw;
  for (double& demand : series.electricity_kw) demand *= inputs.load_scale;
  for (double& demand : series.hydrogen_kg) demand *= inputs.hydrogen_scale;
  return series;
}

std::vector<double> stretch(const std::vector<double>& series, std::size_t day, std::size_t hours) {
  std::vector<double> part(hours);
  for (std::size_t t = 0; t < hours; ++t)
    part[t] = series[(day * kHoursPerDay + t) % series.size()];
  return part;
}

}  // namespace ballast::models::planning
