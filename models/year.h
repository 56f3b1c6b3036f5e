#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ballast/models/components/generation/pv.h"
#include "ballast/models/components/generation/wind.h"
#include "ballast/models/memo.h"
#include "ballast/models/rows.h"
#include "ballast/models/weather/demand.h"
#include "ballast/models/weather/prices.h"
#include "ballast/models/weather/sun.h"

namespace ballast::models {

/// The inputs that choose the hourly series. Points that agree in them can share vector lanes.
struct Exposure {
  int site = 0;
  Plane plane;
  int dwellings = 1;  ///< over which the load is averaged

  auto operator<=>(const Exposure&) const = default;
};

struct ClimateInputs {
  Exposure exposure;
  Sky<double> sky;
};

ClimateInputs read_climate(InputRow& in);

/// An hourly series of demand, in kW.
struct Load {
  std::vector<double> kw;
  double peak_kw = 0;
  double annual_kwh = 0;
};

/// Hourly series of one length, which is one year or several. A system uses those that it needs.
struct Year {
  std::vector<double> suns;  ///< irradiance on the array, in units of 1000 W/m²
  std::vector<double> log_suns;
  std::vector<double> temperature;
  Load load;
  Load space_heat;
  Load hot_water;
  Load hydrogen;                   ///< in kg/h
  std::vector<double> wind_speed;  ///< zeros if it is unknown
  double wind_height_m = 10;
  WindYield wind_yield;
  std::optional<std::string> file_without_wind;

  double irradiation = 0;  ///< kWh/m² a year, horizontal
  double mean_temperature = 0;

  HeatingCurve heating;                 ///< of `space_heat`; a file's follows no temperature
  std::vector<std::size_t> heat_peaks;  ///< for each hour, that of the most heat in the next day
  /// EUR/kWh. Each is empty without its file.
  std::vector<double> import_prices;
  std::vector<double> export_prices;

  std::size_t hours() const { return suns.size(); }
  /// Turns a sum over all hours into one a year.
  double yearly(double sum) const;
  /// Writes the outputs `irradiation` and `mean_temperature`.
  void report(const Sky<double>& sky, OutputRow& out) const;
};

/// Which series a system needs beside the sun and the temperature. For `microgrid`, a demand that
/// has no file stays empty.
enum class Needs { nothing, electricity, electricity_and_heat, wind_and_refuelling, microgrid };

std::vector<FileSpec> files_for(Needs needs);

/// The user's files, and generated series in place of the others.
class Surroundings {
 public:
  /// Throws InputError if a file cannot be used.
  Surroundings(Needs needs, const Files& files, const Warn& warn);

  /// Safe to call from several threads. Throws InputError if the weather cannot be tilted.
  std::shared_ptr<const Year> year(const Exposure& exposure) const;

 private:
  Year build(const Exposure& exposure) const;

  Needs needs_;
  std::optional<Weather> weather_;
  std::optional<Weather> wind_;
  std::optional<Demand> load_;
  std::optional<Demand> space_heat_;
  std::optional<Demand> hot_water_;
  std::optional<Demand> hydrogen_;
  std::optional<Prices> import_prices_;
  std::optional<Prices> export_prices_;

  static constexpr std::size_t kMostRecentYears = 16;
  Memo<Exposure, Year, kMostRecentYears> recent_;
};

}  // namespace ballast::models
