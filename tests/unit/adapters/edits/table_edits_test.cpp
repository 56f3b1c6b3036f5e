#include <gmock/gmock.h>

#include "ballast/text/encoding.h"
#include "editing.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

constexpr const char* kPlants =
    "name,carrier,year,cost\nNorth,wind,2025,1400\n\"South, "
    "old\",gas,2030,200.5\nEast,wind,2035,\n";

TEST(TableEdits, ConditionsPickRows) {
  const auto costs = [](const std::string& where) {
    const std::string copy =
        edited("t.csv", kPlants, "<set column='cost' where=\"" + where + "\" value='7'/>");
    std::string rows;
    for (const std::string_view line : text::lines(copy)) rows += line.ends_with(",7") ? 'x' : '-';
    return rows;
  };
  EXPECT_EQ(costs("carrier=wind"), "-x-x");
  EXPECT_EQ(costs("carrier=wind, year>=2030"), "---x");
  EXPECT_EQ(costs("carrier != wind"), "--x-");
  EXPECT_EQ(costs("year=2025.0|2030"), "-xx-");
  EXPECT_EQ(costs("name='South, old'"), "--x-");
  EXPECT_EQ(costs("name=*th*"), "-xx-");
  EXPECT_EQ(costs("cost&lt;1000"), "--x-");
  EXPECT_EQ(edited("t.csv", "time,v\n2030-01-31 23:00,1\n2030-02-01 00:00,1\n",
                   "<shift column='v' where='time&lt;=2030-01-31' by='1'/>"),
            "time,v\n2030-01-31 23:00,2\n2030-02-01 00:00,1\n");
}

TEST(TableEdits, EditsOfOneCellApplyInOrderAndLeaveEmptyCellsAlone) {
  EXPECT_EQ(
      edited(
          "t.csv", kPlants,
          "<scale column='cost' by='1.1'/><shift column='cost' where='name=North' by='{{four}}'/>"),
      "name,carrier,year,cost\nNorth,wind,2025,1544\n\"South, "
      "old\",gas,2030,220.55\nEast,wind,2035,\n");
  EXPECT_EQ(edited("t.csv", "a,b\nx,inf\ny,NaN\nz,2\n", "<scale column='b' by='2'/>"),
            "a,b\nx,inf\ny,NaN\nz,4\n");
}

TEST(TableEdits, SeveralColumnsLeaveKeysAndYearHeadingsAlone) {
  const char* wide = "tech,2020,2030,2040\npv,8,6,4\ngas,1,1,1\n";
  EXPECT_EQ(edited("t.csv", wide, "<scale column='2025..2050' where='tech=pv' by='2'/>"),
            "tech,2020,2030,2040\npv,8,12,8\ngas,1,1,1\n");
  EXPECT_EQ(edited("t.csv", wide, "<scale column='2025..2050' by='2'/>"),
            "tech,2020,2030,2040\npv,8,12,8\ngas,1,2,2\n");
  EXPECT_EQ(edited("t.csv", wide, "<scale column='*' by='2'/>"),
            "tech,2020,2030,2040\npv,16,12,8\ngas,2,2,2\n");
  EXPECT_EQ(edited("t.csv", ",a,b\n0,1,2\n1,3,4\n", "<scale column='*' by='2'/>"),
            ",a,b\n0,2,4\n1,6,8\n");
  EXPECT_EQ(edited("t.csv", "hour,a,b\n1,1,2\n2,3,4\n", "<scale column='*' by='2'/>"),
            "hour,a,b\n1,2,4\n2,6,8\n");
  EXPECT_EQ(edited("t.txt", "1 2\n3 4\n", "<scale column='#2' by='2'/>"), "1 4\n3 8\n");
}

TEST(TableEdits, AFileKeepsItsOwnManner) {
  const char* halve = "<scale column='cost' by='0.5'/>";
  EXPECT_EQ(edited("t.csv", "sep=;\r\nname;cost (EUR)\r\na; 1,5 \r\nb;3\r\n", halve),
            "sep=;\r\nname;cost (EUR)\r\na; 0,75 \r\nb;1,5\r\n");
  EXPECT_EQ(edited("t.csv", "name,cost\na,\"1,5\"\nb,3\n", halve),
            "name,cost\na,\"0,75\"\nb,\"1,5\"\n");
  EXPECT_EQ(edited("t.csv", "name,cost\na,\"$1,200.50\"\nb,8.0\n", halve),
            "name,cost\na,\"$600.25\"\nb,4.0\n");
  EXPECT_EQ(edited("t.txt", "time cost\n2030-01-01 00:00 3\n2030-01-01 01:00 5\n", halve),
            "time cost\n2030-01-01 00:00 1.5\n2030-01-01 01:00 2.5\n");
  const text::Encoding utf16{text::Charset::utf16le, true};
  EXPECT_EQ(edited("t.csv", text::encode("näme\tcost\nä\t3\n", utf16), halve),
            text::encode("näme\tcost\nä\t1.5\n", utf16));
  EXPECT_EQ(edited("t.csv", "name,kind,v\na,old,1\n", "<set column='kind' value='{{word}}'/>"),
            "name,kind,v\na,\"a, \"\"b\"\" <&'\\\",1\n");
}

TEST(TableEdits, WhatPicksNothingNamesThePlaceAndTheNearest) {
  EXPECT_EQ(
      edited("t.csv", kPlants, "<scale column='cots' by='2'/>"),
      R"(study.xml:1: <scale column="cots">: t.csv:1: no column named "cots"; did you mean "cost"?)");
  EXPECT_THAT(edited("t.csv", kPlants, "<scale column='cost' where='carrier=wnid' by='2'/>"),
              HasSubstr(R"(t.csv:1: no row has carrier=wnid; did you mean "wind"?)"));
  EXPECT_THAT(
      edited("t.csv", kPlants, "<scale column='cost' where='carrier=gas, year=2025' by='2'/>"),
      HasSubstr("no row with carrier=gas has year=2025; choose from: 2030"));
  EXPECT_THAT(edited("t.csv", kPlants, "<scale column='cost' where='name=East' by='2'/>"),
              HasSubstr("t.csv:4: every value that it picks is empty"));
  EXPECT_THAT(edited("t.csv", kPlants, "<scale column='carrier' by='2'/>"),
              HasSubstr(R"(t.csv:2: "wind" is not a number)"));
  EXPECT_THAT(edited("t.csv", "a,b\nx,1,5\n", "<scale column='b' by='2'/>"),
              HasSubstr("t.csv:2: this row has 3 cells"));
}

TEST(TableEdits, AHeaderWithANumberInItStillOffersTheNearestName) {
  const char* table = "hour,load,450\n1,1.5,\n2,3,\n";
  EXPECT_EQ(edited("a.csv", table, "<scale column='load' by='2'/>"),
            "hour,load,450\n1,3.0,\n2,6,\n");
  EXPECT_THAT(edited("a.csv", table, "<scale column='loads' by='2'/>"),
              HasSubstr("did you mean \"load\"?"));
}

TEST(TableEdits, AVariableOutsideBracesIsRefused) {
  EXPECT_THAT(edited("t.csv", kPlants, "<scale column='cost' by='x'/>"),
              HasSubstr(R"(by="{{x}}")"));
  EXPECT_THAT(edited("t.csv", kPlants, "<set column='cost' value='x'/>"),
              HasSubstr(R"(value="{{x}}")"));
  EXPECT_THAT(edited("t.csv", kPlants, "<set column='cost' value='2*{{x}}'/>"),
              HasSubstr("inside the braces"));
}

}  // namespace
}  // namespace ballast::test
