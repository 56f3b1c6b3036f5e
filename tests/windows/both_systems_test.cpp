// ballast.exe against the Linux program.

#include <cmath>

#include "windows/windows_study.h"

namespace ballast::test {
namespace {

class BothSystems : public WindowsStudy {
 protected:
  /// Expects the same words in a table of `results` and `linux`, and numbers within 1e-9.
  void expect_same_table(const std::string& name) const {
    const CsvRows found = csv("results/" + name);
    const CsvRows expected = csv("linux/" + name);
    ASSERT_FALSE(expected.empty()) << name;
    ASSERT_EQ(found.size(), expected.size()) << name;
    for (std::size_t row = 0; row < found.size(); ++row) {
      for (const auto& [column, text] : expected[row]) {
        if (found[row].at(column) == text) continue;
        const double number = std::stod(text);
        EXPECT_NEAR(std::stod(found[row].at(column)), number,
                    1e-9 * std::max(1.0, std::abs(number)))
            << name << ", row " << row + 1 << ", " << column;
      }
    }
  }

  /// Runs the study on each system with a cache of its own, and then with the other's.
  void expect_agreement(const std::vector<std::string>& tables) const {
    on_linux("run --cache linux.db --out linux");
    EXPECT_GT(executed_by("--cache windows.db"), 10);
    for (const std::string& name : tables) expect_same_table(name);
    // On another machine, one run is made again to see that it gives the same numbers.
    EXPECT_EQ(executed_by("--cache linux.db"), 1);
    on_linux("run --cache windows.db --out linux");
    EXPECT_EQ(json("linux/summary.json")["runs"]["executed"], 1);
  }
};

using BothSystemsEnergyPlan = OwnAndReal<BothSystems>;
INSTANTIATE_OWN_AND_REAL(BothSystemsEnergyPlan);

// On Linux the same stand-in runs under Wine.
TEST_P(BothSystemsEnergyPlan, ARobustStudyHasTheSameStatisticsAndSharesItsRuns) {
  install(GetParam());
  optimise(GetParam() == Origin::own ? R"(spool="4")" : "");
  expect_agreement({"pareto.csv", "sobol.csv", "evaluations.csv"});
}

TEST_F(BothSystems, SkewedInputsGiveTheSameStatisticsAndShareTheirRuns) {
  set_up(kParabola, R"(<uq order="2" samples="24"/>)");
  edit("study.xml", R"("uniform" min="1" max="3"/>)", R"("lognormal" mean="2" sd="0.5"/>)");
  expect_agreement({"convergence.csv", "sobol.csv"});
}

TEST_F(BothSystems, TheSurrogateTakesTheSamePath) {
  set_up(kParabola, R"(<uq/><optimize strategy="surrogate" max-runs="60">
    <minimize output="y" stat="mean"/><minimize output="y" stat="sd"/></optimize>)");
  edit("study.xml", R"("uniform" min="1" max="3"/>)", R"("normal" mean="2" sd="0.5"/>)");
  expect_agreement({"pareto.csv", "evaluations.csv"});
}

TEST_F(BothSystems, ABuiltInModelHasTheSameFront) {
  expect(0, "init dwelling");
  edit("study.xml", R"(name="pv-battery-hydrogen" process="true")",
       R"(name="pv-battery-hydrogen")");
  on_linux("run --out linux --no-cache");
  expect(0, "run");
  expect_same_table("pareto.csv");
}

TEST_F(BothSystems, EachReadsTheOthersResults) {
  set_up(kParabola, kRobust);
  on_linux("run --out linux");
  const std::string page = read("linux/report.html");
  std::filesystem::remove(path("linux/report.html"));
  expect(0, "report linux");
  EXPECT_TRUE(read("linux/report.html") == page);

  expect(0, "run");
  expect_same_table("pareto.csv");
  const std::string other_page = read("results/report.html");
  std::filesystem::remove(path("results/report.html"));
  on_linux("report results");
  EXPECT_TRUE(read("results/report.html") == other_page);
}

TEST_F(BothSystems, TheStartersGiveTheSameOutputsWithoutSh) {
  for (const char* name : {"command", "dakota", "pest", "chain"}) {
    on_linux(fmt::format("init {0} --out linux-{0}", name));
    expect(0, fmt::format("init {0} --out {0}", name));
    const auto expected =
        nlohmann::json::parse(on_linux(fmt::format("eval --json linux-{}", name)).out);
    const auto found = nlohmann::json::parse(
        output_of(fmt::format("env -u WINEPATH ballast eval --json {}", name)));
    ASSERT_EQ(found.size(), expected.size()) << name;
    for (const auto& [output, value] : expected.items()) {
      EXPECT_NEAR(found.at(output), value, 1e-6 * std::abs(value.get<double>()))
          << name << ' ' << output;
    }
  }
}

}  // namespace
}  // namespace ballast::test
