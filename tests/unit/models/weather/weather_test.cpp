#include "ballast/models/weather/weather.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ballast/models/weather/demand.h"
#include "ballast/models/weather/generator.h"
#include "ballast/models/weather/sun.h"
#include "ballast/text/encoding.h"
#include "ballast/text/file.h"
#include "ballast/text/tables/table.h"
#include "support/data/stand_in_weather.h"
#include "support/paths.h"
#include "support/sandbox.h"
#include "unit/models/simulation.h"
#include "weather_file.h"

namespace ballast::models {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using test::WeatherLayout;

/// Whole files in the providers' layouts.
class ProviderFile : public test::OwnAndReal<WeatherFile> {
 protected:
  std::filesystem::path path_of(WeatherLayout layout) const {
    return test::weather_path(GetParam(), layout, box);
  }

  struct YearlyFigures {
    std::filesystem::path file;
    double irradiation_kwh = 0, temperature_c = 0, wind_m_per_s = 0;
  };

  static std::vector<YearlyFigures> figures_from_pvlib() {
    const text::Table table = text::read_table(data("weather/expected.tsv"));
    EXPECT_EQ(table.rows.size(), 10);
    std::vector<YearlyFigures> files;
    files.reserve(table.rows.size());
    for (const text::Record& row : table.rows) {
      files.push_back({data("weather") / row.cells[0], table.number(row, 3), table.number(row, 4),
                       table.find_number(row, 5).value_or(0)});
    }
    return files;
  }

