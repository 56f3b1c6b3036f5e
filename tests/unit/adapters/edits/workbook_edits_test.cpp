#include <gmock/gmock.h>

#include "../outputs/reading.h"
#include "ballast/text/tables/archive.h"
#include "ballast/text/tables/workbook.h"
#include "editing.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

/// B1 is named "tariff". B3 and its copy C3 read the row above, B4 reads B3, and Out!A1 reads C3.
std::string finance_workbook() {
  return workbook_of(
      {{"In",
        "<row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' s='0'><v>0.25</v></c></row>"
        "<row r='2'><c r='B2'><v>10</v></c><c r='C2'><v>20</v></c></row>"
        "<row r='3'><c r='B3'><f t='shared' si='0' ref='B3:C3'>B2*2</f><v>20</v></c>"
        "<c r='C3'><f t='shared' si='0'/><v>40</v></c></row>"
        "<row r='4'><c r='B4'><f>B3*tariff</f><v>5</v></c></row>"},
       {"Out", "<row r='1'><c r='A1'><f>SUM(In!C3:C9)</f><v>40</v></c></row>"}},
      "<definedName name='tariff'>In!$B$1</definedName>");
}

std::string sheet_after(const std::string& edits, const std::string& sheet = "In") {
  std::string copy = edited("f.xlsx", finance_workbook(), edits);
  if (!text::is_workbook(copy)) return copy;
  return text::replace_all(text::sheet_as_csv(copy, "", sheet, {}), text::kNotCalculated, "?");
}

TEST(WorkbookEdits, OnlyFormulasThatDependOnAnEditLoseTheirValues) {
  EXPECT_EQ(sheet_after("<set cell='tariff' value='{{x}}'/>"),
            "price (EUR),2.5\n,10,20\n,20,40\n,?\n");
  EXPECT_EQ(sheet_after("<scale cell='In!C2' by='2'/>"), "price (EUR),0.25\n,10,40\n,20,?\n,5\n");
  EXPECT_EQ(sheet_after("<scale cell='In!C2' by='2'/>", "Out"), "?\n");
  EXPECT_EQ(sheet_after("<shift cell='in!$B$2:$D$2' by='1'/>"),
            "price (EUR),0.25\n,11,21\n,?,?\n,?\n");
  std::string warnings;
  const std::string copy =
      edited("f.xlsx", finance_workbook(), "<scale cell='In!C2' by='2'/>", "", &warnings);
  EXPECT_THAT(warnings, HasSubstr("feed 2 formulas, such as In!C3"));
  EXPECT_THAT(text::unzip(copy, "xl/workbook.xml", "").value_or(""), HasSubstr("fullCalcOnLoad"));
  EXPECT_EQ(text::unzip(copy, "xl/styles.xml", ""),
            text::unzip(finance_workbook(), "xl/styles.xml", ""));
}

TEST(WorkbookEdits, EmptyCellsAreMadeAndTextIsNeverAFormula) {
  EXPECT_EQ(sheet_after("<set cell='In!A2' value='{{word}}'/><set cell='In!A6' value='=1+1'/>"),
            "price (EUR),0.25\n\"a, \"\"b\"\" <&'\\\",10,20\n,20,40\n,5\n\n=1+1\n");
}

TEST(WorkbookEdits, ASheetIsATableToo) {
  const std::string copy =
      edited("t.xlsx", workbook_of({{"Plants", sheet_of("kind,cost\nwind,3\ngas,4\n")}}),
             "<scale column='cost' where='kind=gas' by='2'/>");
  EXPECT_EQ(text::sheet_as_csv(copy, "", "", {}), "kind,cost\nwind,3\ngas,8\n");
}

TEST(WorkbookEdits, AFormulaOrAWrongNameIsRefusedWithTheNearest) {
  EXPECT_EQ(
      sheet_after("<set cell='In!B4' value='1'/>"),
      "study.xml:1: <set cell=\"In!B4\">: f.xlsx: In!B4 holds the formula =B3*tariff, which an "
      "edit would destroy, so pick another cell; it reads In!B1 (tariff)");
  EXPECT_THAT(sheet_after("<set cell='tarif' value='1'/>"), HasSubstr(R"(did you mean "tariff"?)"));
  EXPECT_THAT(sheet_after("<set cell='Inn!B1' value='1'/>"), HasSubstr(R"(did you mean "In"?)"));
  EXPECT_THAT(sheet_after("<set cell='B1' value='1'/>"), HasSubstr("say which sheet"));
  EXPECT_THAT(sheet_after("<scale cell='In!C1' by='2'/>"),
              HasSubstr("In!C1 is empty; the nearest numbers are in In!B1"));
}

TEST(WorkbookOutputs, CellsRangesAndNames) {
  EXPECT_EQ(read(finance_workbook(), "cell='Out!A1'"), "40");
  EXPECT_EQ(read(finance_workbook(), "cell='tariff'"), "0.25");
  EXPECT_EQ(read(finance_workbook(), "cell='In!B2:C3' reduce='sum'"), "90");
  EXPECT_EQ(read(finance_workbook(), "cell='In!Z9' default='-1'"), "-1");
  EXPECT_THAT(read(finance_workbook(), "cell='In!A1'"), HasSubstr("not a number"));
  EXPECT_THAT(
      read(edited("f.xlsx", finance_workbook(), "<set cell='tariff' value='1'/>"), "cell='In!B4'"),
      HasSubstr("saved without its value"));
}

}  // namespace
}  // namespace ballast::test
