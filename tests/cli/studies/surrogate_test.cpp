#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "support/program_study.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

constexpr const char* kMeanAndSd = R"(<uq/><optimize strategy="surrogate">
  <minimize output="y" stat="mean"/><minimize output="y" stat="sd"/></optimize>)";
constexpr const char* kStandardNormals = R"(
  <uncertain name="u" distribution="normal" mean="0" sd="1"/>
  <uncertain name="v" distribution="normal" mean="0" sd="1"/>)";

TEST(Surrogate, FindsAKnownFrontWithItsStatisticsAndIndices) {
  // The mean rises with x and the sd falls, and w = 0.3 is best for both.
  const Sandbox box;
  write_program_study(
      box, {"x", "w", "u", "v"},
      {{"y", "10 + 2*x^2 + 3*(w - 0.3)^2 + (1.5 - x)*u + 0.5*u*v"}, {"capital", "7 * x"}}, "",
      std::string(R"(<design name="x" min="0" max="1"/><design name="w" min="0" max="1"/>)") +
          kStandardNormals,
      kMeanAndSd);
  EXPECT_THAT(run_study_in(box).out, HasSubstr("Checked by fresh runs"));
  const nlohmann::json front = front_in(box);
  EXPECT_EQ(front["trusted"], true);
  EXPECT_EQ(front["checks"].size(), 6U);
  EXPECT_LT(front["evaluations"], 200);
  EXPECT_EQ(box.csv("results/evaluations.csv").size(), front["evaluations"]);
  EXPECT_NEAR(front["ends"]["y_mean"]["x"], 0, 0.05);
  EXPECT_NEAR(front["ends"]["y_sd"]["x"], 1, 0.01);
  EXPECT_NEAR(front["knee"]["w"], 0.3, 0.05);
  EXPECT_NEAR(front["nominal_best"]["w"], 0.3, 0.05);

  const CsvRows rows = box.csv("results/pareto.csv");
  std::size_t covered = 0;
  for (const auto& row : rows) {
    const double x = number_in(row, "x");
    const double mean = 10 + 2 * x * x + 3 * std::pow(number_in(row, "w") - 0.3, 2);
    const double sd = std::hypot(1.5 - x, 0.5);
    EXPECT_NEAR(number_in(row, "y_mean"), mean, 0.005 * mean);
    EXPECT_NEAR(number_in(row, "y_sd"), sd, 0.03 * sd);
    EXPECT_NEAR(number_in(row, "capital_mean"), 7 * x, 0.01);
    covered += std::abs(number_in(row, "y_mean") - mean) <= 2 * number_in(row, "y_mean_se");
    covered += std::abs(number_in(row, "y_sd") - sd) <= 2 * number_in(row, "y_sd_se");
  }
  EXPECT_GE(covered, 0.9 * 2 * rows.size());
  for (const auto& row : box.csv("results/sobol.csv")) {
    if (row.at("design") != "1") continue;
    // The capital cost is certain, so no input has a share in it.
    const double total = row.at("output") == "capital" ? 0 : row.at("input") == "u" ? 1 : 0.1;
    EXPECT_NEAR(number_in(row, "total"), total, 0.02) << row.at("output") << row.at("input");
  }
}

TEST(Surrogate, PicksAChoiceAndAnIntegerAndLandsOnAChanceConstraint) {
  const Sandbox box;
  box.write("kinds.csv", "name,price\ncostly,3\ncheap,1\nfair,2\n");
  write_program_study(box, {"size", "price", "n", "u"},
                      {{"cost", "size + 3*price + (n - 2)^2"}, {"spare", "size - 10 - 2*u"}}, "",
                      std::string(R"(<design name="size" min="0" max="30"/>
                         <design name="kind" catalogue="kinds.csv"/>
                         <design name="n" type="integer" min="0" max="5"/>)") +
                          kStandardNormals,
                      R"(<uq/><optimize strategy="surrogate"><minimize output="cost"/>
                         <constraint output="spare" min="0" probability="0.95"/></optimize>)");
  run_study_in(box);
  const nlohmann::json best = front_in(box)["knee"];
  EXPECT_EQ(best["kind"], "cheap");
  EXPECT_EQ(best["n"], 2);
  EXPECT_NEAR(best["size"], 10 + 2 * 1.644854, 0.1);
  EXPECT_GE(best["spare_p_above_0"], 0.95);
}

/// A real program that prints three digits, and fails where x is below 0.3.
void write_failing_study(const Sandbox& box) {
  box.script("model", R"(exec awk -v x="$1" -v u="$2" 'BEGIN {
    if (x < 0.3) exit 1
    printf "y = %.3g\n", 5 + x + (1.5 - x) * u / 2 }')");
  box.write("study.xml", R"(<study><model type="command"><command>./model {{x}} {{u}}</command>
    <output name="y" label="y"/></model><variables><design name="x" min="0" max="1"/>
    <uncertain name="u" distribution="normal" mean="0" sd="1"/></variables><uq/>
    <optimize strategy="surrogate">
    <minimize output="y"/><minimize output="y" stat="sd"/></optimize></study>)");
}

