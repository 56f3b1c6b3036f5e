#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "support/formula_study.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

constexpr const char* kTwoWays = R"(<minimize output="f"/><minimize output="g"/>)";

TEST(Optimize, ASmallIntegerFrontEqualsTheEnumeratedOne) {
  const auto objectives = [](int a, int b) {
    return std::pair((a - 2) * (a - 2) + 3 * b + (a * b) % 3,
                     (a - 9) * (a - 9) + (b - 7) * (b - 7));
  };
  std::set<std::pair<int, int>> all;
  for (int a = 0; a < 16; ++a) {
    for (int b = 0; b < 16 && a + b <= 13; ++b) all.insert(objectives(a, b));
  }
  std::vector<std::pair<int, int>> expected;
  for (const auto& point : all) {
    if (expected.empty() || point.second < expected.back().second) expected.push_back(point);
  }
  const Sandbox box;
  write_formula_study(box,
                      {{"f", "(a-2)^2 + 3*b + a*b - 3*rint((a*b - 1)/3)"},
                       {"g", "(a-9)^2 + (b-7)^2"},
                       {"sum", "a+b"}},
                      R"(<design name="a" type="integer" min="0" max="15"/>
                         <design name="b" type="integer" min="0" max="15"/>)",
                      fmt::format(R"(<optimize population="16" generations="12">{}
                                     <constraint output="sum" max="13"/></optimize>)",
                                  kTwoWays));
  run_study_in(box);
  std::vector<std::pair<int, int>> found;
  for (const auto& row : box.csv("results/pareto.csv")) {
    found.push_back(objectives(std::stoi(row.at("a")), std::stoi(row.at("b"))));
  }
  EXPECT_EQ(found, expected);
  EXPECT_LT(front_in(box)["designs_tried"], 256);
}

TEST(Optimize, AChanceConstraintLandsOnItsBoundary) {
  for (const char* uq : {R"(<uq order="1"/>)", R"(<uq method="monte-carlo" samples="256"/>)"}) {
    const Sandbox box;
    write_formula_study(box, {{"cost", "size"}, {"spare", "size - load"}},
                        R"(<design name="size" min="0" max="30"/>
                           <uncertain name="load" distribution="normal" mean="10" sd="2"/>)",
                        std::string(uq) + R"(<optimize population="8" generations="20">
                          <minimize output="cost"/>
                          <constraint output="spare" min="0" probability="0.95"/></optimize>)");
    const Ended ended = run_study_in(box);
    const nlohmann::json front = front_in(box);
    EXPECT_NEAR(front["knee"]["size"], 10 + 2 * 1.644854, 0.1) << uq;
    EXPECT_GE(front["knee"]["spare_p_above_0"], 0.95);
    EXPECT_NEAR(front["nominal_best"]["spare_p_above_0"], 0.5, 0.05);
    EXPECT_THAT(ended.out, HasSubstr("at nominal values breaks a constraint"));
  }
}

TEST(Optimize, AConstraintHoldsAQuantile) {
  const Sandbox box;
  write_formula_study(box, {{"y", "x * u"}},
                      R"(<design name="x" min="0" max="10"/>
                         <uncertain name="u" distribution="uniform" min="1" max="2"/>)",
                      R"(<uq order="1"/><optimize population="20" generations="30">
                         <maximize output="y"/><constraint output="y" stat="q90" max="9.5"/>
                         </optimize>)");
  run_study_in(box);
  EXPECT_NEAR(front_in(box)["knee"]["x"], 5, 0.05);
}

TEST(Optimize, ACataloguesColumnsReachTheModelAndItsNamesTheFront) {
  const Sandbox box;
  box.write("pumps.csv", "name;price;head\r\nsmall;1,5;10\r\npoor;4;8\r\n=large;3,25;20\r\n");
  write_formula_study(box, {{"f", "price"}, {"g", "-head"}},
                      R"(<design name="pump" catalogue="pumps.csv"/>)",
                      fmt::format(R"(<optimize population="40">{}</optimize>)", kTwoWays));
  EXPECT_THAT(run_study_in(box).out, ::testing::ContainsRegex("every design[ \n]was[ \n]tried"));
  const CsvRows rows = box.csv("results/pareto.csv");
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_EQ(rows[0].at("pump"), "small");
  EXPECT_EQ(rows[1].at("pump"), "'=large");
  EXPECT_EQ(rows[1].at("f"), "3.25");

  box.edit("pumps.csv", "poor;4", "poor;four");
  const Ended ended = box.ballast("run study.xml");
  EXPECT_EQ(ended.status, 2);
  EXPECT_THAT(ended.err, HasSubstr("pumps.csv:3"));
}

TEST(Optimize, WithNoFeasibleDesignItSaysSoAndShowsTheLeastInfeasible) {
  for (const char* strategy : {"nested", "surrogate"}) {
    const Sandbox box;
    write_formula_study(box, {{"y", "x"}}, R"(<design name="x" min="0" max="1"/>)",
                        fmt::format(R"(<optimize strategy="{}"><minimize output="y"/>
                                       <constraint output="y" min="2"/></optimize>)",
                                    strategy));
    EXPECT_THAT(run_study_in(box).out, HasSubstr("No feasible design"));
    EXPECT_TRUE(box.csv("results/pareto.csv").empty());
    EXPECT_NEAR(front_in(box)["least_infeasible"]["x"], 1, 1e-3);
  }
}