  std::vector<YearlyFigures> figures_of_stand_ins() const {
    using enum WeatherLayout;
    std::vector<YearlyFigures> files;
    for (const WeatherLayout layout :
         {plain, epw, tmy3, pvgis_csv, pvgis_json, pvgis_epw, nsrdb_half_hours, nsrdb_by_pandas}) {
      YearlyFigures figures{path_of(layout)};
      const std::vector<test::StandInSky> rows = test::stand_in_weather(layout).rows;
      const auto count = static_cast<double>(rows.size());
      for (const test::StandInSky& sky : rows) {
        figures.irradiation_kwh += sky.global * 8.76 / count;
        figures.temperature_c += sky.temperature_c / count;
        if (layout != plain) figures.wind_m_per_s += sky.wind_m_per_s / count;
      }
      files.push_back(figures);
    }
    return files;
  }
};
INSTANTIATE_OWN_AND_REAL(ProviderFile);

TEST_P(ProviderFile, GivesItsKnownYearlyFigures) {
  for (const YearlyFigures& expected : is_real() ? figures_from_pvlib() : figures_of_stand_ins()) {
    SCOPED_TRACE(expected.file);
    const Weather weather = read_weather(expected.file, warn);
    EXPECT_EQ(weather.years(), 1);
    EXPECT_NEAR(weather.irradiation(), expected.irradiation_kwh, 0.006);
    EXPECT_NEAR(weather.mean_temperature(), expected.temperature_c, 0.0006);
    EXPECT_NEAR(mean_of(weather.wind_speed), expected.wind_m_per_s, 0.0006);
  }
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_P(ProviderFile, OneSiteInThreeFormatsHasTheSameHours) {
  const auto tilted = [&](WeatherLayout layout) {
    return plane_irradiance(read_weather(path_of(layout), warn), {40, 60});
  };
  const std::vector<double> from_csv = tilted(WeatherLayout::pvgis_csv);
  EXPECT_TRUE(tilted(WeatherLayout::pvgis_json) == from_csv);
  EXPECT_NEAR(test::total(tilted(WeatherLayout::pvgis_epw)) / test::total(from_csv), 1, 1e-9);
}

TEST_P(ProviderFile, HasNoSunAtNight) {
  using enum WeatherLayout;
  for (const WeatherLayout layout : {epw, tmy3, pvgis_csv, nsrdb_half_hours}) {
    const Weather weather = read_weather(path_of(layout), warn);
    const auto days = sun_path(weather.location.value_or(Location{}),
                               weather.utc_offset_h.value_or(0), weather.sample_offset_h);
    double in_the_dark = 0;
    for (std::size_t hour = 0; hour < 8760; ++hour)
      in_the_dark += days[hour / 24].hours[hour % 24].up < -0.05 ? weather.irradiance[hour] : 0;
    EXPECT_LT(in_the_dark / test::total(weather.irradiance), 4e-4) << weather.source;
  }
}

TEST_P(ProviderFile, ReadsTheSameWhenSavedByASpreadsheet) {
  using enum WeatherLayout;
  for (const WeatherLayout layout : {plain, epw, tmy3, pvgis_csv, nsrdb_by_pandas}) {
    const auto path = path_of(layout);
    SCOPED_TRACE(path);
    const Weather original = read_weather(path, warn);
    std::string saved = "Météo du site;;\n\n" + text::read_text(path);
    std::ranges::replace(saved, ',', ';');
    std::ranges::replace(saved, '.', ',');
    const Weather again = read(text::encode(saved, {text::Charset::utf16le, true}));
    EXPECT_TRUE(again.irradiance == original.irradiance);
    EXPECT_TRUE(again.temperature == original.temperature);
    EXPECT_EQ(again.location.value_or(Location{}).longitude_deg,
              original.location.value_or(Location{}).longitude_deg);
  }
  const auto path = test::dwelling_load_path(GetParam(), box);
  const Demand load = read_demand(path, DemandKind::electricity, warn);
  EXPECT_NEAR(test::total(load.power_kw), 3980, 0.5);
  EXPECT_TRUE(
      read_load("Our house\n" + text::replace_all(text::read_text(path), ".", ",")).power_kw ==
      load.power_kw);
}

TEST_P(ProviderFile, AFewHoursAreNotAYear) {
  EXPECT_THAT(
      test::error_of([&] { read_weather(path_of(WeatherLayout::pvgis_fragment), warn); }),
      AllOf(HasSubstr("fragment.csv:23:"), HasSubstr("14 hours"), HasSubstr("whole years")));
}

/// kWh/m² on a plane by Hay and Davies's model, from the stand-in's own sun and beam.
double stand_in_irradiation(const std::vector<test::StandInSky>& hours, Plane plane) {
  constexpr double kAlbedo = 0.2, kRadiansPerDegree = std::numbers::pi / 180;
  const double tilt = plane.tilt_deg * kRadiansPerDegree;
  const double sky_view = (1 + std::cos(tilt)) / 2;
  double wh = 0;
  for (const test::StandInSky& sky : hours) {
    const double anisotropy = sky.beam / sky.extraterrestrial;
    const double facing = std::max(0.0, sky.incidence(tilt, plane.azimuth_deg * kRadiansPerDegree));
    wh += sky.diffuse * (1 - anisotropy) * sky_view + sky.global * kAlbedo * (1 - sky_view);
    if (sky.beam > 0) wh += (sky.beam + sky.diffuse * anisotropy / sky.incidence(0, 0)) * facing;
  }
  return wh / 1000;
}

TEST_P(ProviderFile, TiltedPlanesMatchAnIndependentCalculation) {
  const Weather weather = read_weather(path_of(WeatherLayout::tmy3), warn);
  const auto stand_in = test::stand_in_weather(WeatherLayout::tmy3).rows;
  // For the real file, kWh/m² from pvlib 0.16.1's get_total_irradiance with the model "haydavies".
  for (const auto& [tilt, azimuth, pvlib] : {std::array{30.0, 0.0, 1744.1},
                                             {45.0, 90.0, 1340.5},
                                             {90.0, -90.0, 870.7},
                                             {60.0, 180.0, 655.5}}) {
    const double expected = is_real() ? pvlib : stand_in_irradiation(stand_in, {tilt, azimuth});
    EXPECT_NEAR(test::total(plane_irradiance(weather, {tilt, azimuth})) / 1000 / expected, 1,
                is_real() ? 0.015 : 0.005)
        << tilt;
  }
}

TEST_F(WeatherFile, DatesAreReadHoweverTheyAreSpelt) {
  const std::vector<RowWriter> spellings{
      [](auto& s) { return text::replace_all(s.iso(), " ", "T") + ":00.000"; },
      [](auto& s) { return fmt::format("{}/{}/19 {}:00", s.month, s.day, s.hour); },
      [](auto& s) { return fmt::format("{:02}.{:02}.2019 {:02}:00", s.day, s.month, s.hour); },
      [](auto& s) {
        return fmt::format("{}/{}/2019 {}:00:00 {}", s.month, s.day, (s.hour + 11) % 12 + 1,
                           s.hour < 12 ? "AM" : "PM");
      },
      [](auto& s) {
        return fmt::format(
            "{}-{}-2019 {}:00", s.day,
            std::string("JanFebMarAprMayJunJulAugSepOctNovDec").substr(3 * s.month - 3, 3), s.hour);
      },
      [](auto& s) { return fmt::format("2019{:02}{:02}{:02}", s.month, s.day, s.hour); },
      [](auto& s) { return fmt::format("{:02}/{:02} {:02}:00:00", s.month, s.day, s.hour + 1); },
      [](auto& s) { return fmt::format("{:.5f}", s.serial); }};
  for (const RowWriter& spelling : spellings) {
    EXPECT_TRUE(is_the_year(read(
        kPlainHeader + rows_of([&](const Step& step) { return spelling(step) + step.values(); }))))
        << spelling(step_at(2019, 100000));
  }
  EXPECT_TRUE(is_the_year(read("date,time,ghi,temp\n" + rows_of([](auto& s) {
                                 return fmt::format("{},{:.5f}{}", std::floor(s.serial),
                                                    s.hour / 24.0, s.values());
                               }))));
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(WeatherFile, LeapDaysHalfHoursAndSeveralYearsFitTheCalendar) {
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(plain_row, 2020, 8784))));
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(plain_row, 2019, 8760, 30))));
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(plain_row, 2019, 8760 + 8784)), 2));
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(plain_row, 2019, 8761))));
  const auto july_to_june = [](const Step& s) {
    return (s.year == 2018) == (s.month > 6) ? plain_row(s) : "";
  };
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(july_to_june, 2018, 2 * 8760))));
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(WeatherFile, WithoutDatesTheDailyRhythmGivesTheStep) {
  const auto bare = [](const Step& step) { return step.values().substr(1); };
  EXPECT_TRUE(is_the_year(read("ghi,temp\n" + rows_of(bare, 2020, 8784))));
  EXPECT_TRUE(is_the_year(read("ghi,temp\n" + rows_of(bare, 2021, 2 * 8760)), 2));
  EXPECT_TRUE(is_the_year(read("ghi,temp\n" + rows_of(bare, 2019, 8760, 30))));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("2 years in steps of 60 minutes"),
                                    HasSubstr("1 year in steps of 30 minutes")));
}

