// where, default, path, and values over time.

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "ballast/adapters/outputs/readers.h"
#include "reading.h"

namespace ballast::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kLong =
    "REGION,GAS,YEAR,VALUE\nR,CO2,2020,1\nR,NOX,2020,10\nR,CO2,2030,2\nR,CO2,2050,4\n";

evaluate::Series series_in(std::string_view bytes, const std::string& attributes) {
  evaluate::Document document("out", bytes);
  return *adapters::series_reader(study::parse_xml("<series " + attributes + "/>", "study.xml"))(
              document)
              .series;
}

TEST(LongTables, WherePicksRows) {
  EXPECT_EQ(read(kLong, "column='VALUE' where='GAS=CO2, YEAR=2030'"), "2");
  EXPECT_EQ(read(kLong, "column='VALUE' where='GAS=CO2, YEAR>2020' reduce='sum'"), "6");
  EXPECT_THAT(read(kLong, "column='VALUE' where='GAS=CO2'"), HasSubstr("matches 3 times"));
  EXPECT_THAT(read(kLong, "column='VALUE' where='GAS=C02'"),
              HasSubstr(R"(out:1: no row has GAS=C02; did you mean "CO2"?)"));
  EXPECT_EQ(
      read("tech,2020,2030,2040\npv,1,2,4\n", "column='2025..2050' where='tech=pv' reduce='sum'"),
      "6");
}

TEST(LongTables, ANameThatOnlyLooksLikeTheWantedOneGetsAWarning) {
  EXPECT_THAT(reading_of("k,v\nwind,1\nWind,2\n", "column='v' where='k=wind'").warning,
              HasSubstr("wind|Wind"));
  EXPECT_THAT(reading_of(kLong, "column='VALUE' where='GAS=co2' default='0'").warning,
              HasSubstr("co2|CO2"));
  EXPECT_EQ(reading_of(kLong, "column='VALUE' where='GAS=NOX'").warning, "");
}

TEST(LongTables, WhereLeavesOutATotalUnlessItIsAskedFor) {
  const char* table = "name,kind,v\na,x,1\nb,x,2\nc,y,4\nTotal,,7\n";
  EXPECT_EQ(read(table, "column='v' where='kind!=y' reduce='sum'"), "3");
  EXPECT_EQ(read(table, "column='v' where='name=Total' reduce='sum'"), "7");
}

TEST(LongTables, ADefaultStandsForMissingRowsAndColumnsButNotForBadOnes) {
  EXPECT_EQ(read(kLong, "column='VALUE' where='GAS=SO2' default='0'"), "0");
  EXPECT_EQ(read("REGION,GAS,YEAR,VALUE\n", "column='VALUE' where='GAS=CO2' default='3'"), "3");
  EXPECT_EQ(read(",gas\n0,1\n", "column='wind' reduce='sum' default='0'"), "0");
  EXPECT_THAT(read(kLong, "column='VALUE' where='GSA=CO2' default='0'"),
              HasSubstr(R"(did you mean "GAS"?)"));
  EXPECT_THAT(read("k,v\na,NaN\n", "column='v' where='k=a' default='0'"),
              HasSubstr("needs a number"));
}

TEST(OverTime, UnevenStepsFollowTheTrapezoidRule) {
  // y = 2t, so the integral to 10 is 100.
  const char* ramp = "time,y\n0,0\n0.1,0.2\n0.2,0.4\n10,20\n";
  EXPECT_NEAR(reading_of(ramp, "column='y' over='time' reduce='integral'").value, 100, 1e-12);
  EXPECT_NEAR(reading_of(ramp, "column='y' over='time' reduce='mean'").value, 10, 1e-12);
  EXPECT_EQ(read("time,y\n0,1\n1,1\n1,5\n4,5\n", "column='y' over='time' reduce='integral'"), "16");
  EXPECT_EQ(read(kLong, "column='VALUE' where='GAS=CO2' over='YEAR' reduce='integral'"), "75");
  EXPECT_THAT(read(ramp, "column='y' reduce='integral'"), HasSubstr("over="));
}

TEST(OverTime, UnitsAndDatesGiveEnergy) {
  const std::string energy = "column='P' over='time' reduce='integral' ";
  EXPECT_DOUBLE_EQ(reading_of("time (s),P (W)\n0,500\n7200,1500\n", energy + "unit='kWh'").value,
                   2);
  EXPECT_EQ(read("time,P\n2024-02-28 23:00,1\n2024-03-01T02:00+01:00,1\n", energy), "26");
  EXPECT_THAT(read("time (s),P (W)\n0,500\n7200,1500\n", energy + "unit='kg'"),
              HasSubstr("cannot be converted"));
}

TEST(OverTime, RowsOfSeveralSeriesAreRefusedUnlessSummed) {
  const char* mixed = "t,k,v\n1,a,1\n1,b,2\n2,a,3\n2,b,4\n";
  EXPECT_THAT(read(mixed, "column='v' over='t' reduce='mean'"), HasSubstr("not one series"));
  EXPECT_THAT(series_in(mixed, "column='v' over='t' reduce='sum'").values, ElementsAre(3, 7));
  EXPECT_THAT(series_in(mixed, "column='v' over='t' where='k=b'").values, ElementsAre(2, 4));
  EXPECT_THAT(*series_in(mixed, "column='v'").at, ElementsAre(1, 2, 3, 4));
}

TEST(PathOutputs, EachSyntaxIsToldByItsText) {
  EXPECT_EQ(read(R"({"a": {"b": [1, 2.5]}})", "path='/a/b' reduce='sum'"), "3.5");
  EXPECT_EQ(read("x: &v 7\na:\n  b: *v\n", "path='/a/b'"), "7");
  EXPECT_EQ(read("[a]\nb = 1_000\n", "path='/a/b'"), "1000");
  EXPECT_EQ(read("[a]\nname = no quotes\nb = 2\n", "path='/a/b'"), "2");
  EXPECT_EQ(read("&A B=1.5D+01, OK=T /\n", "path='/a/*' reduce='sum'"), "16");
  EXPECT_EQ(read("a: 1\n", "path='/b' default='0'"), "0");
  EXPECT_THAT(read("a: .nan\n", "path='/a' default='0'"), HasSubstr("not a number"));
  EXPECT_THAT(read("cost: 1\n", "path='/cots'"), HasSubstr(R"(did you mean "cost"?)"));
}

RC_GTEST_PROP(StoredSeries, ComeBackExactly,
              (const std::vector<double>& any, bool has_few_digits)) {
  evaluate::Series series{.values = any};
  std::vector<double> at;
  for (double& value : series.values) {
    if (has_few_digits) value = std::round(std::fmod(value, 1e9)) / 1000;
    at.push_back(static_cast<double>(at.size()) / 4);
  }
  series.at = std::make_shared<const std::vector<double>>(at);
  const evaluate::Series back = evaluate::unpack_series(evaluate::pack_series(series));
  RC_ASSERT(back.values == series.values);
  RC_ASSERT(*back.at == at);
}

}  // namespace
}  // namespace ballast::test
