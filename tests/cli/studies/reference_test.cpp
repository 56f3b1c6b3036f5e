// Designs that a study names, beside its front.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "support/formula_study.h"

namespace ballast::test {
namespace {

class References : public testing::Test, public Sandbox {
 protected:
  static constexpr const char* kToday = R"(<reference name="=today" design="x = -1"/>)";

  /// At x = -1 and n = 2, f is 4 p + 2: uniform from 6 to 14.
  void write_study(const std::string& search, const std::string& references,
                   const char* uq = "<uq/>") const {
    write_formula_study(*this, {{"f", "p * (x - 1)^2 + n"}},
                        R"(<design name="x" min="0" max="3"/>
                           <design name="n" type="integer" min="1" max="3" value="2"/>
                           <uncertain name="p" distribution="uniform" min="1" max="3"/>)",
                        fmt::format("{}<optimize {}><minimize output=\"f\"/>\n{}</optimize>", uq,
                                    search, references));
  }
  nlohmann::json reference() const { return front_in(*this).at("references").at(0); }
};

TEST_F(References, HaveTheirOwnStatisticsAndChangeNoRunOfTheSearch) {
  for (const char* search : {R"(population="4" generations="2")", R"(strategy="surrogate")"}) {
    write_study(search, "");
    run_study_in(*this);
    const std::string front = read("results/pareto.csv");
    write_study(search, kToday);
    EXPECT_THAT(run_study_in(*this).out, testing::HasSubstr("=today"));
    EXPECT_EQ(read("results/pareto.csv"), front);
    EXPECT_EQ(reference()["name"], "=today");
    EXPECT_NEAR(reference()["values"]["f_mean"], 10, 1e-9);
    EXPECT_NEAR(reference()["values"]["f_sd"], 8 / std::sqrt(12), 1e-9);
    const auto quantiles = csv("results/distributions.csv").back();
    EXPECT_EQ(quantiles.at("design"), "reference-1");
    EXPECT_NEAR(std::stod(quantiles.at("q25")), 8, 0.02);
  }
  write_study(R"(population="4" generations="2")", kToday, "");
  run_study_in(*this);
  EXPECT_EQ(reference()["values"]["f"], 10);
}

TEST_F(References, OneThatCannotBeRunIsLeftOutWithAWarning) {
  write_study(R"(population="4" generations="9" max-runs="30" nominal="false")", kToday);
  EXPECT_THAT(ballast("run").err, testing::HasSubstr("the search left too few runs for it"));
  write_study(R"(population="3" generations="1")", kToday);
  EXPECT_THAT(run_study_in(*this, "--set x=2").err,
              testing::HasSubstr("--set fixes x at another value"));
  EXPECT_FALSE(front_in(*this).contains("references"));
}

TEST_F(References, AMistakeIsNamedBeforeAnyRun) {
  for (const auto& [design, message] : {std::pair{"xx=1", R"(did you mean "x"?)"},
                                        {"x=1, n=1.5", "n needs a whole number"},
                                        {"x=1,5", "as name=value"},
                                        {"x=1, x=2", "x is given twice"},
                                        {"n=1", "it leaves out x"}}) {
    write_study("", fmt::format(R"(<reference name="a" design="{}"/>)", design));
    const Ended ended = ballast("run");
    EXPECT_EQ(ended.status, 2);
    EXPECT_THAT(ended.err,
                testing::AllOf(testing::HasSubstr("study.xml:7"), testing::HasSubstr(message)));
  }
}

}  // namespace
}  // namespace ballast::test
