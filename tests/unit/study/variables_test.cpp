#include <fmt/format.h>
#include <gmock/gmock.h>

#include <array>

#include "ballast/study/rewrite.h"
#include "ballast/study/study.h"
#include "support/sandbox.h"

namespace ballast::study {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

Study study_with(const std::string& variables, const std::string& methods = "",
                 const std::string& command = "true", const Settings& settings = {}) {
  return parse_study(fmt::format("<study><model type='command'><command>{}</command></model>\n"
                                 "<variables>{}</variables>{}</study>",
                                 command, variables, methods),
                     "study.xml", settings);
}

std::string nominal_text(const Variables& variables) {
  return variables.all[0].text(variables.nominal_point()[0]);
}

constexpr const char* kYears = "<uncertain name='year' choices='wet, 2016, dry'/>";
constexpr const char* kSize = "<design name='a' min='0' max='1'/>";
constexpr const char* kPrice = "<uncertain name='p' distribution='uniform' min='0' max='1'/>";

TEST(UncertainVariables, TheNominalValueIsOneThatTheyTake) {
  const auto nominal = [](const std::string& attributes) {
    return nominal_text(study_with("<uncertain name='x' " + attributes + "/>").variables);
  };
  EXPECT_EQ(nominal("choices='wet, 2016, dry'"), "wet");
  EXPECT_EQ(nominal("choices='wet, 2016, dry' value='dry'"), "dry");
  EXPECT_EQ(nominal("choices='30, 10, 20'"), "30");
  EXPECT_EQ(nominal("type='integer' distribution='uniform' min='1' max='6'"), "3");
  EXPECT_EQ(nominal("type='integer' distribution='normal' mean='7.8' sd='2'"), "8");
  EXPECT_EQ(nominal("distribution='uniform' min='1' max='6' value='2.5'"), "2.5");
}

TEST(UncertainVariables, AChoiceIsFixedBySetAndByScreening) {
  const Variables set = study_with(kYears, "", "true", {{"year", "dry"}}).variables;
  EXPECT_TRUE(set.uncertain.empty());
  EXPECT_EQ(nominal_text(set), "dry");
  EXPECT_THAT(test::error_of([] {
                study_with(kYears, "", "true", {{"year", "dyr"}});
              }),
              HasSubstr("did you mean \"dry\"?"));
  EXPECT_THAT(screened_source(study_with(std::string(kYears) + kPrice, "<screen/>"), {0}, 1),
              HasSubstr("<fixed name=\"year\" value=\"wet\""));
  EXPECT_THAT(study_with(kYears, "<sweep variable='year'/>").sweep.value_or(SweepSection()).values,
              ElementsAre("2016", "dry", "wet"));
}

TEST(DesignVariables, StepsAreTheNumbersThatWereMeant) {
  const Design axis =
      study_with("<design name='a' min='-0.3' max='0.35' step='0.1'/>").variables.design[0];
  std::vector<double> values;
  for (int step = 0; step <= static_cast<int>(axis.count_steps()); ++step)
    values.push_back(axis.after_steps(step));
  EXPECT_THAT(values, ElementsAre(-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3));
  EXPECT_FALSE(axis.parse("0.25"));
  EXPECT_EQ(
      nominal_text(study_with("<design name='a' min='1' max='10000' scale='log'/>").variables),
      "100");
}

TEST(Conditions, IgnoreRoundOffAndFollowDerivedVariables) {
  const auto is_met = [](const std::string& formula) {
    const Variables variables =
        study_with(
            "<design name='a' min='0' max='1'/><design name='n' type='integer' min='0' max='9'/>"
            "<derived name='sum' expr='a + 0.2'/><require expr='" +
            formula + "'/>")
            .variables;
    return variables.violation(std::vector{0.1, 4.0}) == 0;
  };
  for (const char* met : {"sum &lt;= 0.3", "sum >= 0.3", "n == 4", "n != 3", "n > 5 || a > 0",
                          "n > 3 &amp;&amp; (a > 1 || a > 0)", "n > 3 ? a > 0 : a > 1"})
    EXPECT_TRUE(is_met(met)) << met;
  for (const char* broken :
       {"sum > 0.3", "n != 4", "n &lt; 4", "n > 3 &amp;&amp; a > 1", "sqrt(-n) &lt; 1"})
    EXPECT_FALSE(is_met(broken)) << broken;
}

TEST(Conditions, MoveANominalDesignThatWasNotChosen) {
  const Variables variables =
      study_with(
          "<design name='a' min='0' max='100' value='40'/><design name='b' min='0' max='80'/>"
          "<require expr='a + b &lt;= 60'/>")
          .variables;
  EXPECT_THAT(variables.nominal_design(), ElementsAre(40, 20));
}

TEST(Seed, IsAVariableOnlyWhereAPlaceholderNeedsOne) {
  EXPECT_TRUE(study_with(kPrice, "", "sim {{seed}}").variables.seed);
  EXPECT_TRUE(study_with(kPrice, "", "sim {{ mod(seed, 1000):d }}").variables.seed);
  EXPECT_FALSE(study_with(kPrice, "", "sim --seed 3 {{p}} {{seedlings}}").variables.seed);
  EXPECT_FALSE(study_with("<fixed name='seed' value='3'/>", "", "sim {{seed}}").variables.seed);
  EXPECT_FALSE(
      study_with("<fixed name='seed cost' value='3'/>", "", "sim {{seed cost}}").variables.seed);
  EXPECT_FALSE(study_with(kPrice, "", "sim {{seed}}", {{"seed", "3"}}).variables.seed);
}

TEST(Statistics, AreNamedAsTheyAreWritten) {
  const auto name = [](const std::string& stat) {
    return parse_statistic(parse_xml("<minimize stat='" + stat + "'/>", "study.xml")).name();
  };
  for (const char* stat :
       {"cvar95", "cvar99.5", "mean+2sd", "mean-1.5sd", "cvar90-upper", "mean+3sd-lower"})
    EXPECT_EQ(name(stat), stat);
  EXPECT_EQ(name("mean + 2 * sd"), "mean+2sd");
  EXPECT_EQ(name("mean-sd"), "mean-1sd");
}

TEST(VariableMistakes, NameTheLineAndTheFix) {
  const std::string both = std::string(kSize) + kPrice;
  const std::vector<std::array<std::string, 3>> cases{
      {"<uncertain name='c' choices='a'/>", "", "make it <fixed>"},
      {"<uncertain name='c' choices='a, b' weights='1'/>", "", "one weight for each choice"},
      {"<uncertain name='c' choices='a, b' weights='1, -1'/>", "", "must be a number above 0"},
      {"<uncertain name='c' choices='1, 1.0'/>", "", "listed twice"},
      {"<uncertain name='c' choices='1, 2' distribution='uniform'/>", "", "either choices or"},
      {"<uncertain name='c' distribution='loguniform' min='0' max='1'/>", "",
       "min (0) must be above 0"},
      {"<uncertain name='c' type='integer' distribution='uniform' min='0.5' max='3'/>", "",
       "whole numbers"},
      {"<uncertain name='c' type='integer' distribution='interval' min='0' max='3'/>", "",
       "one distribution"},
      {both + kYears + "<correlation a='p' b='year' value='0.5'/>", "", "have no order"},
      {both + "<uncertain name='c' choices='1, 2' group='p'/>", "", "rename the group"},
      {both + "<uncertain name='q' distribution='normal' mean='0' sd='1' group='g'/>"
              "<correlation a='p' b='q' value='0.5'/>",
       "", "in the same group"},
      {"<design name='a' min='0' max='1' scale='log'/>", "", "raise min"},
      {"<design name='a' min='0' max='1' step='2'/>", "", "wider than the range"},
      {"<design name='a' min='0' max='1' step='0.25' value='0.3'/>", "", "in steps of 0.25"},
      {both + "<require expr='a + p &lt; 1'/>", "", "give it a <constraint>"},
      {both + "<require expr='0 &lt; a &lt; 1'/>", "", "a <require> of its own"},
      {both + "<require expr='a == 1'/>", "", "give it a step"},
      {both + "<require expr='a + 1'/>", "", "compares nothing"},
      {both, "<uq/><optimize><minimize output='y' stat='cvar0.95'/></optimize>", "cvar95 is"},
      {both, "<uq/><optimize><constraint output='y' stat='cvar95' min='0' max='1'/></optimize>",
       "<constraint> for each"},
      {both, "<compare designs='options.csv'/>", "add <uq/>"}};
  for (const auto& each : cases) {
    EXPECT_THAT(test::error_of([&] { study_with(each[0], each[1]); }),
                AllOf(StartsWith("study.xml:2: "), HasSubstr(each[2])));
  }
}

}  // namespace
}  // namespace ballast::study