TEST_F(WeatherFile, SummerTimeIsUndoneWhereStampsGiveTheirOffset) {
  const Weather weather = read(kPlainHeader + rows_of([](const Step& step) {
                                 const bool summer = step.month > 3 && step.month < 11;
                                 const long minutes =
                                     std::lround((step.serial - step_at(2019, 0).serial) * 1440);
                                 return step_at(2019, minutes + (summer ? 60 : 0)).iso() +
                                        (summer ? "+02:00" : "+01:00") + step.values();
                               }));
  EXPECT_TRUE(is_the_year(weather));
  EXPECT_EQ(weather.utc_offset_h, 1);
}

TEST_F(WeatherFile, AddsUpThePartsOfAPvgisHourlySeries) {
  const auto series = [&](const std::string& slope) {
    return read(
        "Latitude (decimal degrees):\t45.000\nLongitude (decimal degrees):\t8.000\n\nSlope: " +
        slope + " deg. \ntime,Gb(i),Gd(i),Gr(i),H_sun,T2m\n" + rows_of([](auto& s) {
          return fmt::format("2019{:02}{:02}:{:02}10,{},{},0.0,5,{}", s.month, s.day, s.hour,
                             0.75 * s.sun(), 0.25 * s.sun(), s.air());
        }));
  };
  const Weather level = series("0");
  EXPECT_TRUE(is_the_year(level, 1, 1));
  EXPECT_DOUBLE_EQ(level.sample_offset_h, 10 / 60.0);
  EXPECT_FALSE(level.in_plane);
  EXPECT_TRUE(series("30").in_plane);
}

