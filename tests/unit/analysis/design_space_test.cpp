// Steps, logarithmic scales, <require>, equalities and the statistics of tails, in both strategies.

#include <gmock/gmock.h>

#include "support/function_study.h"
#include "support/sandbox.h"

namespace ballast::analysis {
namespace {

using evaluate::Point;
using test::FunctionStudy;
using testing::HasSubstr;

constexpr const char* kNormalInput = "<uncertain name='z' distribution='normal' mean='0' sd='1'/>";

class EitherStrategy : public testing::TestWithParam<const char*> {
 protected:
  static std::string optimise(const std::string& goals) {
    const bool is_nested = GetParam() == std::string("nested");
    return fmt::format("<uq order='1'/><optimize strategy='{}' {}>{}</optimize>", GetParam(),
                       is_nested ? "generations='25'" : "max-runs='150'", goals);
  }
};

INSTANTIATE_TEST_SUITE_P(Both, EitherStrategy, testing::Values("nested", "surrogate"),
                         [](const auto& each) { return std::string(each.param); });

TEST_P(EitherStrategy, RunsOnlyStepsAndFindsASmallOptimumOnALogarithmicScale) {
  FunctionStudy study(
      std::string("<design name='a' min='1' max='9.2' step='0.5'/>"
                  "<design name='b' min='1e-6' max='1000' scale='log'/>"
                  "<design name='n' type='integer' min='1' max='100000' scale='log'/>") +
          kNormalInput,
      optimise("<minimize output='y'/>"), [](const Point& x) {
        return 1 + std::pow(x[0] - 3.4, 2) + std::pow(std::log10(x[1] / 2e-5), 2) +
               std::pow(std::log(x[2] / 3), 2) + 0.1 * x[3];
      });
  const std::vector<double> best = study.front().designs.at(0).coordinates;
  EXPECT_EQ(best[0], 3.5);
  EXPECT_NEAR(best[1], 2e-5, 0.4e-5);
  EXPECT_EQ(best[2], 3);
  for (const Point& x : study.points) {
    ASSERT_TRUE(std::fmod(x[0], 0.5) == 0 && x[0] >= 1 && x[0] <= 9) << x[0];
    ASSERT_TRUE(x[1] >= 1e-6 && x[1] <= 1000 && x[2] == std::round(x[2])) << x[1] << ' ' << x[2];
  }
}

TEST_P(EitherStrategy, NeverRunsADesignThatBreaksARequireAndFindsTheOptimumOnIt) {
  // The point of a + b = 60 that is nearest to (50, 40).
  FunctionStudy study(
      std::string("<design name='a' min='0' max='100'/><design name='b' min='0' max='100'/>"
                  "<require expr='a + b &lt;= 60'/>") +
          kNormalInput,
      optimise("<minimize output='y'/>"),
      [](const Point& x) { return std::pow(x[0] - 50, 2) + std::pow(x[1] - 40, 2) + x[2]; });
  const std::vector<double> best = study.front().designs.at(0).coordinates;
  EXPECT_NEAR(best[0], 35, 0.5);
  EXPECT_NEAR(best[1], 25, 0.5);
  for (const Point& x : study.points) ASSERT_LE(x[0] + x[1], 60 + 1e-9);
}

TEST_P(EitherStrategy, TheWorstTailFollowsTheSense) {
  // For a normal output, the mean of the worst 5% lies 2.0627 sds from the mean. With the mean a^2
  // and the sd 4 - a, a^2 + k (4 - a) is least at a = k / 2.
  struct Case {
    const char* goal;
    double sign;
    double sds;
  };
  for (const Case& each : {Case{"<minimize output='y' stat='cvar95'/>", 1, 2.0627},
                           Case{"<maximize output='y' stat='cvar95'/>", -1, 2.0627},
                           Case{"<minimize output='y' stat='mean+3sd'/>", 1, 3},
                           Case{"<maximize output='y' stat='mean-1.5sd'/>", -1, 1.5}}) {
    const Front front =
        FunctionStudy(std::string("<design name='a' min='0' max='3'/>") + kNormalInput,
                      optimise(each.goal),
                      [&](const Point& x) { return each.sign * x[0] * x[0] + (4 - x[0]) * x[1]; })
            .front();
    const FrontDesign& best = front.designs.at(0);
    EXPECT_NEAR(best.coordinates[0], each.sds / 2, 0.03) << each.goal;
    EXPECT_NEAR(best.values[front.goals[0].measure],
                each.sign * (4 * each.sds - each.sds * each.sds / 4), 0.03)
        << each.goal;
  }
}

TEST_P(EitherStrategy, AConstraintOnATailTakesItsSideFromTheLimit) {
  const Front front =
      FunctionStudy(std::string("<design name='a' min='0' max='10'/>") + kNormalInput,
                    optimise("<minimize output='y'/><constraint output='y' stat='cvar95' min='1'/>"
                             "<constraint output='y' stat='cvar95' max='9'/>"),
                    [](const Point& x) { return x[0] + x[1]; })
          .front();
  EXPECT_NEAR(front.designs.at(0).coordinates[0], 1 + 2.0627, 0.02);
  EXPECT_EQ(front.measures[front.requirements[0].measure].name, "y_cvar95_low");
  EXPECT_EQ(front.measures[front.requirements[1].measure].name, "y_cvar95");
}

TEST_P(EitherStrategy, RefusesAnEqualityOverRealVariablesBeforeAnyRun) {
  FunctionStudy study(std::string("<design name='a' min='0' max='3'/>") + kNormalInput,
                      optimise("<minimize output='y'/><constraint output='y' min='2' max='2'/>"),
                      [](const Point& x) { return x[0]; });
  EXPECT_THAT(test::error_of([&] { study.front(); }),
              HasSubstr("such as min=\"1.98\" max=\"2.02\""));
  EXPECT_THAT(study.points, testing::IsEmpty());
}

TEST(Equalities, AreMetOnStepsAndOnAFloorAndElseRefused) {
  const auto best = [](const char* design, double value, const FunctionStudy::Function& function) {
    return FunctionStudy(design,
                         fmt::format("<optimize><minimize output='y'/><constraint output='y' "
                                     "min='{0}' max='{0}'/></optimize>",
                                     value),
                         function)
        .front()
        .designs.at(0)
        .coordinates[0];
  };
  constexpr const char* kReal = "<design name='a' min='0' max='1'/>";
  EXPECT_EQ(best("<design name='a' min='0' max='1' step='0.1'/>", 0.3,
                 [](const Point& x) { return x[0] + 0.2; }),
            0.1);
  EXPECT_GE(best(kReal, 0, [](const Point& x) { return std::max(0.0, 0.8 - x[0]); }), 0.8);
  EXPECT_THAT(
      test::error_of([&] { best(kReal, 0, [](const Point& x) { return x[0] * x[0] - 0.5; }); }),
      HasSubstr("no design met it exactly"));
}

TEST(TailStatistics, HaveBoundsUnderAProbabilityBox) {
  const Front front = FunctionStudy(
                          "<design name='a' choices='0, 1'/><uncertain name='z' "
                          "distribution='normal' mean='1..2' sd='1'/>",
                          "<uq order='1'/><optimize><minimize output='y' stat='mean+2sd-upper'/>"
                          "<constraint output='y' stat='cvar95-lower' max='9'/></optimize>",
                          [](const Point& x) { return x[0] + x[1]; })
                          .front();
  EXPECT_NEAR(front.designs.at(0).values[front.goals[0].measure], 2 + 2, 1e-6);
  EXPECT_NEAR(front.designs.at(0).values[front.requirements[0].measure], 1 + 2.0627, 0.005);
}

TEST(Require, HoldsInEveryOtherKindOfStudy) {
  const std::string variables = std::string(
                                    "<design name='a' min='0' max='10' value='9'/><design name='b' "
                                    "min='0' max='10' value='3'/>"
                                    "<require expr='a + b &lt;= 8'/>") +
                                kNormalInput;
  const auto sum = [](const Point& x) { return x[0] + x[1] + x[2]; };
  for (const char* methods :
       {"<screen/>", "<sweep variable='a' from='10' to='0'/>",
        "<uq/><sweep variable='a' from='10' to='0'/>",
        "<optimize generations='3'><maximize output='y'/></optimize><sweep variable='a' values='9, "
        "2'/>",
        "<uq order='1'/><optimize strategy='surrogate' max-runs='64'><maximize "
        "output='y'/><minimize output='y' stat='mean+2sd'/>"
        "<minimize output='y' stat='sd'/></optimize>"}) {
    FunctionStudy study(variables, methods, sum);
    study.result();
    EXPECT_FALSE(study.points.empty()) << methods;
    for (const Point& x : study.points) ASSERT_LE(x[0] + x[1], 8 + 1e-9) << methods;
  }
  FunctionStudy alone(variables, "<uq/>", sum);
  EXPECT_THAT(test::error_of([&] { alone.result(); }),
              HasSubstr("a = 9, b = 3 breaks the <require>"));
  EXPECT_THAT(alone.points, testing::IsEmpty());
}

}  // namespace
}  // namespace ballast::analysis
