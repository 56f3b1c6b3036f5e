// What is found of a workbook before LibreOffice is needed.

#include <fmt/format.h>

#include "support/models/formula_book.h"
#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

class WorkbookStudy : public ToyStudy {
 protected:
  void SetUp() override {
    write("book.xlsx", zipped(formula_book({{"Tariff (EUR/kWh)", "0.25"},
                                            {"Demand", "4000"},
                                            {"Version", "3"},
                                            {"Yearly bill (EUR)", "=B1*B2;1000"}})));
  }
};

TEST_F(WorkbookStudy, InitListsTheLabelledConstantsThatFormulasUse) {
  const std::string listing = expect(0, "init book.xlsx --uncertain tariff").out;
  EXPECT_THAT(listing, ::testing::ContainsRegex("tariff = 0.25 +EUR/kWh +Model!B1"));
  EXPECT_THAT(listing, HasSubstr("demand = 4000"));
  EXPECT_THAT(listing, Not(HasSubstr("ersion")));
  EXPECT_THAT(read("study.xml"), HasSubstr(R"(<set cell="Model!B1" value="{{tariff}}"/>)"));
  EXPECT_THAT(read("study.xml"),
              HasSubstr(R"(<output name="yearly_bill" cell="Model!B4" unit="EUR"/>)"));
}

TEST_F(WorkbookStudy, MistakesAreNamedBeforeAnyRun) {
  write("book.ods", zipped({{"content.xml", ""}}));
  write("book.csv", "a,b\n");
  const std::vector<std::array<std::string, 3>> cases{
      {R"(file="book.xlsx")", R"(<set cell="B4" value="1"/>)", "holds the formula =B1*B2"},
      {R"(file="book.xlsx")", R"(<output name="z" cell="Modle!B4"/>)", R"(did you mean "Model"?)"},
      {R"(file="book.xlsx")", R"(<output name="z" cell="B9"/>)", "B9 is empty"},
      {R"(file="book.xlsx")", R"(<output name="z" cell="B1:B2"/>)", "add reduce="},
      {R"(file="book.xlsx" program="absent")", "", R"(cannot find the program "absent")"},
      {R"(file="book.csv")", "", "save it as .xlsx"},
      {R"(file="book.ods")", "", "xlsx"}};
  for (const auto& [attributes, parts, message] : cases) {
    write("study.xml", fmt::format(R"(<study><model type="workbook" {}>{}
                                      <output name="y" cell="B4"/></model></study>)",
                                   attributes, parts));
    EXPECT_THAT(expect(2, "eval").err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace ballast::test