// The next two files are written here in their providers' layouts; they are not downloads.
TEST_F(WeatherFile, ReadsTheLayoutOfNasaPower) {
  const Weather weather = read(
      "-BEGIN HEADER-\nNASA/POWER CERES/MERRA2 Native Resolution Hourly Data \n"
      "Dates (month/day/year): 01/01/2019 through 12/31/2019 in UTC\n"
      "Location: Latitude  -26.2   Longitude 28.0 \n"
      "The value for missing source data: -999 \nParameter(s): \n"
      "ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance (Wh/m^2) \n"
      "T2M                   Temperature at 2 Meters (C) \n-END HEADER-\n"
      "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M,WS50M\n" +
      rows_of([](auto& s) {
        return fmt::format("2019,{},{},{}{},6.5", s.month, s.day, s.hour, s.values());
      }));
  EXPECT_TRUE(is_the_year(weather, 1, 2));
  EXPECT_EQ(weather.location.value_or(Location{}).latitude_deg, -26.2);
  EXPECT_EQ(weather.wind_height_m, 50);
}

TEST_F(WeatherFile, ReadsTheLayoutsOfRenewablesNinja) {
  const std::string top =
      "# Renewables.ninja (Point API) - 50.850, 19.350\n# Units: time in UTC, electricity in kW\n"
      R"(# {"params": {"lat": "50.85", "lon": "19.35", "height": "80", "tilt": "35"}})"
      "\n";
  const Weather solar =
      read(top + "time,local_time,electricity,irradiance_direct,irradiance_diffuse,temperature\n" +
           rows_of([](auto& s) {
             return fmt::format("{0},{1},0.5,{2},{2},{3}", s.iso(), s.later(60).iso(),
                                s.sun() / 2000.0, s.air());
           }));
  EXPECT_TRUE(is_the_year(solar, 1, 1));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("tilted plane")));
  EXPECT_THAT(test::error_of([&] {
                plane_irradiance(solar, {30, 0});
              }),
              HasSubstr("leave tilt at 0"));

  const Weather wind = read_wind(
      box.write("wind.csv", top + "time,local_time,electricity,wind_speed\n" + rows_of([](auto& s) {
                              return fmt::format("{},{},0.5,{}", s.iso(), s.later(60).iso(),
                                                 s.hour);
                            })),
      warn);
  EXPECT_EQ(wind.wind_height_m, 80);
  EXPECT_EQ(wind.wind_speed.at(5), 4);
}

TEST_F(WeatherFile, NotesAndTotalsUnderTheTableAreNotRows) {
  EXPECT_TRUE(is_the_year(read(kPlainHeader + rows_of(plain_row) + "Total,1500,9\n,,© Météo\n")));
}

