// The EnergyPLAN adapter, with a stand-in for the program.

#include <fmt/format.h>

#include "support/data/stand_in_energyplan.h"
#include "support/energyplan_study.h"

namespace ballast::test {
namespace {

constexpr const char* kCostOutput = R"(<output name="cost" label="TOTAL ANNUAL COSTS"/>)";

class EnergyPlan : public OwnAndReal<EnergyPlanStudy> {
 protected:
  void SetUp() override {
    OwnAndReal::SetUp();
    if (!IsSkipped()) install(GetParam());
  }

  struct Case {
    std::string name;
    std::string bytes;
    char decimal;
  };

  /// Cases in each encoding and with each decimal mark.
  std::vector<Case> cases() const {
    if (!is_real()) {
      return {{"UTF-16 with points", stand_in_energyplan_case('.', true), '.'},
              {"UTF-16 with commas", stand_in_energyplan_case(',', true), ','},
              {"ASCII with commas", stand_in_energyplan_case(',', false), ','}};
    }
    const auto real = [&](const char* name, char decimal) {
      return Case{name, read((data("energyplan/cases") / name).string()), decimal};
    };
    return {real("aalborg-2050.txt", '.'), real("ceis-2050.txt", '.'),
            real("denmark-2030.txt", ','), real("rheia-case.txt", ',')};
  }