TEST(Surrogate, CopesWithAProgramsFailuresAndRounding) {
  const Sandbox box;
  write_failing_study(box);
  run_study_in(box);
  const nlohmann::json front = front_in(box);
  EXPECT_EQ(front["strategy"], "surrogate");
  EXPECT_EQ(front["trusted"], true);
  EXPECT_GE(front["ends"]["y_mean"]["x"], 0.3);
  EXPECT_LT(front["ends"]["y_mean"]["x"], 0.35);
  EXPECT_NEAR(front["ends"]["y_sd"]["y_sd"], 0.25, 0.005);
}

TEST(Surrogate, AtItsBudgetItSaysNotToTrustTheFrontAndThenResumesToTheSameFiles) {
  const Sandbox box;
  write_failing_study(box);
  run_study_in(box, "--max-runs 72 --no-cache --jobs 1 --out unbroken");
  EXPECT_THAT(run_study_in(box, "--max-runs 56").out, HasSubstr("not to be trusted"));
  const nlohmann::json summary = box.json("results/summary.json");
  EXPECT_EQ(summary["status"], "budget");
  EXPECT_EQ(summary["front"]["trusted"], false);
  EXPECT_FALSE(summary["front"]["checks"].empty());
  EXPECT_LE(summary["runs"]["executed"], 56);

  run_study_in(box, "--max-runs 72 --jobs 3");
  EXPECT_GE(box.json("results/summary.json")["runs"]["cached"], 32);
  for (const std::string file : {"pareto.csv", "history.csv", "evaluations.csv", "sobol.csv"}) {
    EXPECT_EQ(box.read("results/" + file), box.read("unbroken/" + file)) << file;
  }
}

TEST(Surrogate, IsTheDefaultForAProgramUnlessTheStudyConfiguresTheNestedSearch) {
  const Sandbox box;
  for (const auto& [methods, strategy] :
       {std::pair("<uq/><optimize>", "surrogate"),
        std::pair(R"(<uq/><optimize population="4">)", "nested"),
        std::pair(R"(<uq method="monte-carlo" samples="2"/><optimize>)", "nested")}) {
    write_failing_study(box);
    box.edit("study.xml", "<uq/>\n    <optimize strategy=\"surrogate\">", methods);
    run_study_in(box, "--max-runs 56");
    EXPECT_EQ(front_in(box)["strategy"], strategy);
  }
  box.write("study.xml", R"(<study><model type="builtin" name="truss"/><variables>
    <design name="a1" min="0" max="1"/><uncertain name="e1" distribution="normal" mean="210" sd="21"/>
    </variables><uq/><optimize><minimize output="displacement"/></optimize></study>)");
  run_study_in(box, "--max-runs 200");
  EXPECT_EQ(front_in(box)["strategy"], "nested");
}

TEST(Surrogate, AnyBudgetIsKept) {
  const Sandbox box;
  write_failing_study(box);
  for (const int budget : {1, 14, 41}) {
    run_study_in(box, fmt::format("--max-runs {}", budget));
    EXPECT_LE(box.csv("results/evaluations.csv").size(), budget);
    EXPECT_EQ(front_in(box)["trusted"], false);
  }
}

TEST(Surrogate, ChecksCatchASimulatorThatChangedAfterTheTrainingRuns) {
  const Sandbox box;
  box.script("model", fmt::format(R"sh(echo >>'{0}'
    exec awk -v x="$1" -v u="$2" -v n="$(wc -l <'{0}')" 'BEGIN {{
      print "y =", 5 + x * x + u / 4 + (n > 48) }}')sh",
                                  box.path("count").string()));
  box.write("study.xml", R"(<study><model type="command"><command>./model {{x}} {{u}}</command>
    <output name="y" label="y"/></model><variables><design name="x" min="-1" max="1"/>
    <uncertain name="u" distribution="normal" mean="0" sd="1"/></variables><uq/>
    <optimize strategy="surrogate">
    <minimize output="y"/></optimize></study>)");
  EXPECT_THAT(run_study_in(box, "--jobs 1 --max-runs 56").out, HasSubstr("DISAGREES"));
  const nlohmann::json front = front_in(box);
  EXPECT_EQ(front["trusted"], false);
  EXPECT_NEAR(front["checks"][0]["predicted"], 5, 0.01);
  EXPECT_NEAR(front["checks"][0]["measured"], 6, 0.01);
}

TEST(Surrogate, AConstantOutputHasNoSpread) {
  const Sandbox box;
  write_formula_study(box, {{"y", "4 + 0 * (x + u + v)"}},
                      std::string(R"(<design name="x" min="0" max="1"/>)") + kStandardNormals,
                      kMeanAndSd);
  run_study_in(box);
  EXPECT_EQ(front_in(box)["knee"]["y_mean"], 4);
  EXPECT_EQ(front_in(box)["knee"]["y_sd"], 0);
}

