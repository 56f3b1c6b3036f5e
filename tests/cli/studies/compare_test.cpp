#include <gmock/gmock.h>

#include "support/formula_study.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

/// The cost at a size a is normal, with the mean 100 + a and the sd 30 - 2 a. Any two sizes cost
/// the same where the price is half an sd above its mean: 115, or less with a chance of 69.15%.
class CompareCommand : public testing::Test {
 protected:
  void write(const std::string& methods,
             const std::string& options = "name,a\ngrid,0\n\"=PV, large\",10\n",
             const std::string& cost = "100 + a + (30 - 2 * a) * price") {
    box.write("options.csv", options);
    write_formula_study(
        box, {{"cost", cost}},
        "<design name='a' min='0' max='12'/><require expr='a != 11'/>"
        "<uncertain name='price' distribution='normal' mean='0' sd='1' group='prices'/>",
        methods);
  }
  double number(const char* file, std::size_t row, const char* column) const {
    return std::stod(box.csv(std::string("results/") + file).at(row).at(column));
  }

  Sandbox box;
};

TEST_F(CompareCommand, GivesEachDesignsStatisticsTheOddsAndTheCrossing) {
  for (const char* uq : {"<uq/>", "<uq method='monte-carlo'/>"}) {
    write(std::string(uq) + "<compare designs='options.csv'/>");
    const Ended ended = run_study_in(box);
    EXPECT_NEAR(number("designs.csv", 1, "cost_mean"), 110, 0.02) << uq;
    EXPECT_NEAR(number("designs.csv", 1, "cost_sd"), 10, 0.05) << uq;
    EXPECT_NEAR(number("designs.csv", 0, "cost_q95"), 100 + 1.645 * 30, 0.3) << uq;
    EXPECT_EQ(box.csv("results/designs.csv").at(1).at("name"), "'=PV, large");
    EXPECT_NEAR(number("beats.csv", 0, "beats_2"), 0.6915, 0.002) << uq;
    EXPECT_NEAR(number("crossings.csv", 0, "value"), 115, 0.1) << uq;
    EXPECT_EQ(number("crossings.csv", 0, "better_below"), 1);
    EXPECT_THAT(ended.out, HasSubstr("at \"grid\""));
    EXPECT_FALSE(box.exists("results/pareto.csv"));
  }
}

TEST_F(CompareCommand, RoundOffIsATieButASmallGapBesideALargeConstantIsNot) {
  const char* methods = "<uq order='1'/><compare designs='options.csv'/>";
  write(methods, "a\n0\n10\n", "100 + 1e-10 * a + price");
  run_study_in(box);
  EXPECT_EQ(number("beats.csv", 0, "beats_2"), 0.5);
  write(methods, "a\n0\n10\n", "1e9 + 0.01 * a + price");
  run_study_in(box);
  EXPECT_EQ(number("beats.csv", 0, "beats_2"), 1);
}

TEST_F(CompareCommand, FollowsTheSenseOfItsObjectives) {
  write(
      "<uq/><compare designs='options.csv'><maximize output='cost' stat='cvar95'/>"
      "<chance output='cost' min='110'/></compare>");
  run_study_in(box);
  EXPECT_NEAR(number("designs.csv", 1, "cost_cvar95"), 110 - 20.627, 0.03);
  EXPECT_NEAR(number("designs.csv", 1, "cost_p_above_110"), 0.5, 0.001);
  EXPECT_NEAR(number("beats.csv", 1, "beats_1"), 0.6915, 0.002);
  EXPECT_EQ(number("crossings.csv", 0, "better_below"), 2);
  EXPECT_EQ(box.json("results/summary.json")["compare"]["best"]["cost_cvar95"], 2);
  EXPECT_EQ(box.csv("results/sobol.csv").at(1).at("kind"), "group");
}

TEST_F(CompareCommand, LeavesOutADesignAtWhichTheModelFails) {
  write("<uq/><compare designs='options.csv'/>", "a\n4\n0\n9\n", "price + sqrt(a - 1)");
  EXPECT_THAT(run_study_in(box).err, HasSubstr("\"design 2\" is left out"));
  EXPECT_EQ(box.csv("results/designs.csv").at(1).at("cost_mean"), "");
  EXPECT_EQ(number("beats.csv", 0, "beats_3"), 1);
}

TEST_F(CompareCommand, RefusesAMistakeInItsFileAtTheLine) {
  for (const auto& [options, message] : std::map<std::string, std::string>{
           {"a\n1\n13\n", "options.csv:3: a is 13, but the study allows values from 0 to 12"},
           {"a\n1\n11\n", "options.csv:3: the design with a = 11 breaks the <require>"},
           {"a,price\n1,2\n", "options.csv:1: price is not a design variable"},
           {"name,a\nx,1\nx,2\n", "options.csv:3: two designs are named"}}) {
    write("<uq/><compare designs='options.csv'/>", options);
    const Ended ended = box.ballast("run");
    EXPECT_NE(ended.status, 0);
    EXPECT_THAT(ended.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace ballast::test
