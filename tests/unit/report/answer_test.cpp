#include <gmock/gmock.h>

#include <cmath>

#include "ballast/report/results.h"
#include "ballast/report/terminal/front_answer.h"
#include "ballast/report/terminal/layout.h"
#include "ballast/text/strings.h"
#include "support/function_study.h"

namespace ballast::report {
namespace {

using test::FunctionStudy;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using Kind = study::Statistic::Kind;
using Bound = study::Statistic::Bound;

constexpr const char* kPlant =
    "<design name='size' min='0' max='1' value='0.5'/>"
    "<uncertain name='price' distribution='normal' mean='0' sd='1'/>";

double plant_cost(const evaluate::Point& x) { return 260 + 70 * x[0] + (53 - 22 * x[0]) * x[1]; }

std::string on_one_line(std::string_view answer) {
  const std::vector<std::string_view> words = text::words(answer);
  return text::join({words.begin(), words.end()}, " ");
}

std::string answer_of(FunctionStudy made) {
  return on_one_line(result_text(made.study, made.result(), false));
}

TEST(MeanAndSd, TheStandardDeviationSetsTheDigits) {
  EXPECT_EQ(mean_and_sd(260.2, 52.61), "260 ± 53");
  EXPECT_EQ(mean_and_sd(4.2883, 0.4758), "4.29 ± 0.48");
  EXPECT_EQ(mean_and_sd(595.3, 103.6), "595 ± 104");
  EXPECT_EQ(mean_and_sd(454977, 20087), "455000 ± 20000");
  EXPECT_EQ(mean_and_sd(0.003969, 0.0001867), "0.00397 ± 0.00019");
  EXPECT_EQ(mean_and_sd(-8.136, 0.998), "-8.1 ± 1.0");
  EXPECT_EQ(mean_and_sd(-0.003, 1.2), "0.0 ± 1.2");
}

TEST(MeanAndSd, ExtremeValuesStayShort) {
  EXPECT_EQ(mean_and_sd(1.23456e-9, 3.1e-11), "1.235e-09 ± 3.1e-11");
  EXPECT_EQ(mean_and_sd(2e15, 1e14), "2.00e+15 ± 1.0e+14");
  EXPECT_EQ(mean_and_sd(4, 0), "4 ± 0");
  EXPECT_EQ(mean_and_sd(4, 1.2e-16), "4 ± 1.2e-16");
  EXPECT_EQ(mean_and_sd(4, NAN), "4 ± nan");
}

TEST(Wrapped, AMeanStaysWithItsStandardDeviation) {
  EXPECT_EQ(wrapped("the cost is 260 ± 53 EUR", 17), "the cost is\n260 ± 53 EUR\n");
}

/// A front of given designs: the best for each goal in turn, then the knee.
class FrontAnswer : public ::testing::Test {
 protected:
  FrontAnswer() { front_.outputs = {{"lcoe", "EUR/MWh"}, {"yield", "kg"}}; }

  void measure(std::size_t output, study::Statistic statistic) {
    front_.measures.push_back({"", front_.outputs[output].unit, output, statistic});
  }

  std::string answer(const std::vector<analysis::Goal>& goals,
                     const std::vector<std::vector<double>>& designs) {
    front_.goals = goals;
    for (const auto& values : designs) front_.designs.push_back({{}, values, {}, {{}, {}}});
    for (std::size_t k = 0; k < goals.size(); ++k) front_.ends.push_back(k % designs.size());
    front_.knee = designs.size() - 1;
    return front_answer(study_, front_).at(0);
  }