TEST_F(WeatherFile, UnitsInHeadingsAreConverted) {
  EXPECT_TRUE(is_the_year(read("Date,Hour,GHI [kW/m²],Temperature (°F)\n" + rows_of([](auto& s) {
                                 return fmt::format("2019-{}-{},{},{},{}", s.month, s.day,
                                                    s.hour + 1, s.sun() / 1000.0,
                                                    s.air() * 1.8 + 32);
                               }))));
  const auto quarter_hours = [&](const std::string& heading) {
    return read_load("time," + heading + "\n" +
                     rows_of([](auto& s) { return s.iso() + ",250"; }, 2019, 8760, 15))
        .power_kw[0];
  };
  EXPECT_EQ(quarter_hours("load_w"), 0.25);
  EXPECT_EQ(quarter_hours("Meter (Wh)"), 1);
}

TEST_F(WeatherFile, AShortGapIsFilledWithAWarningAndALongOneRefused) {
  const auto with_gap = [](const std::string& mark, int hours) {
    return kPlainHeader + rows_of([&](const Step& s) {
             if (s.month != 1 || s.day != 2 || s.hour < 8 || s.hour >= 8 + hours)
               return plain_row(s);
             return mark == "no row" ? "" : fmt::format("{},{},{}", s.iso(), mark, s.air());
           });
  };
  for (const std::string mark : {"", "NaN", "-999", "9999", "no row"}) {
    warnings.clear();
    EXPECT_TRUE(is_the_year(read(with_gap(mark, 3)))) << mark;
    EXPECT_THAT(warnings,
                testing::Contains(HasSubstr("w.csv:34: irradiance is missing for 3 hours")));
    EXPECT_THAT(refusal(with_gap(mark, 7)),
                HasSubstr("w.csv:34: irradiance is missing for 7 hours"));
  }
}

TEST_F(WeatherFile, FaultsAreRefusedWithTheirLine) {
  const std::string good = kPlainHeader + rows_of(plain_row);
  const auto changed = [&](const std::string& row) {
    return refusal(text::replace_all(good, "2019-01-01 03:00,0,1.01", row));
  };
  EXPECT_THAT(changed("2019-01-01 03:00,dark,1"), AllOf(HasSubstr("w.csv:5:"), HasSubstr("dark")));
  EXPECT_THAT(changed("2019-01-01 03:00,5000,1"), HasSubstr("w.csv:5: irradiance of 5000"));
  EXPECT_THAT(changed("2019-02-31 03:00,0,1"),
              AllOf(HasSubstr("w.csv:5:"), HasSubstr("not a date")));
  EXPECT_THAT(changed("2019-01-01 00:00,0,1"), HasSubstr("w.csv:5: this row is not later"));
  EXPECT_THAT(refusal(kPlainHeader + rows_of(plain_row, 2019, 4800)),
              HasSubstr("w.csv:4801: the rows end here and cover 200 days"));
  EXPECT_THAT(refusal(kPlainHeader + rows_of(plain_row, 2019, 8760, 180)),
              HasSubstr("180 minutes"));
  EXPECT_THAT(refusal("ghi,temp\n1,2\n3,4\n"),
              HasSubstr("w.csv:3: the table ends here after 2 rows"));
  EXPECT_THAT(refusal("time,ghi,colour\n" + rows_of(plain_row)),
              HasSubstr("w.csv:1: no column of temperature"));
  EXPECT_THAT(refusal("ghi,temp\n" + rows_of([](auto&) { return "100,283.1"; })),
              HasSubstr("w.csv:2: temperature of 283.1"));
  EXPECT_THAT(refusal(""), HasSubstr("no rows"));
  EXPECT_THAT(refusal("{\"outputs\":\n[1,"), HasSubstr("w.csv:2:"));
  EXPECT_THAT(
      test::error_of([&] { read_load("a,b\n" + rows_of([](auto&) { return "1.5,2.5"; })); }),
      HasSubstr("load.csv:1: 2 columns of numbers"));
}

