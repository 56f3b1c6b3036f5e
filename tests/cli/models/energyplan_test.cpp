// The EnergyPLAN adapter, on real files and a stand-in for the program.

#include <fmt/core.h>

#include "support/energyplan_study.h"
#include "support/paths.h"

namespace ballast::test {
namespace {

constexpr const char* kCostOutput = R"(<output name="cost" label="TOTAL ANNUAL COSTS"/>)";

class EnergyPlan : public EnergyPlanStudy {
 protected:
  /// Replaces the stand-in by one that keeps its case, and answers with the real result.
  void answer_with_real_result() const {
    write("answer", read(shared_data("energyplan/result-16.3-top.txt").string()));
    script("ep/energyPLAN.exe",
           fmt::format(R"(cp "$2" {0}/seen; cp {0}/answer "$4")", path().string()));
  }
};

TEST_F(EnergyPlan, RealCasesComeBackByteForByteButForTheKeysSet) {
  answer_with_real_result();
  for (const auto& [name, value] : {std::pair{"aalborg-2050.txt", "1234.5"},
                                    {"ceis-2050.txt", "1234.5"},
                                    {"denmark-2030.txt", "1234,5"},
                                    {"rheia-case.txt", "1234,5"}}) {
    use_case(name);
    std::string expected = read("case.txt");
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

TEST_F(EnergyPlan, ARealResultGivesItsKnownValues) {
  answer_with_real_result();
  write_study(
      R"x(<output name="a" label="CO2-emission (total)"/><output name="b" label="RES share of PES"/>
    <output name="c" label="Fuel Consumption (total)"/><output name="d" label="Biomass"/>
    <output name="e" label="Variable costs"/><output name="f" label="TOTAL ANNUAL COSTS"/>
    <output name="g" column="Wind Electr." row="Annual"/><output name="h" column="Import Gas" row="Annual"/>
    <output name="i" column="PV Electr." row="June"/><output name="j" column="Electr. Demand" row="Annual Maximum"/>
    <output name="k" warning="PP too small"/>)x");
  const std::string values =
      "a = 0.089\nb = 88.1\nc = 154.86\nd = 946\ne = 1156\nf = 23649\ng = 18.5\nh = 3.07\ni = "
      "6616\nj = 6610\n";
  EXPECT_EQ(expect(0, "eval --no-cache").out, values + "k = 0\n");

  // As an older version writes it on an English computer, with a warning.
  shell(
      R"({ printf 'WARNING: PP too small\r\n'; tr ',\t' '.\0' < answer; } > older; mv older answer)");
  const Ended older = expect(0, "eval --no-cache");
  EXPECT_EQ(older.out, values + "k = 1\n");
  EXPECT_THAT(older.err, HasSubstr(R"(in 1 run, EnergyPLAN warned "PP too small")"));
}

TEST_F(EnergyPlan, ARobustOptimisationRunsOnTheStandIn) { optimise(""); }

TEST_F(EnergyPlan, ASpoolServesSeveralRunsWithOneStart) {
  optimise(R"(spool="6")");
  EXPECT_THAT(read("starts"), HasSubstr("-spool"));
  EXPECT_LT(starts(), csv("results/evaluations.csv").size());
}

TEST_F(EnergyPlan, DistributionsAreChosenScaledAndHashed) {
  shell("yes 0.25 | head -8784 > calm.txt");
  write_study(
      R"(<set key="Filnavn_wind" value="{{year}}.txt" scale="{{k}}"/>
    <output name="peak" column="Wind Electr." reduce="max"/><output name="hour" column="Wind Electr." row="100"/>)",
      R"(<design name="year" choices="HOUR_wind_eltra2001, calm" value="calm"/><fixed name="k" value="1"/>)");
  EXPECT_EQ(expect(0, "eval").out, "peak = 775\nhour = 775\n");  // of 3100 MW
  EXPECT_EQ(expect(0, "eval --set year=HOUR_wind_eltra2001 --set k=0.2").out,
            "peak = 310\nhour = 310\n");
  shell("{ echo 1; yes 0.25 | head -8783; } > calm.txt");
  EXPECT_EQ(expect(0, "eval").out, "peak = 3100\nhour = 775\n");

  write_study(R"(<output name="peak" column="Wind Electr." reduce="max"/>)");
  EXPECT_EQ(expect(0, "eval").out, "peak = 1550\n");
  shell("cp calm.txt ep/*Data/Distributions/hour_wind_eltra2001.txt");
  EXPECT_EQ(expect(0, "eval").out, "peak = 3100\n");
}

TEST_F(EnergyPlan, MistakesAreFoundBeforeAnyRun) {
  write_study(std::string(R"(<set key="input_RES1_capacty" value="1"/>)") + kCostOutput);
  EXPECT_THAT(expect(2, "run").err,
              ::testing::AllOf(HasSubstr("study.xml:3"),
                               HasSubstr(R"(did you mean "input_RES1_capacity"?)")));
  write_study(std::string(R"(<set key="Filnavn_wind" value="{{year}}.txt"/>)") + kCostOutput,
              R"(<design name="year" choices="const, absent" value="const"/>)");
  EXPECT_THAT(expect(2, "run").err, HasSubstr(R"("absent.txt", which is missing; put it in)"));
  shell("yes 1 | head -8760 > absent.txt");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("it has 8760 values, and EnergyPLAN needs 8784"));
  write("absent.txt", "/ comment\n1\nl\n");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("absent.txt:3"));

  write_study(kCostOutput);
  write("ep/energyPLAN.exe", "MZ");
  EXPECT_THAT(shell(R"(unset WSL_DISTRO_NAME; b=$(command -v ballast); PATH=/none "$b" run)").err,
              HasSubstr("apt install wine"));
}

TEST_F(EnergyPlan, AMissingLabelAndADialogEndWithTheirCause) {
  write_study(R"(<output name="cost" label="TOTAL ANUAL COSTS"/>)");
  EXPECT_THAT(expect(3, "run").err, HasSubstr(R"(did you mean "TOTAL ANNUAL COSTS"?)"));
  write_study(kCostOutput, R"(<fixed name="Input_el_demand_Twh" value="0"/>)", "",
              R"(idle="1s" timeout="10min")");
  EXPECT_THAT(expect(3, "run").err, HasSubstr("probably waiting on a dialog"));
}

TEST_F(EnergyPlan, UnderWslPathsAreWindowsPaths) {
  // A stand-in: with no #! line it cannot start, so what it would be given shows in the message.
  write("ep/energyPLAN.exe", "MZ");
  write_study(kCostOutput);
  // Under a folder with a hyphen, as the sandbox is, paths are relative.
  EXPECT_THAT(
      shell("s=$(mktemp -d); WSL_DISTRO_NAME=Debian ballast eval --scratch $s; rm -r $s").err,
      ::testing::ContainsRegex(R"(-i '\\\\wsl\$\\Debian\\.*\\case.txt')"));
}

TEST_F(EnergyPlan, EachRunHasItsOwnSettingsAndNoHyphenInItsPaths) {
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

TEST_F(EnergyPlan, AWarningThatCanNeverMatchIsRefusedWithTheRightOne) {
  answer_with_real_result();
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

TEST_F(EnergyPlan, ADistributionWithASpareValueIsAWarning) {
  answer_with_real_result();
  shell("echo 0,5 >> 'ep/energyPlan Data/Distributions/hour_wind_eltra2001.txt'");
  write_study(kCostOutput);
  EXPECT_THAT(expect(0, "eval").err, HasSubstr("it has 8785 values"));
}

}  // namespace
}  // namespace ballast::test
