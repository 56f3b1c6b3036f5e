#include "support/data/stand_in_weather.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

namespace ballast::test {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr int kHoursInYear = 8760;
constexpr const char* kByteOrderMark = "\xEF\xBB\xBF";

/// Its clearness gives the 1188 kWh/m² of Brussels (Coppitters 2021).
constexpr StandInSite kLikeBrussels{50.85, 4.35, 1, 0.4626};
constexpr StandInSite kInEurope{47.5, 12.25, 1};
constexpr StandInSite kInAmerica{38.25, -93.5, -6};

/// From -1 to 1, evenly spread over the days and never repeating. `pace` is irrational.
double scatter(int day, double pace) { return 2 * std::fmod(day * pace, 1.0) - 1; }

/// 1 in midwinter and -1 in midsummer, north of the equator.
double winter(double hour) { return std::cos(kTurn * (hour / 24 + 10) / 365); }

struct Stamp {
  int year, month, day, hour, minute;
};

/// A typical year takes each month from another year. February is a leap year's, without its 29th.
Stamp typical_stamp(int minutes) {
  constexpr std::array kDays{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  int month = 0, day = minutes / 1440;
  while (day >= kDays.at(month)) day -= kDays.at(month++);
  return {2007 + 5 * month % 11, month + 1, day + 1, minutes / 60 % 24, minutes % 60};
}

using SkyRow = std::function<std::string(const Stamp&, const StandInSky&)>;

/// `top`, then a row for each step. The first has the weather at `first_hour` of local time.
StandInWeather table_of(std::string top, const StandInSite& site, double first_hour,
                        const SkyRow& row, int step_minutes = 60, int hours = kHoursInYear) {
  StandInWeather table{.text = std::move(top)};
  for (int minutes = 0; minutes < 60 * hours; minutes += step_minutes) {
    table.rows.push_back(site.at(first_hour + minutes / 60.0));
    table.text += row(typical_stamp(minutes), table.rows.back());
  }
  return table;
}

StandInWeather plain_layout() {
  return table_of(std::string(kByteOrderMark) + "sol_irr,T_amb\n", kLikeBrussels, 0.5,
                  [](const Stamp&, const StandInSky& sky) {
                    return fmt::format("{},{}\n", sky.global, sky.temperature_c);
                  });
}

/// Hours run from 1 to 24, and name the end of their step.
StandInWeather epw_layout() {
  return table_of(
      "LOCATION,STAND-IN,-,XXX,Made up,000000,47.50,12.25,1.0,-3.0\n"
      "DESIGN CONDITIONS,1,Made up,,Heating,1,-9.5,-6.5,Cooling,7,9,29.5,Extremes,11.5,9.5\n"
      "TYPICAL/EXTREME PERIODS,1,A warm week,Extreme,7/ 2,7/ 8\n"
      "GROUND TEMPERATURES,1,.5,,,,3.1,2.1,3.1,5.1,9.1,12.1,15.1,16.1,14.1,11.1,8.1,5.1\n"
      "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\n"
      "COMMENTS 1,\"A stand-in, with commas; and a semicolon, in quotes.\"\n"
      "COMMENTS 2, -- Nothing here was measured\n"
      "DATA PERIODS,1,1,Data,Monday, 1/ 1,12/31\n",
      kInEurope, 0.5, [](const Stamp& at, const StandInSky& sky) {
        return fmt::format(
            "{},{},{},{},60,?9?9?9?9*0?9?9?9,{:.1f},-20.5,55,98700,{:.0f},1400,305,{},{},{},0,0,0,"
            "0,125,{:.1f},4,3,25.0,750,9,999999999,0,0.1500,0,88,0.000,0.0,0.0\n",
            at.year, at.month, at.day, at.hour + 1, sky.temperature_c, 2 * sky.global, sky.global,
            sky.beam, sky.diffuse, sky.wind_m_per_s);
      });
}

/// The first line describes the station. Each quantity has columns for its source and uncertainty.
StandInWeather tmy3_layout() {
  std::string top =
      "700001,\"STAND-IN FIELD\",XX,-6.0,38.250,-93.500,210\n"
      "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),ETRN (W/m^2)";
  for (const char* name : {"GHI", "DNI", "DHI"})
    top += fmt::format(",{0} (W/m^2),{0} source,{0} uncert (%)", name);
  for (const auto& [name, unit] :
       {std::pair{"Dry-bulb", "C"}, {"Dew-point", "C"}, {"Wdir", "degrees"}, {"Wspd", "m/s"}})
    top += fmt::format(",{0} ({1}),{0} source,{0} uncert (code)", name, unit);
  top += ",Alb (unitless),Alb source,Alb uncert (code)\n";
  return table_of(top, kInAmerica, 0.5, [](const Stamp& at, const StandInSky& sky) {
    return fmt::format(
        "{:02}/{:02}/{},{:02}:00,{:.0f},1400,{},2,9,{},2,14,{},2,9,{:.1f},A,7,-20.5,A,7,125,A,7,"
        "{:.1f},A,7,0.00,?,0\n",
        at.month, at.day, at.year, at.hour + 1, 2 * sky.global, sky.global, sky.beam, sky.diffuse,
        sky.temperature_c, sky.wind_m_per_s);
  });
}

/// PVGIS's rows are in UTC, and hold the irradiance at 0.2 hours after their stamps.
constexpr double kPvgisFirstHour = kInEurope.utc_offset_h + 0.2;

std::string pvgis_stamp(const Stamp& at) {
  return fmt::format("{}{:02}{:02}:{:02}00", at.year, at.month, at.day, at.hour);
}

/// PVGIS writes the beam at night as -0.0.
double pvgis_beam(const StandInSky& sky) { return sky.beam == 0 ? -0.0 : sky.beam; }

/// A table of months stands above the table of hours, and a legend under it.
StandInWeather pvgis_csv_layout() {
  std::string top =
      "Latitude (decimal degrees): 47.500\nLongitude (decimal degrees): 12.250\n"
      "Elevation (m): 610.0\nIrradiance Time Offset (h): 0.2\nmonth,year\n";
  for (int month = 0; month < 12; ++month)
    top += fmt::format("{},{}\n", month + 1, typical_stamp(month * 31 * 1440).year);
  StandInWeather file =
      table_of(top + "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m,WD10m,SP\n", kInEurope,
               kPvgisFirstHour, [](const Stamp& at, const StandInSky& sky) {
                 return fmt::format("{},{},55.5,{:.1f},{:.1f},{:.1f},305.25,{},125.0,94300.0\n",
                                    pvgis_stamp(at), sky.temperature_c, sky.global, pvgis_beam(sky),
                                    sky.diffuse, sky.wind_m_per_s);
               });
  file.text +=
      "\nT2m: made up (degree Celsius)\nG(h): made up (W/m2)\nWS10m: made up (m/s)\n"
      "WD10m: always the same (0 = N, 90 = E) (degree)\n\nA stand-in, 2007-2017";
  return file;
}

StandInWeather pvgis_json_layout() {
  StandInWeather file = table_of(
      R"({"inputs": {"location": {"latitude": 47.5, "longitude": 12.25, "elevation": 610.0, )"
      R"("irradiance_time_offset": 0.2}}, "outputs": {"months_selected": [{"month": 1, )"
      R"("year": 2007}], "tmy_hourly": [)",
      kInEurope, kPvgisFirstHour, [](const Stamp& at, const StandInSky& sky) {
        return fmt::format(
            R"x({{"time(UTC)": "{}", "T2m": {}, "RH": 55.5, "G(h)": {:.1f}, "Gb(n)": {:.1f}, )x"
            R"x("Gd(h)": {:.1f}, "IR(h)": 305.25, "WS10m": {}, "WD10m": 125.0}}, )x",
            pvgis_stamp(at), sky.temperature_c, sky.global, sky.beam, sky.diffuse,
            sky.wind_m_per_s);
      });
  file.text.resize(file.text.size() - 2);
  file.text += R"(]}, "meta": {"outputs": {"tmy_hourly": {"type": "a stand-in"}}}})";
  return file;
}

StandInWeather pvgis_fragment_layout() {
  StandInWeather file = table_of(
      "Latitude (decimal degrees):\t47.500\nLongitude (decimal degrees):\t12.250\n"
      "Elevation (m):\t610\nRadiation database:\tSTAND-IN\n\n\nSlope: 20 deg. \nAzimuth: 5 deg. \n"
      "time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int\n",
      kInEurope, kPvgisFirstHour,
      [](const Stamp& at, const StandInSky& sky) {
        return fmt::format("20070101:{:02}12,{:.1f},{:.1f},0.0,0.0,{},{},0.0\n", at.hour,
                           sky.global - sky.diffuse, sky.diffuse, sky.temperature_c,
                           sky.wind_m_per_s);
      },
      60, 14);
  file.text += "\nGb(i): made up (W/m2)\nT2m: made up (degree Celsius)\n\n\n\nA stand-in, 2007";
  return file;
}

/// Two lines describe the site, and the rows are padded with commas to their width.
StandInWeather nsrdb_half_hours_layout() {
  return table_of(
      "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,"
      "Local Time Zone,Clearsky GHI Units,DHI Units,DNI Units,GHI Units,Temperature Units,"
      "Wind Speed Units,Cloud Type 0,Version\n"
      "NSRDB,1,-,-,-,38.25,-93.5,-6,210,-6,w/m2,w/m2,w/m2,w/m2,c,m/s,Clear,stand-in\n"
      "Year,Month,Day,Hour,Minute,DHI,GHI,DNI,Clearsky GHI,Dew Point,Wind Speed,Wind Direction,"
      "Temperature,,,,,\n",
      kInAmerica, 0,
      [](const Stamp& at, const StandInSky& sky) {
        return fmt::format("2013,{},{},{},{},{},{},{},{:.0f},-20.5,{},125,{},,,,,\n", at.month,
                           at.day, at.hour, at.minute, sky.diffuse, sky.global, sky.beam,
                           1.2 * sky.global, sky.wind_m_per_s, sky.temperature_c);
      },
      30);
}

/// pandas drops the lines on the site, and adds a column of row numbers without a heading.
StandInWeather nsrdb_by_pandas_layout() {
  int row = 0;
  return table_of(
      ",Year,Month,Day,Hour,Minute,Temperature,Dew Point,DHI,DNI,GHI,Wind Direction,Wind Speed\n",
      kInAmerica, 0.5, [&](const Stamp& at, const StandInSky& sky) {
        return fmt::format("{},{},{},{},{},30,{},-20,{},{},{},125.5,{}\n", row++, at.year, at.month,
                           at.day, at.hour, sky.temperature_c, sky.diffuse, sky.beam, sky.global,
                           sky.wind_m_per_s);
      });
}

StandInWeather pvgis_epw_layout() {
  return stand_in_pvgis_epw(kInEurope, kPvgisFirstHour, ",Irradiance Time Offset (h):-0.8");
}

struct WeatherSource {
  StandInWeather (*stand_in)();
  const char* own_name;
  const char* real_name;
};

/// In the order of WeatherLayout.
constexpr std::array<WeatherSource, 9> kWeatherSources{
    {{plain_layout, "plain.csv", "brussels.csv"},
     {epw_layout, "iwec.epw", "amsterdam.epw"},
     {tmy3_layout, "tmy3.csv", "greensboro-tmy3.csv"},
     {pvgis_csv_layout, "pvgis.csv", "piedmont-pvgis.csv"},
     {pvgis_json_layout, "pvgis.json", "piedmont-pvgis.json"},
     {pvgis_epw_layout, "pvgis.epw", "piedmont-pvgis.epw"},
     {pvgis_fragment_layout, "pvgis-fragment.csv", "pvgis-hourly-fragment.csv"},
     {nsrdb_half_hours_layout, "nsrdb-30min.csv", "nsrdb-30min.csv"},
     {nsrdb_by_pandas_layout, "nsrdb-pandas.csv", "nsrdb-saved-by-pandas.csv"}}};

}  // namespace

double StandInSky::incidence(double tilt, double azimuth) const {
  using std::cos, std::sin;
  return sin(declination) * sin(latitude) * cos(tilt) -
         sin(declination) * cos(latitude) * sin(tilt) * cos(azimuth) +
         cos(declination) * cos(latitude) * cos(tilt) * cos(hour_angle) +
         cos(declination) * sin(latitude) * sin(tilt) * cos(azimuth) * cos(hour_angle) +
         cos(declination) * sin(tilt) * sin(azimuth) * sin(hour_angle);
}

StandInSky StandInSite::at(double hour) const {
  // Cooper's declination and a three-term equation of time. The models use Spencer's series.
  const int day = static_cast<int>(hour / 24) % 365 + 1;
  const double b = kTurn * (day - 81) / 364;
  const double solar_hour = hour + longitude_deg / 15 - utc_offset_h +
                            (9.87 * std::sin(2 * b) - 7.53 * std::cos(b) - 1.5 * std::sin(b)) / 60;
  StandInSky sky{.extraterrestrial = 1367 * (1 + 0.033 * std::cos(kTurn * day / 365)),
                 .latitude = kTurn * latitude_deg / 360,
                 .declination = kTurn * 23.45 / 360 * std::sin(kTurn * (284 + day) / 365),
                 .hour_angle = kTurn * (solar_hour - 12) / 24};

  // Days are cloudier in winter, and a cloudy day's light is more diffuse, as is a low sun's.
  const double season = winter(hour) * (latitude_deg < 0 ? -1 : 1);
  const double today = clearness * (1 - 0.15 * season) + 0.22 * scatter(day, std::numbers::phi);
  const double height = std::max(0.0, sky.incidence(0, 0));
  const double beam_share =
      std::clamp(1.4 * today - 0.3, 0.0, 0.8) * std::clamp(5 * height - 0.5, 0.0, 1.0);
  sky.global = std::round(today * sky.extraterrestrial * height);
  sky.diffuse = std::round((1 - beam_share) * sky.global);
  sky.beam = height > 0 ? std::round((sky.global - sky.diffuse) / height) : 0;

  const double afternoon = std::cos(kTurn * (hour - 15) / 24);
  const double air = 10.3 - 8 * season + 4 * afternoon + 3 * scatter(day, std::numbers::sqrt2);
  sky.temperature_c = std::round(10 * air) / 10;
  sky.wind_m_per_s =
      std::round(10 * (5 + season + 0.5 * afternoon + 3 * scatter(day, std::numbers::sqrt3))) / 10;
  return sky;
}

StandInWeather stand_in_weather(WeatherLayout layout) {
  return kWeatherSources.at(static_cast<std::size_t>(layout)).stand_in();
}

StandInWeather stand_in_pvgis_epw(const StandInSite& site, double first_hour,
                                  const std::string& comment, const std::string& line_end) {
  const std::string top = fmt::format(
      "LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,{1:.6f},{2:.6f},{3},610{0}"
      "DESIGN CONDITIONS,0{0}TYPICAL/EXTREME PERIODS,0{0}GROUND TEMPERATURES,0{0}"
      "HOLIDAYS/DAYLIGHT SAVING,No,0,0,0{0}COMMENTS 1,A stand-in{0}COMMENTS 2{4}{0}"
      "DATA PERIODS,1,1,Data,Monday, 1/ 1,12/31{0}",
      line_end, site.latitude_deg, site.longitude_deg, site.utc_offset_h, comment);
  return table_of(top, site, first_hour, [&](const Stamp& at, const StandInSky& sky) {
    return fmt::format(
        "{},{},{},{},0,?0?0?0?0,{:.2f},-20.50,55.50,94300.00,9999,9999,305.25,{:.2f},{:.2f},{:.2f},"
        "999999,999999,999999,9999,125,{:.1f},99,99,9999,99999,9,999999999,999,0.999,999,99,999,"
        "999,99{}",
        at.year, at.month, at.day, at.hour + 1, sky.temperature_c, sky.global, pvgis_beam(sky),
        sky.diffuse, sky.wind_m_per_s, line_end);
  });
}

std::filesystem::path weather_path(Origin origin, WeatherLayout layout, const Sandbox& box) {
  const WeatherSource& source = kWeatherSources.at(static_cast<std::size_t>(layout));
  if (origin == Origin::real) return shared_data("weather") / source.real_name;
  return box.write(std::string("stand-in-") + source.own_name, source.stand_in().text);
}

std::filesystem::path dwelling_load_path(Origin origin, const Sandbox& box) {
  if (origin == Origin::real) return shared_data("load/brussels-dwelling.csv");
  // A base load and a peak in the evening, both higher in winter.
  std::vector<double> shape;
  double total = 0;
  for (int hour = 0; hour < kHoursInYear; ++hour) {
    const int of_day = hour % 24;
    const double level = of_day >= 18 ? 2 : 1;
    total += shape.emplace_back(level * (1 + 0.2 * winter(hour)));
  }
  std::string text = std::string(kByteOrderMark) + "total electricity\n";
  for (const double value : shape) text += fmt::format("{:.9f}\n", 3980 * value / total);
  return box.write("stand-in-load.csv", text);
}

}  // namespace ballast::test