  study::Study study_ = FunctionStudy(kPlant, "<uq/>", plant_cost).study;
  analysis::Front front_;
};

TEST_F(FrontAnswer, MeanAgainstSpread) {
  measure(0, {Kind::mean});
  measure(0, {Kind::sd});
  EXPECT_EQ(answer({{0}, {1}}, {{260.2, 52.61}, {329.1, 30.92}, {292.6, 35.83}}),
            "At the cheapest design, lcoe is 260 ± 53 EUR/MWh (mean ± one standard deviation). "
            "At the most robust design, lcoe is 329 ± 31 EUR/MWh (26% higher, with 41% less "
            "spread). At the knee, the best compromise, lcoe is 293 ± 36 EUR/MWh (12% higher, with "
            "32% less spread). The changes are relative to the cheapest design.");
}

TEST_F(FrontAnswer, AMaximisedOutput) {
  for (const std::size_t output : {0, 1}) {
    measure(output, {Kind::mean});
    measure(output, {Kind::sd});
  }
  EXPECT_EQ(answer({{0}, {2, true}}, {{100, 10, 50, 2}, {400, 20, 75, 3}}),
            "At the cheapest design, lcoe is 100 ± 10 EUR/MWh (mean ± one standard deviation) and "
            "yield is 50.0 ± 2.0 kg. At the design with the highest mean yield, lcoe is 400 ± 20 "
            "EUR/MWh (300 EUR/MWh higher) and yield is 75.0 ± 3.0 kg (50% higher).");
}

TEST_F(FrontAnswer, AQuantileBesideTheMean) {
  measure(0, {Kind::mean});
  measure(0, {Kind::sd});
  measure(0, {Kind::quantile, Bound::none, 0.8});
  EXPECT_THAT(answer({{0}, {2}}, {{260, 53, 300}, {273, 12, 285}}),
              HasSubstr("lowest 80% quantile of lcoe, lcoe is 273 ± 12 EUR/MWh (5% higher), with "
                        "an 80% quantile of 285 EUR/MWh (5% lower)."));
}

TEST_F(FrontAnswer, BoundsOfAProbabilityBoxHaveNoPlusMinus) {
  measure(0, {Kind::mean, Bound::upper});
  measure(0, {Kind::sd, Bound::upper});
  EXPECT_EQ(answer({{0}, {1}}, {{600, 100}}),
            "One design is best in every objective: lcoe has a mean of at most 600 EUR/MWh and a "
            "standard deviation of at most 100 EUR/MWh.");
}

TEST_F(FrontAnswer, WithoutUncertaintyValuesArePlain) {
  study_.uq.reset();
  measure(1, {Kind::mean});
  EXPECT_EQ(answer({{0, true}}, {{78.76}}), "At the best design found, yield is 78.76 kg.");
}

TEST(Answer, AQuantificationGivesTheMeanWithItsSpread) {
  EXPECT_THAT(answer_of({kPlant, "<uq/>", plant_cost}),
              HasSubstr("y is 295 ± 42 (mean ± one standard deviation). Its variance comes from "
                        "price (100%)."));
}

TEST(Answer, APoorFitGivesTheRunsOwnMoments) {
  const std::string answer =
      answer_of({kPlant, "<uq/>", [](const evaluate::Point& x) { return std::sin(20 * x[1]); }});
  EXPECT_THAT(answer, HasSubstr("The fit of y is poor, so do not rely on its row. The runs alone"));
  EXPECT_THAT(answer, Not(HasSubstr("Its variance")));
}

TEST(Answer, ASweepJoinsEachMeanAndSd) {
  const std::string answer =
      answer_of({kPlant, "<uq/><sweep variable='size' values='0, 1'/>", plant_cost});
  EXPECT_THAT(answer, HasSubstr("0 260 ± 53"));
  EXPECT_THAT(answer, HasSubstr("1 330 ± 31"));
  EXPECT_THAT(answer, HasSubstr("± is one standard deviation"));
}

constexpr const char* kRobustSearch =
    "<uq order='1'/><optimize population='8' generations='3'>"
    "<minimize output='y'/><minimize output='y' stat='sd'/><chance output='y' max='300'/>"
    "</optimize>";

TEST(Answer, StandardErrorsAreNamedAndNeverWrittenWithPlusMinus) {
  FunctionStudy made(kPlant, kRobustSearch, plant_cost);
  const std::string answer = result_text(made.study, made.result(), false);
  const std::string table = answer.substr(0, answer.find("At the"));
  EXPECT_THAT(table, HasSubstr("standard error"));
  EXPECT_THAT(table, Not(HasSubstr("±")));
}

TEST(Answer, EveryKindOfStudyFitsTheWidth) {
  for (const char* methods : {"", "<uq/>", "<uq/><screen designs='4'/>",
                              "<uq/><sweep variable='size' values='0, 1'/>", kRobustSearch}) {
    FunctionStudy made(kPlant, methods, plant_cost);
    const analysis::Result result = made.result();
    for (std::size_t width = 20; width <= 100; ++width) {
      const std::string answer = result_text(made.study, result, false, width);
      ASSERT_FALSE(answer.empty());
      for (const std::string_view line : text::lines(answer)) {
        ASSERT_LE(text::display_width(line), width) << answer;
      }
    }
  }
}

TEST(Answer, ColourMakesAllOfAWrappedHeadlineBold) {
  FunctionStudy made(kPlant, "", plant_cost);
  const std::string answer = result_text(made.study, made.result(), true, 40);
  EXPECT_THAT(answer, StartsWith("\x1b[1mOne run"));
  EXPECT_THAT(answer, HasSubstr("<optimize>.\x1b[0m\n\n"));
}

}  // namespace
}  // namespace ballast::report
