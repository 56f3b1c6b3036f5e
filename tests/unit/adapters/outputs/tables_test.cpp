// Tables as people save them.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "reading.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

constexpr const char* kSum = "column='Power' reduce='sum'";

TEST(Tables, AUnitInAHeadingNeitherSplitsNorHidesTheColumn) {
  EXPECT_EQ(read("Power (kW),demand (kWh)\n100,4000\n200,5500\n", kSum), "300");
  EXPECT_EQ(read("hour Power [kW] Cost\n1 100 7\n2 200 8\n", kSum), "300");
  EXPECT_THAT(read("Power of pump,demand\n100,4000\n200,5500\n", kSum),
              HasSubstr(R"(did you mean "Power of pump"?)"));
}

TEST(Tables, AStatedUnitIsConvertedToTheOutputs) {
  const std::string in_kw = std::string(kSum) + " unit='kW'";
  EXPECT_EQ(read("t,Power (W)\n1,1500\n2,500\n", in_kw), "2");
  EXPECT_EQ(read("t,Power\nh,MW\n1,1.5\n2,0.5\n", in_kw), "2000");
  EXPECT_EQ(read("t,Power,unit\n1,1.5,MW\n2,500,kW\n", in_kw), "2000");
  EXPECT_THAT(read("t,Power,unit\n1,1.5,MW\n2,500,kW\n", kSum),
              HasSubstr("out:3: this row is in kW"));
}

TEST(Tables, AHeaderCanHaveSeveralLines) {
  EXPECT_EQ(
      read("TOA5,site\nTIME,Power\nTS,kW\n,Avg\n2024-01-01 00:00,10\n2024-01-01 01:00,20\n", kSum),
      "30");
  const char* grouped = ",PV,,Wind,\nhour,Power,Cost,Power,Cost\n1,10,1,30,2\n2,20,1,40,2\n";
  EXPECT_EQ(read(grouped, "column='Wind Power' reduce='sum'"), "70");
  EXPECT_THAT(read(grouped, kSum), HasSubstr("columns 2 and 4"));
}

TEST(Tables, ADateAndItsTimeBetweenBlanksAreOneCell) {
  EXPECT_EQ(read("time Power Cost\n2024-01-01 00:00 10 1\n2024-01-01 01:00 20 2\n", kSum), "30");
  EXPECT_EQ(read("date time Power\n1/1/2024 0:00 10\n1/1/2024 1:00 20\n", kSum), "30");
  EXPECT_EQ(read("time Power\n1/1/2024 11:00 AM 10\n1/1/2024 1:00 PM 20\n", kSum), "30");
}

TEST(Tables, ABadCellInTheFirstRowsIsNoPartOfTheHeader) {
  for (const char* cell : {"<5", "about 12", "n/a", "-", "12 kW", "failed"}) {
    EXPECT_THAT(read(fmt::format("Power\n{}\n10\n20\n", cell), kSum), HasSubstr("out:2")) << cell;
    EXPECT_THAT(read(fmt::format("month,Power\nJan,{}\nFeb,10\nMar,20\n", cell), kSum),
                HasSubstr("out:2"))
        << cell;
  }
}

TEST(Tables, AFirstRowThatLacksItsNumberIsARow) {
  EXPECT_THAT(read("Power,site\n,north\n10,south\n", kSum), HasSubstr("out:2"));
}

TEST(Tables, ASummaryRowIsLeftOutWhereItsLabelAndItsNumbersShowIt) {
  const std::string months = "month,Power\nJan,10\nFeb,20\nMar,30\n";
  EXPECT_EQ(read(months, kSum), "60");
  for (const char* rows :
       {"Total,60", "Annual,60", "Average,20", ",60", "Yhteensä,60", "Sum,60\nMean,20\nMax,30"})
    EXPECT_EQ(read(months + rows, kSum), "60") << rows;
  EXPECT_EQ(read("site,Power\nTotal,60\na,10\nb,20\nc,30\n", kSum), "60");
  EXPECT_EQ(read(months + "Total,60", "column='Power' row='Total'"), "60");
}

