// Surrogate studies that start from earlier runs, and predictions from their results.

#include <gmock/gmock.h>

#include <cmath>

#include "support/program_study.h"

namespace ballast::test {
namespace {

class Reuse : public testing::Test {
 protected:
  /// The mean of y is 5 + x^2, and its sd is (1.5 - x) * sqrt(1 / 3).
  void SetUp() override {
    write_program_study(
        box_, {"x", "u", "k"}, {{"y", "k + x^2 + (1.5 - x) * u"}},
        R"(<output name="twice" expr="2 * y"/>)",
        R"(<design name="x" min="0" max="1"/><fixed name="k" value="5"/>
                           <uncertain name="u" distribution="uniform" min="-1" max="1"/>)",
        R"(<uq/><optimize><minimize output="y"/><minimize output="y" stat="sd"/></optimize>)");
  }

  static void expect_true_values(const CsvRows& rows, double mean_u = 0, double width = 2) {
    ASSERT_FALSE(rows.empty());
    for (const auto& row : rows) {
      const double x = number_in(row, "x");
      EXPECT_NEAR(number_in(row, "y_mean"), 5 + x * x + (1.5 - x) * mean_u, 0.01);
      EXPECT_NEAR(number_in(row, "y_sd"), (1.5 - x) * width / std::sqrt(12), 0.01);
    }
  }

  std::string refusal(const std::string& arguments) const {
    const Ended ended = box_.ballast(arguments);
    EXPECT_EQ(ended.status, 2) << ended.err;
    return ended.err;
  }

