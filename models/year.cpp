#include "ballast/models/year.h"

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/community.h"
#include "ballast/models/weather/generator.h"
#include "ballast/models/weather/reading/hourly.h"

namespace ballast::models {
namespace {

/// The share of a bus depot's fuel that is dispensed in each hour: the European profile of
/// Coppitters (2021), figure 3.10, as RHEIA tabulates it.
std::vector<double> depot_refuelling() {
  return {0.09, 0.015, 0.005, 0.04, 0.04, 0,    0.01, 0.01, 0,    0,    0,    0,
          0,    0,     0,     0,    0,    0.08, 0.08, 0.13, 0.13, 0.13, 0.13, 0.11};
}

std::vector<double> repeated(std::vector<double> series, std::size_t hours) {
  const std::size_t period = series.size();
  series.resize(hours);
  for (std::size_t hour = period; period > 0 && hour < hours; ++hour)
    series[hour] = series[hour - period];
  return series;
}

/// A series from another file, on the weather's clock if both clocks are known.
std::vector<double> on_clock_of(const Weather& weather, std::vector<double> series,
                                std::optional<double> utc_offset_h) {
  if (utc_offset_h && weather.utc_offset_h)
    shift_clock(series, *weather.utc_offset_h - *utc_offset_h);
  return series;
}

Load load_of(std::vector<double> kw, std::size_t hours) {
  Load load{.kw = repeated(std::move(kw), hours)};
  load.peak_kw = *std::ranges::max_element(load.kw);
  load.annual_kwh = mean_of(load.kw) * kHoursPerYear;
  return load;
}

std::vector<std::size_t> heat_peaks_of(const Year& year) {
  const auto heat_kw = [&](std::size_t t) {
    return year.heating.signed_kw[t] + year.hot_water.kw[t];
  };
  std::vector<std::size_t> peaks(year.hours());
  for (std::size_t hour = 0; hour < peaks.size(); ++hour) {
    std::size_t& peak = peaks[hour] = (hour + 1) % peaks.size();
    for (std::size_t ahead = 2; ahead <= kHoursPerDay; ++ahead) {
      if (const std::size_t t = (hour + ahead) % peaks.size(); heat_kw(t) > heat_kw(peak)) peak = t;
    }
  }
  return peaks;
}

}  // namespace

ClimateInputs read_climate(InputRow& in) {
  ClimateInputs inputs{
      .exposure = {
          .site = in.choice("site", site_names(), "whose year is generated without a weather file"),
          .plane = {.tilt_deg = in.number("tilt", 0, "deg", {0, 90}, "slope of the PV array"),
                    .azimuth_deg = in.number("azimuth", 0, "deg", {-180, 180},
                                             "where it faces: 0 the equator, 90 west, -90 east")}}};
  const double scale = in.number("irradiance_scale", 1, "", {0, 2}, "multiplies the irradiance");
  inputs.sky = {.irradiance_scale = scale,
                .log_irradiance_scale = std::log(std::max(scale, 1e-9)),
                .temperature_offset = in.number("temperature_offset", 0, "K", {-30, 30},
                                                "is added to the air's temperature")};
  return inputs;
}

double Year::yearly(double sum) const {
  return sum / static_cast<double>(std::max<std::size_t>(1, hours() / kHoursPerYear));
}

void Year::report(const Sky<double>& sky, OutputRow& out) const {
  out.put("irradiation", irradiation * sky.irradiance_scale, "kWh/m2/year",
          "on a horizontal plane");
  out.put("mean_temperature", mean_temperature + sky.temperature_offset, "degC", "of the air");
}

std::vector<FileSpec> files_for(Needs needs) {
  std::vector<FileSpec> files{{"weather",
                               "EPW, TMY3, PVGIS, NSRDB, NASA POWER, Renewables.ninja, a plain "
                               "table of hours, or twelve monthly figures"}};
  if (needs != Needs::nothing && needs != Needs::wind_and_refuelling)
    files.push_back({"load", "electricity demand in kW"});
  if (needs == Needs::electricity_and_heat) {
    files.push_back({"space_heat", "heat demand for space heating in kW"});
    files.push_back({"hot_water", "heat demand for hot water in kW"});
  }
  if (needs == Needs::wind_and_refuelling || needs == Needs::microgrid)
    files.push_back({"wind", "wind speeds, in place of the weather file's"});
  if (needs == Needs::wind_and_refuelling)
    files.push_back({"load", "when fuel is dispensed, in any unit: only its shape counts"});
  if (needs == Needs::microgrid) files.push_back({"hydrogen", "hydrogen demand in kg/h"});
  if (needs == Needs::electricity || needs == Needs::electricity_and_heat) {
    files.push_back({"import_prices", "what each hour's imports cost, in place of a fixed price"});
    files.push_back({"export_prices", "what each hour's exports earn, in place of a fixed price"});
  }
  return files;
}

Surroundings::Surroundings(Needs needs, const Files& files, const Warn& warn) : needs_(needs) {
  for (const auto& [name, path] : files) {
    if (name == "weather") weather_ = read_weather(path, warn);
    if (name == "wind") wind_ = read_wind(path, warn);
    if (name == "space_heat") space_heat_ = read_demand(path, DemandKind::space_heat, warn);
    if (name == "hot_water") hot_water_ = read_demand(path, DemandKind::hot_water, warn);
    if (name == "hydrogen") hydrogen_ = read_demand(path, DemandKind::hydrogen, warn);
    if (name == "import_prices") import_prices_ = read_prices(path, PriceKind::imports, warn);
    if (name == "export_prices") export_prices_ = read_prices(path, PriceKind::exports, warn);
    if (name != "load") continue;
    load_ = read_demand(
        path, needs == Needs::wind_and_refuelling ? DemandKind::shape : DemandKind::electricity,
        warn);
    if (mean_of(load_->power_kw) == 0)
      throw InputError({path.string()}, "the demand is 0 in every hour");
  }
}

std::shared_ptr<const Year> Surroundings::year(const Exposure& exposure) const {
  return recent_.get(exposure, [&] { return build(exposure); });
}

Year Surroundings::build(const Exposure& exposure) const {
  const Weather weather = weather_ ? *weather_ : generate_weather(site_climate(exposure.site));
  std::size_t hours = std::max(weather.temperature.size(), wind_ ? wind_->wind_speed.size() : 0);
  for (const auto* demand : {&load_, &space_heat_, &hot_water_, &hydrogen_})
    hours = std::max(hours, *demand ? (*demand)->power_kw.size() : 0);
  for (const auto* prices : {&import_prices_, &export_prices_})
    hours = std::max(hours, *prices ? (*prices)->per_kwh.size() : 0);

  Year year{.suns = repeated(plane_irradiance(weather, exposure.plane), hours),
            .log_suns = std::vector<double>(hours),
            .temperature = repeated(weather.temperature, hours),
            .irradiation = weather.irradiation(),
            .mean_temperature = weather.mean_temperature()};
  for (std::size_t hour = 0; hour < hours; ++hour) {
    year.suns[hour] /= 1000;
    if (year.suns[hour] > 0) year.log_suns[hour] = std::log(year.suns[hour]);
  }

  const auto given = [&](const Demand& demand) {
    return load_of(on_clock_of(weather, demand.power_kw, demand.utc_offset_h), hours);
  };
  const auto given_or = [&](const std::optional<Demand>& demand, auto generate) {
    return demand ? given(*demand) : load_of(generate(), hours);
  };
  if (needs_ == Needs::electricity || needs_ == Needs::electricity_and_heat) {
    const double latitude = weather.location.value_or(Location{}).latitude_deg;
    year.load = given_or(load_, [&] { return dwelling_electricity(latitude); });
    if (exposure.dwellings > 1)
      year.load = load_of(mean_of_dwellings(year.load.kw, exposure.dwellings), hours);
    const auto hourly = [&](const Prices& prices) {
      return repeated(on_clock_of(weather, prices.per_kwh, prices.utc_offset_h), hours);
    };
    if (import_prices_) year.import_prices = hourly(*import_prices_);
    if (export_prices_) year.export_prices = hourly(*export_prices_);
  }
  if (needs_ == Needs::electricity_and_heat) {
    year.heating = space_heat_ ? HeatingCurve{given(*space_heat_).kw, std::vector<double>(hours)}
                               : dwelling_heating_curve(year.temperature);
    year.space_heat = load_of(year.heating.power_kw(), hours);
    year.hot_water = given_or(hot_water_, dwelling_hot_water);
    year.heat_peaks = heat_peaks_of(year);
  }
  if (needs_ == Needs::wind_and_refuelling) year.load = given_or(load_, depot_refuelling);
  if (needs_ == Needs::microgrid && load_) year.load = given(*load_);
  if (hydrogen_) year.hydrogen = given(*hydrogen_);
  if (needs_ == Needs::wind_and_refuelling || needs_ == Needs::microgrid) {
    const Weather& wind = wind_ ? *wind_ : weather;
    if (wind.wind_speed.empty()) year.file_without_wind = wind.source;
    year.wind_speed = repeated(on_clock_of(weather, wind.wind_speed, wind.utc_offset_h), hours);
    year.wind_height_m = wind.wind_height_m;
    year.wind_yield = WindYield(year.wind_speed);
  }
  return year;
}

}  // namespace ballast::models