TEST(Tables, ARowThatMayBeASummaryIsRefusedUntilTheStudySays) {
  for (const char* table : {"site,Power\na,10\nb,20\nc,35\nNorway,65\n", "Power\n10\n20\n35\n65\n",
                            "Cost,Power\n1,10\n2,20\n4,35\n7,65\n"}) {
    EXPECT_THAT(read(table, kSum), HasSubstr("out:5: ")) << table;
    EXPECT_EQ(read(table, std::string(kSum) + " summary='skip'"), "65");
    EXPECT_EQ(read(table, std::string(kSum) + " summary='keep'"), "130");
  }
  EXPECT_THAT(read("month,Power\nJan,10\nFeb,20\nMar,30\nYear (GWh),0.06\n", kSum),
              HasSubstr("out:5"));
  EXPECT_EQ(read("hour,Power\n1,10\n2,20\n3,35\n4,65\n", kSum), "130");
  EXPECT_THAT(
      reading_of("m,Power\nJan,1\nFeb,2\nTotal,3\n", "column='Power' reduce='last'").warning,
      HasSubstr("last row looks like a total"));
}

TEST(Tables, AHeaderIsFoundFarDownALog) {
  std::string log;
  for (int i = 0; i < 500; ++i) log += fmt::format("iteration {}\n", i);
  EXPECT_EQ(read(log + "Solving the Power flow\nhour,Power\n1,10\n2,20\n", kSum), "30");
}

TEST(Workbooks, TheSheetIsFoundByItsHeadingsOrItsName) {
  const std::string hours = sheet_of("hour,Power\n1,1.234\n2,2\n");
  EXPECT_EQ(read(workbook_of({{"Notes", sheet_of("Read me\n")}, {"Hours", hours}}), kSum), "3.234");
  const std::string two = workbook_of({{"Dry", hours}, {"Wet", sheet_of("hour,Power\n1,7\n")}});
  EXPECT_THAT(read(two, kSum), HasSubstr("any of the sheets Dry, Wet"));
  EXPECT_EQ(read(two, std::string(kSum) + " sheet='Wet'"), "7");
  EXPECT_THAT(read(two, std::string(kSum) + " sheet='Wat'"), HasSubstr(R"(did you mean "Wet"?)"));
  EXPECT_THAT(read(two.substr(0, two.size() / 2), kSum), HasSubstr("truncated or damaged"));
}

TEST(Workbooks, CellsKeepTheirRowsColumnsAndKinds) {
  const auto book = [](const std::string& last) {
    return workbook_of(
        {{"A",
          "<row r='3'><c r='A3' t='inlineStr'><is><t>when</t></is></c><c r='C3' "
          "t='s'><v>0</v></c></row>"
          "<row r='4'><c r='A4' s='1'><v>43466.5</v></c><c r='C4'><f>1+1</f><v>2</v></c></row>"
          "<row r='6'><c r='A6' s='1'><v>43467</v></c>" +
              last + "</row>"}});
  };
  EXPECT_EQ(read(book("<c r='C6'><v>1E-3</v></c>"), "column='price' reduce='sum'"), "2.001");
  EXPECT_EQ(read(book(""), "column='price' row='2019-01-01 12:00:00'"), "2");
  EXPECT_THAT(
      read(book("<c r='C6'><f>A1</f></c>"), "column='price' reduce='sum'"),
      HasSubstr("out:6: column \"price (EUR)\" needs a number, but holds \"#NOT-CALCULATED!\""));
  EXPECT_THAT(read(book("<c r='C6' t='e'><v>#DIV/0!</v></c>"), "column='price' reduce='sum'"),
              HasSubstr("#DIV/0!"));
}

}  // namespace
}  // namespace ballast::test
