// check, eval, models and model, and what the command line says of mistakes.

#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

using Commands = ToyStudy;

TEST_F(Commands, CheckShowsPlaceholdersSourcesAndAnEstimate) {
  set_up(kParabola, kSamples);
  EXPECT_THAT(expect(0, "check study.xml").out,
              ::testing::AllOf(HasSubstr(R"(in.template:2  {{p}}          ->  "2")"),
                               HasSubstr("y  = 3  out.txt:1  y = 3"), HasSubstr("at most 16 runs"),
                               HasSubstr("of cache")));
  EXPECT_EQ(starts(), 2);
  EXPECT_FALSE(exists("results"));
}

TEST_F(Commands, EvalPrintsLinesOrJson) {
  set_up();
  EXPECT_EQ(expect(0, "eval --set x=2 study.xml --set p=0.5").out, "y = 5\n");
  EXPECT_EQ(nlohmann::json::parse(expect(0, "eval --json").out), nlohmann::json({{"y", 3}}));
  EXPECT_THAT(expect(2, "eval --set z=1").err, HasSubstr(R"(--set z=1: no variable named "z")"));
}

TEST_F(Commands, AFailureNamesTheValuesThatWereSetButNotTheStudysConstants) {
  set_up("exit 1");
  edit("study.xml", "</variables>",
       R"(<fixed name="a" value="5"/><fixed name="b" value="6"/></variables>)");
  EXPECT_THAT(expect(3, "eval --set x=-2 --set b=7").err, HasSubstr("x = -2, p = 2, b = 7"));
}

TEST_F(Commands, PointsReadAlikeHoweverTheyWereSaved) {
  set_up();
  for (const char* points :
       {"x,p\n0.5,1\n-1,2.5\n", "\xEF\xBB\xBFMy points;\r\n\r\np;x\r\n1;0,5\r\n;\r\n2,5;-1\r\n",
        "X\tP\n0.5\t1\n-1\t2.5"}) {
    write("points.csv", points);
    EXPECT_EQ(expect(0, "eval --points points.csv").out,
              "x,p,y,status,reason\n0.5,1,0.75,ok,\n-1,2.5,-1.5,ok,\n");
  }
  write("again.csv", ballast("eval --points points.csv").out);
  EXPECT_EQ(expect(0, "eval --points again.csv").out, read("again.csv"));
  write("points.csv", "x,p\n1,2\n1,two\n");
  EXPECT_THAT(expect(2, "eval --points points.csv").err, HasSubstr("points.csv:3"));
  write("points.csv", "x,pp\n1,2\n");
  EXPECT_THAT(expect(2, "eval --points points.csv").err, HasSubstr(R"(did you mean "p"?)"));
}

TEST_F(Commands, ABuiltInModelIsTheSameInProcessThroughFilesAndByHand) {
  write("study.xml", R"(<study><model type="builtin" name="truss"/></study>)");
  write("in.txt", "# a comment\r\na1 = 0.7\r\n");
  expect(0, "model truss in.txt out.txt");
  EXPECT_EQ(expect(0, "eval --set a1=0.7").out, read("out.txt"));
  write("points.csv", "a1\n0.7\n");
  EXPECT_THAT(
      read("out.txt"),
      HasSubstr(parse_csv(expect(0, "eval --points points.csv").out)[0].at("displacement")));
  edit("study.xml", "<model ", R"(<model process="true" )");
  EXPECT_EQ(expect(0, "eval --set a1=0.7").out, read("out.txt"));

  write("in.txt", "\na1 = -1\n");
  EXPECT_THAT(expect(2, "model truss in.txt out.txt").err,
              HasSubstr("in.txt:2: a1 = -1 is outside its valid range"));
  EXPECT_THAT(expect(0, "models").out, HasSubstr("pv-battery-hydrogen"));
  EXPECT_THAT(expect(0, "models truss").out, HasSubstr("displacement"));
}

TEST_F(Commands, AStudysOwnEvaluationsServeAsATable) {
  set_up(kParabola, R"(<uq order="1" samples="12"/>)");
  expect(0, "run");
  const std::string table = read("results/evaluations.csv");
  write("table.xml",
        R"(<study><model type="table" file="results/evaluations.csv"><output name="y"/></model>
    <variables><uncertain name="p" distribution="uniform" min="1" max="3"/></variables><uq order="1"/></study>)");
  expect(0, "run table.xml");
  EXPECT_NEAR(json("results/summary.json")["outputs"]["y"]["sd"].get<double>(), 0.57735026919,
              1e-9);
  EXPECT_EQ(read("results/evaluations.csv"), table);
}

TEST_F(Commands, MistakesGetTheNearestSpellingAndStatusTwo) {
  set_up(kParabola, kRobust);
  EXPECT_THAT(expect(2, "rum").err, HasSubstr(R"(did you mean "run"?)"));
  EXPECT_THAT(expect(2, "run --job 2").err, HasSubstr(R"(did you mean "--jobs"?)"));
  EXPECT_THAT(expect(2, "run --jobs 0").err, HasSubstr("from 1"));
  EXPECT_THAT(expect(2, "run stdy.xml").err, HasSubstr(R"(did you mean "study.xml"?)"));
  edit("study.xml", R"(output="y" stat="sd")", R"(output="yy" stat="sd")");
  EXPECT_THAT(expect(2, "run").err, HasSubstr(R"(did you mean "y"?)"));
  EXPECT_EQ(starts(), 0);
  EXPECT_FALSE(exists("results"));
}

TEST_F(Commands, ProgressIsOneLineOnATerminalAndAbsentWhenQuiet) {
  set_up(std::string("sleep 0.1;") + kParabola, kSamples);
  const std::string shown =
      shell("TERM=xterm NO_COLOR=1 script -qec 'ballast run -j 4' /dev/null").out;
  EXPECT_THAT(shown, ::testing::ContainsRegex(
                         "[0-9]+/16 runs, 0 cached, 0 failed, [0-9.]+ s left[^\n]*\r\x1b.K"));
  EXPECT_THAT(shown, Not(::testing::ContainsRegex("\x1b.[0-9;]+m")));
  EXPECT_EQ(expect(0, "run --quiet").err, "");
}

}  // namespace
}  // namespace ballast::test