  Sandbox box_;
};

TEST_F(Reuse, ANarrowerRangeTakesFewRunsAndResumesToTheSameFiles) {
  EXPECT_THAT(run_study_in(box_).err, testing::Not(testing::HasSubstr("could reuse")));
  const int first = runs_in(box_, "executed");
  // Its own runs are not news to it.
  EXPECT_THAT(run_study_in(box_).err, testing::Not(testing::HasSubstr("could reuse")));

  box_.edit("study.xml", R"(min="-1" max="1")", R"(min="-1" max="0.8")");
  box_.edit("study.xml", "<optimize>", R"(<optimize reuse="true">)");
  run_study_in(box_);
  EXPECT_EQ(runs_in(box_, "reused"), first);
  EXPECT_LE(runs_in(box_, "executed"), 24);
  EXPECT_EQ(front_in(box_)["trusted"], true);
  expect_true_values(box_.csv("results/pareto.csv"), -0.1, 1.8);

  const std::string front = box_.read("results/pareto.csv");
  box_.edit("study.xml", "<uq/>", "<uq/> <!-- a remark -->");
  run_study_in(box_, "--jobs 1");
  EXPECT_EQ(runs_in(box_, "executed"), 0);
  EXPECT_EQ(runs_in(box_, "reused"), first);
  EXPECT_EQ(box_.read("results/pareto.csv"), front);
}

TEST_F(Reuse, TakesTheRunsOfOtherMethodsThatStillHit) {
  box_.write("points.csv", "x,u,k\n0.1,0.5,5\n0.7,-0.2,5\n0.7,-0.2,6\n9,0,5\n1.1,0,5\n");
  ASSERT_EQ(box_.ballast("eval --points points.csv").status, 0);
  // One has another k, and one lies far outside the range.
  EXPECT_THAT(run_study_in(box_, "--max-runs 1").err,
              testing::HasSubstr("holds 3 runs of other studies"));
  run_study_in(box_, "--reuse");
  EXPECT_EQ(runs_in(box_, "reused"), 4);
  expect_true_values(box_.csv("results/pareto.csv"));

  box_.edit("model", "k + x^2", "0 + k + x^2");
  run_study_in(box_, "--reuse --max-runs 1");
  EXPECT_EQ(runs_in(box_, "reused"), 0);
}

TEST_F(Reuse, WithoutUqARunOutsideTheNewRangeIsNotReported) {
  box_.edit("study.xml", R"(<uq/><optimize><minimize output="y"/><minimize output="y" stat="sd"/>)",
            R"(<optimize strategy="surrogate" reuse="true"><minimize output="y"/>)");
  run_study_in(box_);
  EXPECT_LT(front_in(box_)["knee"]["x"], 0.05);
  box_.edit("study.xml", R"(min="0" max="1")", R"(min="0.15" max="1")");
  run_study_in(box_);
  EXPECT_GT(runs_in(box_, "reused"), 30);
  EXPECT_GE(front_in(box_)["knee"]["x"], 0.15);
  EXPECT_LT(front_in(box_)["knee"]["x"], 0.17);
}

TEST_F(Reuse, StartsFromAUsersTable) {
  std::string table = "Runs of last year\r\nX;U;k;y\r\n";
  for (int run = 0; run < 60; ++run) {
    const double x = run / 59.0;
    const double u = run * 23 % 60 / 29.5 - 1;
    table += fmt::format("{};{};5;{}\r\n", x, u, 5 + x * x + (1.5 - x) * u);
  }
  std::ranges::replace(table, '.', ',');
  box_.write("old.csv", table + "0,5;0;7;7,25\r\n");
  box_.edit("study.xml", "<optimize>", R"(<optimize earlier-runs="old.csv">)");
  EXPECT_THAT(run_study_in(box_).err, testing::HasSubstr("old.csv:63: 1 of 61 rows"));
  EXPECT_EQ(runs_in(box_, "reused"), 60);
  EXPECT_LE(runs_in(box_, "executed"), 24);
  expect_true_values(box_.csv("results/pareto.csv"));

  box_.write("old.csv", "x,u,z\n0.5,0,1\n");
  EXPECT_THAT(refusal("run"), testing::HasSubstr(R"(old.csv:1: there is no column "y")"));
  box_.write("old.csv", "x,u,y\n0.5,0,1\n0.6,0,1\n0.7,0,1o\n");
  EXPECT_THAT(refusal("check"), testing::HasSubstr("old.csv:4"));
}

TEST_F(Reuse, PredictsOtherDesignsFromTheResultsAlone) {
  run_study_in(box_);
  box_.shell("rm -r model study.xml .ballast; mv results moved");
  box_.write("designs.csv", "x\n0.25\n0.75\n");
  box_.write("predicted.csv", box_.ballast("predict moved --points designs.csv").out);
  const CsvRows rows = box_.csv("predicted.csv");
  ASSERT_EQ(rows.size(), 2);
  expect_true_values(rows);
  EXPECT_NEAR(number_in(rows[0], "twice_mean"), 2 * (5 + 0.25 * 0.25), 0.02);

  const Ended again = box_.ballast("predict moved --points moved/pareto.csv");
  EXPECT_EQ(again.messages(), "");
  box_.write("again.csv", again.out);
  const CsvRows front = box_.csv("moved/pareto.csv");
  const CsvRows repeated = box_.csv("again.csv");
  ASSERT_EQ(repeated.size(), front.size());
  for (const auto& [column, text] : front.back())
    EXPECT_NEAR(number_in(repeated.back(), column), std::stod(text), 1e-9) << column;

  box_.write("designs.csv", "x\n0.25\n1.5\n");
  EXPECT_THAT(refusal("predict moved --points designs.csv"),
              testing::HasSubstr("designs.csv:3: x is 1.5"));
  box_.write("designs.csv", "x,k\n0.25,6\n");
  EXPECT_THAT(refusal("predict moved --points designs.csv"),
              testing::HasSubstr("k is no design variable"));
  box_.shell("truncate -s -9 moved/surrogate.bin");
  EXPECT_THAT(refusal("predict moved --points designs.csv"), testing::HasSubstr("damaged"));
  EXPECT_THAT(refusal("predict . --points designs.csv"), testing::HasSubstr("holds no surrogate"));
}

TEST_F(Reuse, PredictRefusesACatalogueThatHasChanged) {
  box_.write("kinds.csv", "name,k\ncheap,5\ncostly,7\n");
  box_.edit("study.xml", R"(<fixed name="k" value="5"/>)",
            R"(<design name="kind" catalogue="kinds.csv"/>)");
  run_study_in(box_, "--max-runs 72");
  box_.write("designs.csv", "x,kind\n0.5,costly\n");
  box_.write("predicted.csv", box_.ballast("predict results --points designs.csv").out);
  EXPECT_NEAR(number_in(box_.csv("predicted.csv").at(0), "y_mean"), 7.25, 0.05);
  box_.edit("kinds.csv", "7", "8");
  EXPECT_THAT(refusal("predict results --points designs.csv"), testing::HasSubstr("has changed"));
}

}  // namespace
}  // namespace ballast::test
