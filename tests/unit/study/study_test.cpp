#include "ballast/study/study.h"

#include <gmock/gmock.h>

#include "support/sandbox.h"

namespace ballast::study {
namespace {

using ::testing::HasSubstr;

Study with_variables(const std::string& variables, const Settings& settings = {}) {
  return parse_study(
      "<study>\n<model type=\"command\"/>\n<variables>\n" + variables + "\n</variables></study>",
      "study.xml", settings);
}

std::string fault_in(const std::string& variables) {
  return test::error_of([&] { with_variables(variables); });
}

TEST(StudyFile, ErrorsGiveTheFileTheLineAndTheFix) {
  EXPECT_EQ(fault_in(R"(<uncertain name="price" distribution="uniform" min="0.42" max="0.15"/>)"),
            R"(study.xml:4: <uncertain name="price">: min (0.42) is above max (0.15))");
  EXPECT_THAT(fault_in(R"(<desing name="a"/>)"),
              ::testing::AllOf(HasSubstr("study.xml:4"), HasSubstr("did you mean \"design\"")));
  EXPECT_THAT(fault_in("<design name=\"a\" min=\"0\"\n maxx=\"1\"/>"),
              ::testing::AllOf(HasSubstr("study.xml:5"), HasSubstr("\"max\"")));
  EXPECT_THAT(fault_in(R"(<fixed name="a" value="1"/><fixed name="a" value="2"/>)"),
              HasSubstr("rename one"));
  EXPECT_THAT(fault_in(R"(<derived name="a" expr="b"/><derived name="b" expr="a"/>)"),
              HasSubstr("circular"));
  EXPECT_THAT(fault_in(R"(<fixed name="a" value="1">)"), HasSubstr("not closed"));
  EXPECT_THAT(test::error_of([] { parse_study(R"(<study version="2"/>)", "s.xml"); }),
              HasSubstr("upgrade"));
}

TEST(StudyFile, APointJoinsDesignDrawsTolerancesAndDerivedValues) {
  const Study study = with_variables(
      R"(<derived name="total" expr="half + price"/><derived name="half" expr="size / 2"/>
    <design name="size" min="0" max="10"><tolerance distribution="normal" sd="0.1" relative="true"/></design>
    <uncertain name="price" distribution="lognormal" mean="3" sd="1"/>)");
  EXPECT_THAT(study.variables.point(std::array{4.0}, std::array{0.5, 7.0}),
              ::testing::ElementsAre(10, 3, 6, 7));
  EXPECT_NEAR(study.variables.nominal_draw()[1], 3, 1e-12);
}

TEST(StudyFile, ASettingFixesAVariable) {
  const Study study = with_variables(R"(<design name="n" type="integer" min="0" max="4"/>
    <uncertain name="p" distribution="uniform" min="0" max="1"/>)",
                                     {{"n", "3"}, {"p", "0.25"}});
  EXPECT_TRUE(study.variables.design.empty() && study.variables.uncertain.empty());
  EXPECT_THAT(study.variables.point({}, {}), ::testing::ElementsAre(3, 0.25));
}

}  // namespace
}  // namespace ballast::study
