// What a user is told where a number could be wrong.

#include <fmt/format.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/formula_study.h"
#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

constexpr const char* kUniform = R"(<uncertain name="u" distribution="uniform" min="0" max="1"/>)";

class SilentErrors : public ToyStudy {
 protected:
  /// The value of y, or the message.
  std::string evaluate(const std::string& formula, const std::string& variables) const {
    write_formula_study(*this, {{"y", formula}}, variables, "");
    const Ended ended = ballast("eval");
    return ended.status == 0 ? ended.out : ended.err;
  }
};

TEST_F(SilentErrors, FailIfWithoutAFileSearchesBothStreams) {
  for (const char* stream : {"1", "2"}) {
    set_up(fmt::format("echo y = 1 > out.txt; printf 'did \\033[31mnot\\033[0m converge' >&{}",
                       stream));
    add_to_model(R"(<fail-if regex="did not converge"/>)");
    EXPECT_THAT(expect(3, "eval").err, HasSubstr("<fail-if> matches"));
  }
}

TEST_F(SilentErrors, TextIsNoNumberInAnExpression) {
  write("c.csv", "name,eur\nA,€300\nB,€345\n");
  EXPECT_THAT(evaluate("2 * eur", R"(<design name="c" catalogue="c.csv"/>)"),
              HasSubstr(R"(needs a number for eur, but that is "€300" at c.csv:2)"));
  EXPECT_THAT(evaluate("1 + v", R"(<fixed name="v" value="5%"/>)"),
              HasSubstr(R"("5%" at study.xml:3)"));
  EXPECT_THAT(
      evaluate("w",
               R"(<design name="v" choices="10, 20, none"/><derived name="w" expr="v == 20"/>)"),
      HasSubstr(R"(that is "none")"));
  const std::string metals = R"(<design name="v" choices="steel, copper" value="copper"/>)";
  EXPECT_THAT(evaluate("2 * v == 2", metals), HasSubstr(R"(that is "steel")"));
  EXPECT_EQ(evaluate("v == 1 ? 7 : 3", metals), "y = 7\n");
}

TEST_F(SilentErrors, EveryTableOfAUsersCanBeAWorkbookWithUnitsAndATotal) {
  write("t.xlsx",
        workbook_of({{"Notes", sheet_of("Prices of 2024\n")},
                     {"Pumps", sheet_of("name,p (W)\nA,1000\nB,2000\nC,6000\nTotal,9000\n")}}));
  EXPECT_EQ(
      evaluate("p",
               R"(<uncertain name="p" unit="kW" distribution="data" file="t.xlsx" column="p"/>)"),
      "y = 3\n");
  EXPECT_EQ(evaluate("p", R"(<design name="c" catalogue="t.xlsx" columns="p" value="C"/>)"),
            "y = 6000\n");
  EXPECT_THAT(evaluate("1", R"(<design name="c" catalogue="t.xlsx" value="Total"/>)"),
              HasSubstr("is not a choice"));

  evaluate("p", R"(<design name="p" unit="kW" min="0" max="9"/>)");
  EXPECT_EQ(parse_csv(expect(0, "eval --points t.xlsx").out).at(1).at("y"), "2");
  evaluate("p", R"(<design name="p" min="0" max="9"/>)");
  EXPECT_THAT(expect(2, "eval --points t.xlsx").err, HasSubstr(R"(give the variable unit="W")"));
  evaluate("p", R"(<design name="p" unit="kWh" min="0" max="9"/>)");
  EXPECT_THAT(expect(2, "eval --points t.xlsx").err, HasSubstr("cannot be converted to the kWh"));
}

TEST_F(SilentErrors, ACatalogueInAnotherUnitThanTheModelsIsRefused) {
  write("c.csv", "name,pv_kw\n,W\nA,3000\n");
  write("study.xml", R"(<study><model type="builtin" name="pv-battery-hydrogen"/>
    <variables><design name="c" catalogue="c.csv"/></variables></study>)");
  EXPECT_THAT(expect(2, "eval").err,
              HasSubstr("c.csv:1: pv_kw is in W here, but the model needs it in kW"));
}

TEST_F(SilentErrors, AMessageListsEachChoiceOnce) {
  EXPECT_THAT(evaluate("1", R"(<uncertain name="u" colour="red"/>)"),
              Not(::testing::ContainsRegex("min, max.*min, max")));
}