TEST_F(WeatherFile, TiltNeedsAPositionAndWindFarmsNeedWind) {
  const std::string table = kPlainHeader + rows_of(plain_row);
  const test::Simulation station("refuelling-station", {{"weather", box.write("w.csv", table)}});
  EXPECT_THAT(test::error_of([&] { station.run({{"tilt", 30}}); }), HasSubstr("Latitude: 50.85"));
  EXPECT_THAT(test::error_of([&] { station.run({{"wind_kw", 1}}); }), HasSubstr("no wind speeds"));
  const Weather placed = read("Latitude: 26.2 S\nLongitude: 28\nTime zone: UTC+2\n" + table);
  EXPECT_TRUE(is_the_year(placed));
  EXPECT_GT(test::total(plane_irradiance(placed, {30, 0})),
            test::total(plane_irradiance(placed, {30, 180})));
  EXPECT_EQ(placed.location.value_or(Location{}).latitude_deg, -26.2);
}

TEST_F(WeatherFile, TwoLikeYearsGiveTheYearlyFiguresOfOne) {
  const auto outputs = [&](long hours) {
    const auto path = box.write("w.csv", kPlainHeader + rows_of(plain_row, 2021, hours));
    return test::Simulation("pv-battery-hydrogen", {{"weather", path}}).run({{"battery_kwh", 4}});
  };
  test::Named two = outputs(2 * 8760);
  for (const auto& [name, value] : outputs(8760))
    EXPECT_NEAR(two[name], value, 0.005 * value) << name;
}

TEST_F(WeatherFile, MonthlyFiguresBecomeAYearThatHasThem) {
  std::string months = "month,irradiation (kWh/m2),temperature,wind speed\n";
  for (int month = 1; month <= 12; ++month)
    months += fmt::format("{},{},{},4\n", month, 200 - 20 * std::min(month, 12 - month), month);
  const Weather weather = read("Latitude: -34\n" + months);
  const auto june = [](const std::vector<double>& year) {
    return mean_of(std::span(year).subspan(151 * 24, 720));
  };
  EXPECT_NEAR(june(weather.irradiance) * 0.72, 80, 1e-9);
  EXPECT_NEAR(june(weather.temperature), 6, 1e-9);
  EXPECT_NEAR(june(weather.wind_speed), 4, 1e-9);
  EXPECT_THAT(refusal(months), HasSubstr("latitude"));
  EXPECT_THAT(refusal("Latitude: 50\n" + months), HasSubstr("w.csv:3: 180 kWh/m² is more"));
}

TEST(Generator, SitesHaveTheYearlyFiguresOfTheThesis) {
  const std::vector<std::array<double, 3>> thesis{
      {0, 1188, 10.3}, {1, 1243, 10.7}, {2, 1842, 14.2}, {3, 2302, 16.0}};
  for (const auto& [site, irradiation, temperature] : thesis) {
    const Weather weather = generate_weather(site_climate(static_cast<std::size_t>(site)));
    EXPECT_NEAR(weather.irradiation(), irradiation, 0.5);
    EXPECT_NEAR(weather.mean_temperature(), temperature, 0.06);
    EXPECT_LT(std::ranges::max(weather.irradiance), 1250);
  }
}

using GeneratedBrussels = ProviderFile;
INSTANTIATE_OWN_AND_REAL(GeneratedBrussels);

TEST_P(GeneratedBrussels, ServesADwellingAsAYearFromAFileDoes) {
  const test::Simulation generated("pv-battery-hydrogen");
  const test::Simulation from_file("pv-battery-hydrogen",
                                   {{"weather", path_of(WeatherLayout::plain)},
                                    {"load", test::dwelling_load_path(GetParam(), box)}});
  for (const double battery : {0, 7}) {
    const test::Named design{{"pv_kw", 5}, {"battery_kwh", battery}};
    EXPECT_NEAR(generated.run(design)["ssr"], from_file.run(design)["ssr"], 0.025);
    EXPECT_NEAR(generated.run(design)["lcoe"] / from_file.run(design)["lcoe"], 1, 0.025);
  }
}

}  // namespace
}  // namespace ballast::models