  /// Replaces the stand-in by one that keeps its case, and always gives the same result.
  void answer_with_fixed_result() const {
    write("answer", is_real() ? read(data("energyplan/result-16.3-top.txt").string())
                              : stand_in_energyplan_result());
    script("ep/energyPLAN.exe",
           fmt::format(R"(cp "$2" {0}/seen; cp {0}/answer "$4")", path().string()));
  }
};
INSTANTIATE_OWN_AND_REAL(EnergyPlan);

TEST_P(EnergyPlan, CasesComeBackByteForByteButForTheKeysSet) {
  answer_with_fixed_result();
  for (const auto& [name, original, decimal] : cases()) {
    use_case(original);
    const std::string value = fmt::format("1234{}5", decimal);
    std::string expected = original;
    write_study(kCostOutput);
    expect(0, "eval --no-cache");
    EXPECT_TRUE(read("seen") == expected) << name;

    const bool wide = expected[0] == '\xFF';
    const auto encoded = [&](std::string_view ascii) {
      std::string bytes;
      for (const char c : ascii) bytes += wide ? std::string{c, '\0'} : std::string{c};
      return bytes;
    };
    const std::string key = encoded(wide ? "input_cshp_el_gr3=\r\n" : "input_cshp_el_gr3=\n");
    int occurrences = 0;
    for (auto at = expected.find(key); at != std::string::npos;
         at = expected.find(key, at), ++occurrences) {
      at += key.size();
      expected.replace(at, expected.find_first_of("\r\n", at) - at, encoded(value));
    }
    EXPECT_GE(occurrences, wide ? 2 : 1);
    write_study(kCostOutput, R"(<fixed name="Input_CSHP_el_gr3" value="1234.5"/>)");
    expect(0, "eval --no-cache");
    EXPECT_TRUE(read("seen") == expected) << name;
  }
}

TEST_P(EnergyPlan, AResultGivesItsKnownValues) {
  answer_with_fixed_result();
  write_study(
      R"x(<output name="a" label="CO2-emission (total)"/><output name="b" label="RES share of PES"/>
    <output name="c" label="Fuel Consumption (total)"/><output name="d" label="Biomass"/>
    <output name="e" label="Variable costs"/><output name="f" label="TOTAL ANNUAL COSTS"/>
    <output name="g" column="Wind Electr." row="Annual"/><output name="h" column="Import Gas" row="Annual"/>
    <output name="i" column="PV Electr." row="June"/><output name="j" column="Electr. Demand" row="Annual Maximum"/>
    <output name="k" warning="PP too small"/>)x");
  const std::string values = is_real()
                                 ? "a = 0.089\nb = 88.1\nc = 154.86\nd = 946\ne = 1156\nf = 23649\n"
                                   "g = 18.5\nh = 3.07\ni = 6616\nj = 6610\n"
                                 : "a = 7.125\nb = 41.5\nc = 203.75\nd = 512\ne = 2048\nf = 16384\n"
                                   "g = 9.25\nh = 6.75\ni = 3006\nj = 1014\n";
  EXPECT_EQ(expect(0, "eval --no-cache").out, values + "k = 0\n");

  // As an older version writes it on an English computer, with a warning.
  shell(
      R"({ printf 'WARNING: PP too small\r\n'; tr ',\t' '.\0' < answer; } > older; mv older answer)");
  const Ended older = expect(0, "eval --no-cache");
  EXPECT_EQ(older.out, values + "k = 1\n");
  EXPECT_THAT(older.err, HasSubstr(R"(in 1 run, EnergyPLAN warned "PP too small")"));
}

TEST_P(EnergyPlan, ARobustOptimisationRunsOnTheStandIn) { optimise(""); }

TEST_P(EnergyPlan, ASpoolServesSeveralRunsWithOneStart) {
  optimise(R"(spool="6")");
  EXPECT_THAT(read("starts"), HasSubstr("-spool"));
  EXPECT_LT(starts(), csv("results/evaluations.csv").size());
}

TEST_P(EnergyPlan, DistributionsAreChosenScaledAndHashed) {
  shell("yes 0.25 | head -8784 > calm.txt");
  // The name of `wind_file`, partly in capitals.
  const std::string windy = is_real() ? "HOUR_wind_eltra2001" : "STAND_in_wind";
  write_study(
      R"(<set key="Filnavn_wind" value="{{year}}.txt" scale="{{k}}"/>
    <output name="peak" column="Wind Electr." reduce="max"/><output name="hour" column="Wind Electr." row="100"/>)",
      fmt::format(
          R"(<design name="year" choices="{}, calm" value="calm"/><fixed name="k" value="1"/>)",
          windy));
  const auto peak = [&](double share) {
    return fmt::format("peak = {:g}\n", share * wind_capacity_mw);
  };
  const auto hour = [&](double share) {
    return fmt::format("hour = {:g}\n", share * wind_capacity_mw);
  };
  EXPECT_EQ(expect(0, "eval").out, peak(0.25) + hour(0.25));
  EXPECT_EQ(expect(0, "eval --set k=0.2 --set year=" + windy).out, peak(0.1) + hour(0.1));
  shell("{ echo 1; yes 0.25 | head -8783; } > calm.txt");
  EXPECT_EQ(expect(0, "eval").out, peak(1) + hour(0.25));

  write_study(R"(<output name="peak" column="Wind Electr." reduce="max"/>)");
  EXPECT_EQ(expect(0, "eval").out, peak(0.5));
  shell("cp calm.txt ep/*Data/Distributions/" + wind_file);
  EXPECT_EQ(expect(0, "eval").out, peak(1));
}

TEST_P(EnergyPlan, MistakesAreFoundBeforeAnyRun) {
  write_study(std::string(R"(<set key="input_RES1_capacty" value="1"/>)") + kCostOutput);
  EXPECT_THAT(expect(2, "run").err,
              ::testing::AllOf(HasSubstr("study.xml:3"),
                               HasSubstr(R"(did you mean "input_RES1_capacity"?)")));
  write_study(std::string(R"(<set key="Filnavn_wind" value="{{year}}.txt"/>)") + kCostOutput,
              R"(<design name="year" choices="const, absent" value="const"/>)");
  EXPECT_THAT(expect(2, "run").err, HasSubstr(R"("absent.txt", which is missing; put it in)"));
  shell("yes 1 | head -8760 > absent.txt");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("it has 8760 values, but EnergyPLAN needs 8784"));
  write("absent.txt", "/ comment\n1\nl\n");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("absent.txt:3"));

  write_study(kCostOutput);
  write("ep/energyPLAN.exe", "MZ");
  EXPECT_THAT(shell(R"(unset WSL_DISTRO_NAME; b=$(command -v ballast); PATH=/none "$b" run)").err,
              HasSubstr("apt install wine"));
}