TEST(Surrogate, WithoutUqEveryRowIsARun) {
  const Sandbox box;
  // The front is w = 0.3, from x = 0 to 1.
  write_program_study(
      box, {"x", "w"}, {{"a", "x + 4*(w - 0.3)^2"}, {"b", "(1 - x)^2 + (w - 0.3)^2"}}, "",
      R"(<design name="x" min="0" max="1"/><design name="w" min="0" max="1"/>)",
      R"(<optimize strategy="surrogate"><minimize output="a"/><minimize output="b"/></optimize>)");
  EXPECT_THAT(run_study_in(box).out, testing::Not(HasSubstr("predicted")));
  EXPECT_EQ(front_in(box)["trusted"], true);
  std::set<std::vector<std::string>> runs;
  const auto cells = [](const auto& row) {
    return std::vector{row.at("x"), row.at("w"), row.at("a"), row.at("b")};
  };
  for (const auto& row : box.csv("results/evaluations.csv")) runs.insert(cells(row));
  EXPECT_LT(runs.size(), 200);
  // Up to (1, 1), the true front's hypervolume is 2/3.
  double volume = 0;
  double last = 1;
  for (const auto& row : box.csv("results/pareto.csv")) {
    EXPECT_TRUE(runs.contains(cells(row)));
    if (number_in(row, "a") > 1 || number_in(row, "b") > 1) continue;
    volume += (1 - number_in(row, "a")) *
              (std::exchange(last, number_in(row, "b")) - number_in(row, "b"));
  }
  EXPECT_GT(volume, 0.97 * 2 / 3);
}

TEST(Surrogate, OneAbsurdRunDoesNotSpoilAStudy) {
  const Sandbox box;
  box.write("first.csv", "x\n0.9\n");
  write_program_study(
      box, {"x", "u"}, {{"y", "x == 0.9 ? 1e10 : 5 + (x - 0.4)^2 + u / 4"}}, "",
      R"(<design name="x" min="0" max="1"/><uncertain name="u" distribution="normal" mean="0" sd="1"/>)",
      R"(<uq/><optimize initial="first.csv"><minimize output="y"/></optimize>)");
  EXPECT_THAT(run_study_in(box).err, HasSubstr("1 run gave values hundreds of times larger"));
  const nlohmann::json best = front_in(box)["knee"];
  EXPECT_NEAR(best["x"], 0.4, 0.03);
  EXPECT_NEAR(best["y_mean"], 5, 0.01);
  EXPECT_NEAR(best["y_sd"], 0.25, 0.01);
}

TEST(Surrogate, AMeanNearZeroIsJudgedAgainstTheFrontsRange) {
  const Sandbox box;
  write_program_study(
      box, {"x", "u"}, {{"a", "x * (1 + u / 1000)"}, {"b", "(1 - x)^2 * (1 + u / 1000)"}}, "",
      R"(<design name="x" min="0" max="1"/><uncertain name="u" distribution="normal" mean="0" sd="1"/>)",
      R"(<uq/><optimize max-runs="150"><minimize output="a"/><minimize output="b"/></optimize>)");
  EXPECT_THAT(run_study_in(box).out, HasSubstr("Better designs would probably add at most"));
  EXPECT_EQ(front_in(box)["trusted"], true);
}

/// Seven variables keep it unsettled, so that rounds are planned while others are under way.
TEST(Surrogate, RoundsThatOverlapGiveTheSameFilesWhateverRunEndsFirst) {
  const Sandbox box;
  std::string variables = R"(<uncertain name="u" distribution="uniform" min="0" max="1"/>)";
  for (const char name : std::string("abcdefg"))
    variables += fmt::format(R"(<design name="{}" min="0" max="1"/>)", name);
  write_program_study(
      box, {"a", "b", "c", "d", "e", "f", "u", "g"},
      {{"y", "9 + sin(5*a + u) * cos(4*b) + sin(6*c*d) + u * exp(e - 3*f*g)"}}, "", variables,
      R"(<uq/><optimize max-runs="104"><minimize output="y"/><minimize output="y" stat="sd"/></optimize>)");
  // One run in ten is slow.
  box.edit("model", "exec awk", "case $7 in *7) sleep 0.2;; esac; exec awk");
  const Ended ended = run_study_in(box, "--jobs 8 --no-cache");
  EXPECT_THAT(ended.out, testing::ContainsRegex("About [0-9,]+\\smore\\sruns"));
  EXPECT_GT(front_in(box)["shortfall"], 0.01);
  run_study_in(box, "--jobs 1 --no-cache --out alone");
  for (const std::string file : {"pareto.csv", "history.csv", "evaluations.csv", "surrogate.bin"})
    EXPECT_TRUE(box.read("results/" + file) == box.read("alone/" + file)) << file;
}

TEST(Surrogate, CheckAdvisesItForAProgramThatWouldBeSearchedWithout) {
  const Sandbox box;
  write_program_study(box, {"x"}, {{"y", "x^2"}}, "", R"(<design name="x" min="0" max="1"/>)",
                      R"(<optimize><minimize output="y"/></optimize>)");
  EXPECT_THAT(box.ballast("check").out, HasSubstr(R"(strategy="surrogate")"));
  box.edit("study.xml", "<optimize>", R"(<optimize strategy="nested">)");
  EXPECT_THAT(box.ballast("check").out, testing::Not(HasSubstr("surrogate")));
}

}  // namespace
}  // namespace ballast::test