TEST(Optimize, TheChanceToBeatAnotherDesignMatchesItsClosedForm) {
  // Design 0 costs u and design 1 costs 0.7, so the first is cheaper in 70% of cases.
  const Sandbox box;
  write_formula_study(box, {{"cost", "(1 - safe) * u + 0.7 * safe"}},
                      R"(<design name="safe" type="integer" min="0" max="1"/>
                         <uncertain name="u" distribution="uniform" min="0" max="1"/>)",
                      R"(<uq order="1"/><optimize strategy="nested"><minimize output="cost"/>
                         <minimize output="cost" stat="sd"/><chance output="cost" max="0.8"/>
                         </optimize>)");
  run_study_in(box);
  EXPECT_NEAR(std::stod(box.csv("results/beats.csv").at(0).at("beats_2")), 0.7, 0.002);
  const nlohmann::json front = front_in(box);
  EXPECT_NEAR(front["ends"]["cost_mean"]["cost_p_below_0.8"], 0.8, 0.002);
  EXPECT_EQ(front["ends"]["cost_sd"]["cost_p_below_0.8"], 1);
  EXPECT_EQ(front["nominal_best"]["safe"], 0);
}

/// A study of a real program, so that each run is a process and a row of the cache.
void write_process_study(const Sandbox& box, const std::string& method) {
  const bool one = method == "ga" || method == "poplar";
  box.write("study.xml", fmt::format(R"(<study><model type="command">
    <command>echo x = {{{{x}}}} n = {{{{n}}}}</command>
    <output name="a" label="x"/><output name="b" label="n"/>
    <output name="f" expr="(a - 0.3)^2 + b"/><output name="g" expr="(a - 1)^2 - b"/></model>
    <variables><design name="x" min="0" max="1"/><design name="n" type="integer" min="0" max="5"/>
    </variables><optimize method="{}" population="8" generations="6">{}</optimize></study>)",
                                     method, one ? R"(<minimize output="f"/>)" : kTwoWays));
}

TEST(Optimize, EveryAlgorithmResumesToTheSameFilesAndExtendsWithNewRunsOnly) {
  for (const char* method : {"nsga2", "nsga3", "ga", "poplar"}) {
    SCOPED_TRACE(method);
    const Sandbox box;
    write_process_study(box, method);
    run_study_in(box, "--no-cache --jobs 1 --out unbroken");
    const int total = box.json("unbroken/summary.json")["runs"]["executed"];

    run_study_in(box, "--max-runs 19");
    EXPECT_EQ(box.json("results/summary.json")["status"], "budget");
    box.edit("study.xml", R"(generations="6")", R"(generations="4")");
    run_study_in(box);
    const nlohmann::json shorter = box.json("results/summary.json")["runs"];
    EXPECT_EQ(shorter["cached"], 19);
    box.edit("study.xml", R"(generations="4")", R"(generations="6")");
    run_study_in(box, "--jobs 3");
    EXPECT_EQ(box.json("results/summary.json")["runs"]["executed"],
              total - 19 - shorter["executed"].get<int>());
    for (const std::string file : {"pareto.csv", "history.csv", "evaluations.csv"}) {
      EXPECT_EQ(box.read("results/" + file), box.read("unbroken/" + file)) << file;
    }
  }
}

TEST(Optimize, AnEarlierFrontServesAsTheStart) {
  const Sandbox box;
  write_process_study(box, "ga");
  box.write("start.csv", "n,x,note\n0,0.3,best\n");
  box.edit("study.xml", R"(generations="6")", R"(generations="1" initial="start.csv")");
  run_study_in(box);
  EXPECT_EQ(front_in(box)["knee"]["f"], 0);

  box.write("start.csv", "n,x\n0,0.3\n7,0.3\n");
  EXPECT_THAT(box.ballast("run study.xml").err,
              HasSubstr("start.csv:3: n is 7, but the study allows whole numbers from 0 to 5"));
}

TEST(Optimize, TheClockOrAStallEndsAnEndlessSearch) {
  const Sandbox box;
  write_process_study(box, "ga");
  box.edit("study.xml", R"(generations="6")", R"(generations="1000000" max-time="0.1s")");
  run_study_in(box);
  EXPECT_EQ(front_in(box)["stopped_by"], "max-time");
  box.edit("study.xml", R"(max-time="0.1s")", R"(stall="3" starts="3")");
  EXPECT_THAT(run_study_in(box).out, HasSubstr("of 3 starts reached this design"));
  EXPECT_EQ(front_in(box)["stopped_by"], "stalled");
}

TEST(Optimize, MistakesAreNamedWithTheirLineAndFix) {
  const std::vector<std::array<std::string, 3>> cases{
      {R"(<minimize output="f"/>)", R"(<minimize output="ff"/>)", R"(did you mean "f")"},
      {R"(output="f"/>)", R"(output="f" stat="sd"/>)", "add <uq/>"},
      {"nsga2", "poplar", R"(use method="nsga2")"},
      {"</optimize>", R"(<constraint output="f" min="2" max="1"/></optimize>)", "above max"},
      {"</optimize>", R"(<constraint output="f"/></optimize>)", "needs a limit"}};
  for (const auto& [from, to, message] : cases) {
    const Sandbox box;
    write_process_study(box, "nsga2");
    box.edit("study.xml", from, to);
    const Ended ended = box.ballast("run study.xml");
    EXPECT_EQ(ended.status, 2);
    EXPECT_THAT(ended.err, testing::AllOf(HasSubstr("study.xml:6"), HasSubstr(message)));
  }
}

}  // namespace
}  // namespace ballast::test
