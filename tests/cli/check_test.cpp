// What `check` finds out by running the simulator, and what a random one does to a study.

#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

using Check = ToyStudy;
using ::testing::AllOf;

TEST_F(Check, AlwaysMakesAFreshRunAndListsItsFiles) {
  set_up(std::string(R"(cat "$1/data/wind.csv";)") + kParabola);
  write("data/wind.csv", "1");
  write("data/unread.csv", "1");
  expect(0, "eval");
  const Ended ended = expect(0, "check");
  EXPECT_EQ(starts(), 2);
  EXPECT_THAT(ended.out, AllOf(HasSubstr("Files read\n  data/wind.csv\n  sim\n"),
                               HasSubstr("outside the run's folder\n  starts\n"),
                               HasSubstr("The cached run of this point gave the same numbers")));
  EXPECT_THAT(ended.err, Not(HasSubstr("warning")));
}

TEST_F(Check, AndRunFitTheirTablesToATerminalButCheckNotToAPipe) {
  set_up(kParabola, kRobust);
  const std::string verdict =
      "A cached run of the study was made again, and gave the same numbers.";
  for (const char* command : {"run -q", "check"}) {
    const Ended narrow = shell(std::string("NO_COLOR=1 script -qec 'stty cols 56; ballast ") +
                               command + " 2>errors' /dev/null");
    ASSERT_EQ(narrow.status, 0) << read("errors");
    write("shown", narrow.out);
    EXPECT_EQ(shell(R"(tr -d '\r' < shown | LC_ALL=C.UTF-8 grep -E '^.{57}')").out, "") << command;
  }
  EXPECT_THAT(read("shown"),
              AllOf(HasSubstr(R"({{x}}          ->  "1")"), Not(HasSubstr(verdict))));
  EXPECT_THAT(expect(0, "check").out, HasSubstr(verdict));
}

TEST_F(Check, TestsTheCacheOnARunOfTheStudy) {
  set_up(R"(. "$1/rates"; echo "y = $k" > out.txt)", kSamples);
  write("rates", "k=1");
  add_to_model(R"(<ignore path="rates"/>)");
  expect(0, "run");
  EXPECT_THAT(expect(0, "check").out, HasSubstr("A cached run of the study was made again"));
  write("rates", "k=2");
  for (int times = 0; times < 2; ++times)
    EXPECT_THAT(expect(0, "check").err, AllOf(HasSubstr("disagrees"), HasSubstr("y = 1 and 2")));
}

TEST_F(Check, FindsOutWhetherTheSimulatorIsRandom) {
  set_up();
  EXPECT_THAT(expect(0, "check").out, HasSubstr("Two runs of this point gave the same numbers"));
  set_up(R"x(echo "y = $(od -An -N6 -tu8 /dev/urandom)" > out.txt)x");
  for (int times = 0; times < 2; ++times) {
    EXPECT_THAT(expect(0, "check").err,
                AllOf(HasSubstr("the simulator is random"), Not(HasSubstr("cache disagrees"))));
  }
}

TEST_F(Check, SaysWhenRunsCannotBeWatched) {
  set_up(kParabola, "", R"(watch="false")");
  EXPECT_THAT(expect(0, "check").out,
              AllOf(HasSubstr("cannot be watched"), HasSubstr("<depends>")));
}

TEST_F(Check, SamplesThatCollapseToAFewRunsAreCounted) {
  set_up(kParabola, R"(<uq method="monte-carlo" samples="64"/>)");
  edit("in.template", "{{p}}", "{{p:.0f}}");
  expect(0, "run");
  const nlohmann::json summary = json("results/summary.json");
  EXPECT_EQ(summary["evaluations"]["distinct"], 3);
  EXPECT_THAT(summary["warnings"].dump(), HasSubstr("64 points rest on 3 distinct runs"));
}

}  // namespace
}  // namespace ballast::test