TEST_F(SilentErrors, EvalNeedsNoUncertaintyButRunDoes) {
  write_formula_study(*this, {{"y", "u"}}, kUniform, "<uq/>");
  EXPECT_EQ(expect(0, "eval --set u=0.25").out, "y = 0.25\n");
  EXPECT_THAT(expect(2, "run --set u=0.25").err, HasSubstr("nothing is uncertain"));
}

TEST_F(SilentErrors, AnInputThatTheSimulatorIgnoresIsAWarning) {
  set_up("echo y = 7 > out.txt", "<uq/>");
  expect(0, "run");
  EXPECT_THAT(json("results/summary.json")["warnings"].dump(),
              HasSubstr("no uncertain input changes any output"));
  write_formula_study(
      *this, {{"y", "u + 0 * v"}},
      std::string(kUniform) + R"(<uncertain name="v" distribution="uniform" min="0" max="1"/>)",
      "<uq/>");
  EXPECT_THAT(expect(0, "run").err, HasSubstr("no output depends at all on v"));
}

TEST_F(SilentErrors, UnderCorrelationTheHeadlineHasFirstOrderShares) {
  write_formula_study(
      *this, {{"y", "a + b"}},
      R"(<uncertain name="a" distribution="normal" mean="0" sd="1"/><uncertain name="b" distribution="normal" mean="0" sd="1"/>
                      <correlation a="a" b="b" value="0.8"/>)",
      "<uq/>");
  // (1 + r) / 2, where r = 2 sin(0.8 pi / 6).
  EXPECT_THAT(expect(0, "run").out,
              ::testing::ContainsRegex(R"(correlated inputs.*a \(91%\) and b \(91%\))"));
}

TEST_F(SilentErrors, ANearCertaintyIsNotRoundedToOne) {
  write_formula_study(*this, {{"y", "u"}}, kUniform,
                      R"(<uq order="1"><probability output="y" max="0.9997"/></uq>)");
  EXPECT_THAT(expect(0, "run").out, ::testing::ContainsRegex(R"(0\.9997 is 99\.9[67])"));
}

TEST_F(SilentErrors, EveryProbabilityInTheResultsHasItsError) {
  const std::string variables =
      std::string(R"(<design name="x" min="0" max="1" value="0"/>)") + kUniform;
  const std::string uq =
      R"(<uq method="monte-carlo" samples="64"><probability output="y" max="0.5"/></uq>)";
  write_formula_study(*this, {{"y", "x + u"}}, variables, uq);
  // SciPy's binomtest(32, 64).proportion_ci() gives 0.3723 to 0.6277.
  EXPECT_THAT(expect(0, "run").out, HasSubstr("is 50% (95% interval: 37.2 to 62.8%)"));
  EXPECT_EQ(json("results/summary.json")["outputs"]["y"]["p_below_0.5_se"], 0.0625);
  write_formula_study(*this, {{"y", "x + u"}}, variables,
                      uq + R"(<sweep variable="x" values="0, 0.25"/>)");
  expect(0, "run");
  EXPECT_EQ(csv("results/sweep.csv").at(0).at("y_p_below_0.5_se"), "0.0625");
  write_formula_study(
      *this, {{"y", "x + u"}}, variables,
      uq +
          R"(<optimize population="4" generations="3"><minimize output="y"/><chance output="y" max="0.5"/></optimize>)");
  expect(0, "run");
  EXPECT_EQ(csv("results/pareto.csv").at(0).at("y_p_below_0.5_se"), "0.0625");
  EXPECT_EQ(csv("results/beats.csv").at(0).at("largest_se"), "0.0625");
}

TEST_F(SilentErrors, ALongFitShowsProgressAndStopsWhenAsked) {
  // The factorisation of 2,925 terms takes about a minute, all within one call of a library.
  std::string variables;
  for (int i = 0; i < 24; ++i)
    variables +=
        fmt::format(R"(<uncertain name="u{}" distribution="uniform" min="0" max="1"/>)", i);
  write_formula_study(*this, {{"y", "u0"}}, variables, R"(<uq order="3"/>)");
  const pid_t process = start("run 2> progress");
  EXPECT_TRUE(eventually([&] {
    return exists("progress") &&
           read("progress").find("fitting to 5,850 runs") != std::string::npos;
  }));
  ::kill(process, SIGINT);
  EXPECT_EQ(wait(process).status, 130);
  const nlohmann::json summary = json("results/summary.json");
  EXPECT_EQ(summary["status"], "interrupted");
  EXPECT_FALSE(summary.contains("outputs"));
  EXPECT_THAT(read("progress"), HasSubstr("the same command resumes"));
}

}  // namespace
}  // namespace ballast::test
