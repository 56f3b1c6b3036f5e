// The units and the clocks of weather and load files.

#include "support/data/stand_in_weather.h"
#include "support/zip.h"
#include "weather_file.h"

namespace ballast::models {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class HourlyFile : public WeatherFile {
 protected:
  /// The mean of a load in quarters of an hour, whose rows end in `cells`.
  double mean_load(const std::string& top, const std::string& cells) {
    return mean_of(
        read_load(top + '\n' +
                  rows_of([&](const Step& s) { return s.iso() + ',' + cells; }, 2019, 8760, 15))
            .power_kw);
  }

  /// A year whose rows are `late` hours behind the site's clock, on which the sun peaks at 13:23.
  static std::string rows_late_by(long late) {
    return rows_of([=](const Step& s) { return s.iso() + s.later(60 * late).values(); });
  }

  static std::size_t sunniest_hour(const Weather& weather) {
    std::array<double, kHoursPerDay> sums{};
    for (std::size_t hour = 0; hour < kHoursPerYear; ++hour)
      sums[hour % kHoursPerDay] += weather.irradiance[hour];
    return std::ranges::max_element(sums) - sums.begin();
  }
};

TEST_F(HourlyFile, ALoadsUnitIsConvertedWhereverItIsStated) {
  EXPECT_DOUBLE_EQ(mean_load("time,usage,units", "0.125,kWh"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("Unit: kWh\ntime,value", "0.125"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("Consumption in Wh of a house with 5 kW of PV\ntime,value", "125"),
                   0.5);
  EXPECT_DOUBLE_EQ(mean_load("time,Load (K Wh)", "0.125"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("Usage in kilowatt hours\ntime,value", "0.125"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("time,load (MJ)", "0.45"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("time,Total kWh used", "0.125"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("time,load\n,kWh/15min", "0.125"), 0.5);
  EXPECT_DOUBLE_EQ(mean_load("time,Electricity:Facility [J](Hourly)", "450000"), 0.5);
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(HourlyFile, AUnitThatCannotBeConvertedIsRefused) {
  const auto refusal = [&](const std::string& top, const std::string& cells) {
    return test::error_of([&] { mean_load(top, cells); });
  };
  for (const char* unit : {"kVA", "m3", "%", "p.u."})
    EXPECT_THAT(refusal(fmt::format("time,load ({})", unit), "1"),
                HasSubstr("load.csv:1: the unit"))
        << unit;
  EXPECT_THAT(refusal("time,usage,unit", "1,litres"), HasSubstr("load.csv:2: the unit \"litres\""));
  EXPECT_THAT(refusal("Values in kW or kWh\ntime,value", "1"), HasSubstr("several units"));
}

TEST_F(HourlyFile, ACumulativeMeterIsDifferenced) {
  const auto meter = [](const std::string& heading, double reset_at) {
    return "time," + heading + '\n' + rows_of([=](const Step& s) {
             return fmt::format(
                 "{},{}", s.iso(),
                 std::fmod(900 + 0.5 * std::round(24 * (s.serial - 43466)), reset_at));
           });
  };
  EXPECT_THAT(read_load(meter("Meter (kWh)", 1e6)).power_kw, testing::Each(0.5));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("cumulative meter")));
  EXPECT_THAT(test::error_of([&] { read_load(meter("Meter", 1e6)); }),
              HasSubstr("name their unit"));
  EXPECT_THAT(test::error_of([&] { read_load(meter("Meter (kWh)", 3000)); }),
              HasSubstr("load.csv:4202: the meter falls"));
}

TEST_F(HourlyFile, IrradianceAndTemperatureAreConverted) {
  EXPECT_TRUE(is_the_year(read("time,ghi (J/cm2),temperature [°F]\n" + rows_of([](const Step& s) {
                                 return fmt::format("{},{},{}", s.iso(), 0.36 * s.sun(),
                                                    32 + 1.8 * s.air());
                               }))));
  EXPECT_TRUE(is_the_year(
      read("# ghi in J/m², temperature in K\ntime,ghi,temperature\n" + rows_of([](const Step& s) {
             return fmt::format("{},{},{}", s.iso(), 3600 * s.sun(), 273.15 + s.air());
           }))));
}

TEST_F(HourlyFile, ATimeOfDayGoesWithTheDateUnderAnyHeading) {
  for (const char* header :
       {"DATE,START TIME,END TIME,load", "Datum,von,bis,load", "Päivä,Klo,Asti,load"}) {
    const Demand load = read_load(std::string(header) + '\n' + rows_of([](const Step& s) {
                                    return fmt::format("2019-{:02}-{:02},{:02}:00,{:02}:59,{}",
                                                       s.month, s.day, s.hour, s.hour, s.hour);
                                  }));
    EXPECT_EQ(load.power_kw.at(31), 7) << header;
  }
}

TEST_F(HourlyFile, AWorkbookReadsAsItsCsvDoes) {
  const std::string csv = "Latitude: 50\n" + (kPlainHeader + rows_of(plain_row));
  EXPECT_TRUE(is_the_year(read(
      test::workbook_of({{"About", test::sheet_of("A site\n")}, {"Hours", test::sheet_of(csv)}}))));
}

TEST_F(HourlyFile, AnyZoneThatTheFileGivesIsUsed) {
  const auto zone_of = [&](const std::string& top, long late) {
    return read(top + rows_late_by(late)).utc_offset_h;
  };
  const std::string header = kPlainHeader;
  EXPECT_EQ(zone_of("Longitude: 62\nTime zone: UTC+5:30\n" + header, 0), 5.5);
  EXPECT_EQ(zone_of("Longitude: -4\nTimezone: CET\n" + header, 0), 1);
  EXPECT_EQ(zone_of("Longitude: -4\ntime (UTC+1),ghi,temperature\n", 0), 1);
  EXPECT_EQ(zone_of("latitude,longitude,utc_offset_seconds\n49,-4,3600\n" + header, 0), 1);
  // Summer time is two hours ahead, and standard time one.
  EXPECT_TRUE(is_the_year(read("time,local_time,ghi,temperature\n" + rows_of([](const Step& s) {
                                 return s.iso() + ',' +
                                        s.later(s.month > 3 && s.month < 11 ? 120 : 60).iso() +
                                        s.values();
                               })),
                          1, 1));
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(HourlyFile, TheSunIsCheckedAgainstSolarNoon) {
  const std::string west =
      std::string("Latitude: 40\nLongitude: -125\nTime zone: -7\n") + kPlainHeader;
  EXPECT_TRUE(is_the_year(read(west + rows_late_by(0))));
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(sunniest_hour(read(west + rows_late_by(-7))), 17);
  EXPECT_THAT(warnings.at(0), HasSubstr("shows that its rows are in UTC"));
  read(west + rows_late_by(-2));
  EXPECT_THAT(warnings.at(1), HasSubstr("but solar noon at longitude -125 and UTC-7 is at 13:20"));
  EXPECT_THAT(
      refusal(std::string("Longitude: 125\nTime zone: -7\n") + kPlainHeader + rows_late_by(0)),
      HasSubstr("the sign of the longitude"));
  read(kPlainHeader + rows_late_by(9));
  EXPECT_THAT(warnings.at(2), HasSubstr("not in the site's local time"));
}

using PvgisEpw = test::OwnAndReal<HourlyFile>;
INSTANTIATE_OWN_AND_REAL(PvgisEpw);

TEST_P(PvgisEpw, HasItsSunAtNoonInEveryZone) {
  // Their rows are near the site's clock, not in UTC. Only the newer file states an offset.
  std::filesystem::path newer, older;
  if (is_real()) {
    newer = data("../faults/reading/pvgis-epw-shifted-twice/brisbane-pvgis.epw");
    older = newer.parent_path() / "denver-pvgis.epw";
  } else {
    const std::string offset = ",Irradiance Time Offset (h):-1.0";
    newer = box.write("stand-in-east.epw",
                      test::stand_in_pvgis_epw({-31, 148, 10}, 0.5, offset, "\r\n").text);
    older = box.write("stand-in-west.epw", test::stand_in_pvgis_epw({36, -107, -7}, 1.1, "").text);
  }
  for (const std::filesystem::path& file : {newer, older})
    EXPECT_THAT(sunniest_hour(read_weather(file, warn)), testing::AnyOf(11, 12)) << file;
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(HourlyFile, AFaultInTheWindSpoilsOnlyTheWind) {
  const auto with_wind = [](const char* on_first_day) {
    return "time,ghi,temperature,wind\n" + rows_of([=](const Step& s) {
             return plain_row(s) + (s.month + s.day == 2 ? on_first_day : ",4");
           });
  };
  EXPECT_EQ(read(with_wind(",-0.1")).wind_speed.at(0), 0);
  EXPECT_THAT(warnings, IsEmpty());
  const Weather weather = read(with_wind(",-30"));
  EXPECT_TRUE(is_the_year(weather));
  EXPECT_THAT(weather.wind_speed, IsEmpty());
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("w.csv:2: wind speed of -30")));
}

}  // namespace
}  // namespace ballast::models