TEST_P(EnergyPlan, AMissingLabelAndADialogEndWithTheirCause) {
  write_study(R"(<output name="cost" label="TOTAL ANUAL COSTS"/>)");
  EXPECT_THAT(expect(3, "run").err, HasSubstr(R"(did you mean "TOTAL ANNUAL COSTS"?)"));
  write_study(kCostOutput, R"(<fixed name="Input_el_demand_Twh" value="0"/>)", "",
              R"(idle="1s" timeout="10min")");
  EXPECT_THAT(expect(3, "run").err, HasSubstr("probably waiting on a dialog"));
}

TEST_P(EnergyPlan, UnderWslPathsAreWindowsPaths) {
  // A stand-in: with no #! line it cannot start, so what it would be given shows in the message.
  write("ep/energyPLAN.exe", "MZ");
  write_study(kCostOutput);
  // Under a folder with a hyphen, as the sandbox is, paths are relative.
  EXPECT_THAT(
      shell("s=$(mktemp -d); WSL_DISTRO_NAME=Debian ballast eval --scratch $s; rm -r $s").err,
      ::testing::ContainsRegex(R"(-i '\\\\wsl\$\\Debian\\.*\\case.txt')"));
}

TEST_P(EnergyPlan, EachRunHasItsOwnSettingsAndNoHyphenInItsPaths) {
  write("ep/energyPLAN.ini", "as installed\n");
  write("ep/energyPlan Data/Data/initalize.txt",
        "EnergyPLAN version\n698\nFilnavn_elbehov=\nfirst.txt\n");
  write("ep/energyPlan Data/Distributions/first.txt", "1\n");
  script("ep/energyPLAN.exe", R"sh(home=`dirname "$0"`
case "$2$4" in *-*) exit 1 ;; esac
grep -q 'as installed' "$home/energyPLAN.ini" && echo rewritten > "$home/energyPLAN.ini" &&
  cat "$home/energyPlan Data/Data/initalize.txt" "$home/energyPlan Data/Distributions/first.txt" &&
  printf 'TOTAL ANNUAL COSTS = 100 MDKK\r\n' > "$4")sh");
  write_study(kCostOutput,
              R"(<uncertain name="input_RES1_capacity" distribution="uniform" min="1" max="9"/>)",
              "<uq/>");
  expect(0, "run --jobs 2");
  EXPECT_EQ(csv("results/evaluations.csv").at(5).at("cost"), "100");
  EXPECT_EQ(read("ep/energyPLAN.ini"), "as installed\n");
}

TEST_P(EnergyPlan, AWarningThatCanNeverMatchIsRefusedWithTheRightOne) {
  answer_with_fixed_result();
  for (const auto& [written, meant] :
       {std::pair{"PP/Import problem", "PP too small"},
        {"Grid Stab. Problem", "Grid Stabilisation requierments"},
        {"Grid stabilisation requirements", "Grid Stabilisation requierments"},
        {"CEEP", "Critical Excess"}}) {
    write_study(fmt::format(R"(<output name="w" warning="{}"/>)", written));
    EXPECT_THAT(expect(2, "eval").err, HasSubstr(fmt::format("did you mean warning=\"{}", meant)));
  }
  write_study(R"(<output name="w" warning="Biogas shortage"/>)");
  EXPECT_THAT(expect(0, "eval").err, HasSubstr("check it against a result file"));
}

TEST_P(EnergyPlan, ADistributionWithASpareValueIsAWarning) {
  answer_with_fixed_result();
  shell("echo 0,5 >> 'ep/energyPlan Data/Distributions/'" + wind_file);
  write_study(kCostOutput);
  EXPECT_THAT(expect(0, "eval").err, HasSubstr("it has 8785 values"));
}

}  // namespace
}  // namespace ballast::test
