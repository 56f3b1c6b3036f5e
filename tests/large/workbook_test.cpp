// <model type="workbook">, in a real LibreOffice.

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "support/models/formula_book.h"
#include "support/models/model_faults.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

TEST_P(ModelFaults, AKilledStudyResumesAndLeavesNothing) { expect_resume_after_kill(); }
TEST_P(ModelFaults, AHangCostsOneRun) { expect_hang_to_cost_one_run(); }
TEST_P(ModelFaults, AFloodOfOutputDoesNoHarm) { expect_flood_to_do_no_harm(); }
TEST_P(ModelFaults, AFullDiskFailsNoRun) { expect_full_disk_to_fail_no_run(); }

INSTANTIATE_TEST_SUITE_P(, ModelFaults, ::testing::Values("workbook"),
                         [](const auto& type) { return type.param; });

class Recalculation : public ToyStudy {
 protected:
  void SetUp() override {
    if (shell("command -v soffice").status != 0)
      GTEST_SKIP() << "LibreOffice is absent; ./dev test --all installs it";
    script("office", R"(echo >> "${0%/*}/starts"; exec soffice "$@")");
  }

  /// B1 is set to x, and y is B3.
  void write_study(std::string_view parts = "", std::string_view variables = "") const {
    write("study.xml", fmt::format(R"(<study>
      <model type="workbook" file="book.xlsx" program="./office"><ignore path="starts"/>
        <set cell="B1" value="{{{{x}}}}"/><output name="y" cell="B3"/>{}</model>
      <variables><design name="x" min="0" max="8" value="4"/>{}</variables></study>)",
                                   parts, variables));
  }

  CsvRows runs_at(const std::string& points) const {
    write("points.csv", points);
    return parse_csv(expect(0, "eval --points points.csv --jobs 1").out);
  }
};

TEST_F(Recalculation, OneOfficeServesEveryRunAndAnErrorFailsOnlyItsOwn) {
  // B4 is out of date in the file, and no run sets a cell that it reads.
  const std::string book = zipped(formula_book(
      {{"x", "1"}, {"share", "=1/B1;1"}, {"y", "=B2+B4;1"}, {"fixed", "=B5*2;999"}, {"base", "5"}},
      "<calcPr calcMode='manual'/>"));
  write("book.xlsx", book);
  write_study();
  const CsvRows runs = runs_at("x\n3\n0\n4\n");
  EXPECT_EQ(std::stod(runs.at(0).at("y")), 1.0 / 3 + 10);
  EXPECT_THAT(runs.at(1).at("reason"), HasSubstr("Model!B3 is #DIV/0!, which starts at Model!B2"));
  EXPECT_EQ(runs.at(2).at("y"), "10.25");
  EXPECT_EQ(starts(), 1);
  EXPECT_EQ(read("book.xlsx"), book);
  EXPECT_EQ(shell("ls -A").out, ".ballast\nbook.xlsx\noffice\npoints.csv\nstarts\nstudy.xml\n");
  runs_at("x\n3\n0\n4\n");
  EXPECT_EQ(starts(), 1);
}

TEST_F(Recalculation, TextStaysTextAndRangesAreScaledAndRead) {
  write("book.xlsx", zipped(formula_book({{"x", "1"},
                                          {"word", "0"},
                                          {"y", "=B1+LEN(B2)"},
                                          {"a", "2"},
                                          {"b", "3"},
                                          {"both", "=B4*B5"},
                                          {"unused", "1"}})));
  write_study(R"(<set cell="B2" value="{{word}}"/><scale cell="B4:B5" by="{{x}}"/>
    <set cell="B7" value="1"/><output name="sum" cell="B4:B6" reduce="sum"/>
    <series name="all" cell="B4:B6"/>)",
              R"(<fixed name="word" value="=10+10"/>)");
  EXPECT_THAT(expect(0, "run").err, HasSubstr("no formula reads Model!B7"));
  EXPECT_EQ(expect(0, "eval").out, "y = 10\nsum = 116\n");
  EXPECT_EQ(csv("results/series.csv").at(2).at("mean"), "96");
}

TEST_F(Recalculation, ACircularFormulaDoesNotRememberTheRunBefore) {
  write("book.xlsx", zipped(formula_book({{"x", "1"}, {"interest", "=0.5*B3;0"}, {"y", "=B1+B2;0"}},
                                         "<calcPr iterate='1' iterateDelta='0.01'/>")));
  write_study();
  const std::string after_another = runs_at("x\n8\n1\n").at(1).at("y");
  EXPECT_NEAR(std::stod(after_another), 2, 0.05);
  const Ended alone = expect(0, "eval --no-cache --set x=1");
  EXPECT_EQ(alone.out, "y = " + after_another + "\n");
  EXPECT_THAT(alone.err, HasSubstr("until they change by less than 0.01"));
}

TEST_F(Recalculation, CheckWarnsOfMacrosAndOfValuesThatDifferFromTheSavedOnes) {
  auto files = formula_book({{"x", "2"}, {"twice", "=2*B1;4"}, {"y", "=B2+1;7"}});
  files["xl/vbaProject.bin"] = "a stand-in for macros";
  write("book.xlsx", zipped(files));
  write_study();
  const Ended ended = expect(0, "check");
  EXPECT_THAT(ended.err, HasSubstr("book.xlsx: it has macros, which are never run"));
  EXPECT_THAT(ended.err, HasSubstr("1 of its 2 formulas differ from what was saved, among them"));
  EXPECT_THAT(ended.err, HasSubstr("Model!B3 was saved as 7, and is now 5"));
}

TEST_F(Recalculation, TheDateAndRandomNumbersGetAWarningOnlyIfAResultMayFollowThem) {
  write_study();
  const auto warnings_with = [&](const std::string& factor) {
    write("book.xlsx", zipped(formula_book({{"x", "1"},
                                            {"printed on", "=TODAY()"},
                                            {"y", "=B1*B4"},
                                            {"factor", factor},
                                            {"spare", "=RAND()"}})));
    return expect(0, "eval").err;
  };
  EXPECT_THAT(warnings_with("=LEN(\"RAND()\")"), Not(HasSubstr("uses the date")));
  EXPECT_THAT(warnings_with("=YEAR(B2)"), HasSubstr("Model!B2 uses the date"));
  EXPECT_THAT(warnings_with("=1+RANDBETWEEN(1,6)"),
              HasSubstr("Model!B4 uses the date or a random"));
}

TEST_F(Recalculation, AnOfficeThatIsKilledFromOutsideFailsNoRun) {
  write(
      "book.xlsx",
      zipped(formula_book(
          {{"x", "1"}, {"n", "200"}, {"y", "=B1+0*SUM(MMULT(_xlfn.MUNIT(B2),_xlfn.MUNIT(B2)))"}})));
  write_study();
  write("points.csv", shell("echo x; seq 0 0.1 4").out);
  const pid_t study = start("eval --points points.csv --jobs 1");
  ASSERT_TRUE(eventually_caches(1));
  shell(R"(for file in $(grep -lsz "^HOME=$PWD/" /proc/[0-9]*/environ); do
    id=${file#/proc/}; grep -q soffice.bin "/proc/${id%/*}/comm" && kill -KILL "${id%/*}"; done)");
  const Ended ended = wait(study);
  EXPECT_THAT(ended.out, Not(HasSubstr("failed"))) << ended.err;
  EXPECT_EQ(starts(), 2);
}

TEST_F(Recalculation, TheStarterGivesTheAnnuityFormulasValue) {
  expect(0, "init workbook");
  double saved = -(100 * 900 + 50 * 300) - 50 * 300 / std::pow(1.05, 10);
  // With no escalation, each year saves the same.
  saved += (90'000 * 0.25 + 40'000 * 0.04 - 0.015 * 105'000) * (1 - std::pow(1.05, -20)) / 0.05;
  const Ended ended =
      expect(0, "eval --json --set price=0.25 --set escalation=0 --set capex_factor=1");
  EXPECT_NEAR(nlohmann::json::parse(ended.out)["npv"], saved, 1e-7);
}

}  // namespace
}  // namespace ballast::test
