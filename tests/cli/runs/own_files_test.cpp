// Ballast removes and replaces only what it wrote.

#include <unistd.h>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

using OwnFiles = ToyStudy;

TEST_F(OwnFiles, ResultsNeverReplaceTheUsersOwnFiles) {
  set_up(kParabola, kSamples);
  write("mine/pareto.csv", "my own");
  EXPECT_THAT(expect(2, "run --out mine").err,
              HasSubstr("mine/pareto.csv: Ballast did not write this file"));
  EXPECT_EQ(read("mine/pareto.csv"), "my own");
}

TEST_F(OwnFiles, FilesWithTheNamesOfResultsOutliveASecondRun) {
  set_up(kParabola, kSamples);
  expect(0, "run --out .");
  const std::vector<std::string> names{"history.csv", "sweep.csv", "failed/run-notes/a",
                                       "runs/1/a"};
  for (const std::string& name : names) write(name, "price\n1.1\n1.5\n2.7\n2.9\n");
  edit("study.xml", R"(distribution="uniform" min="1" max="3")",
       R"(distribution="data" file="history.csv")");
  expect(0, "run --out .");
  for (const std::string& name : names) EXPECT_TRUE(exists(name)) << name;

  edit("study.xml", kSamples, kRobust);
  EXPECT_THAT(expect(2, "run --out .").err, HasSubstr("history.csv: the study reads this file"));
}

TEST_F(OwnFiles, AnEarlierStudysResultsGoUnlessTheUserHasChangedThem) {
  set_up(kParabola, kRobust);
  expect(0, "run");
  write("results/pareto.csv", "with my notes");
  write("results/evaluations.csv", "with my notes");
  edit("study.xml", kRobust, kSamples);
  EXPECT_THAT(expect(0, "run").err, HasSubstr("kept as evaluations.kept-1.csv"));
  EXPECT_FALSE(exists("results/history.csv"));
  EXPECT_EQ(read("results/pareto.csv"), "with my notes");
  EXPECT_EQ(read("results/evaluations.kept-1.csv"), "with my notes");
}

TEST_F(OwnFiles, RunFoldersWhoseLockCannotBeOpenedAreLeftAlone) {
  set_up(R"([ "$x" != 2 ] || { touch "$1/held"; while [ -e "$1/held" ]; do sleep 0.05; done; }
echo y = 1 > out.txt)");
  add_to_model(R"(<ignore path="held"/>)");
  const pid_t theirs = start("eval --set x=2 --scratch scratch");
  ASSERT_TRUE(eventually([&] { return exists("held"); }));
  ASSERT_EQ(shell("chmod 0 scratch/*/lock && touch -d yesterday scratch/*").status, 0);
  const std::string user = ::geteuid() == 0 ? "setpriv --bounding-set=-dac_override " : "";
  EXPECT_EQ(shell(user + "ballast eval --scratch scratch; rm held").out, "y = 1\n");
  EXPECT_EQ(wait(theirs).out, "y = 1\n");
}

}  // namespace
}  // namespace ballast::test
