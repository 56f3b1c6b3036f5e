// init and import.

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "support/data/own_and_real.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

using Init = ToyStudy;

TEST_F(Init, AnEmptyFolderGetsToAReportInTwoCommands) {
  expect(0, "init");
  const Ended ran = expect(0, "run");
  EXPECT_THAT(ran.out, HasSubstr("results/report.html"));
  EXPECT_THAT(ran.err, ::testing::Not(HasSubstr("warning")));
  EXPECT_TRUE(exists("results/pareto.csv"));
}

TEST_F(Init, EveryStarterThatBringsItsSimulatorRuns) {
  for (const std::string name : {"command", "dakota", "pest", "table", "python"}) {
    expect(0, fmt::format("init {0} --out {0}", name));
    expect(0, "run " + name);
    EXPECT_TRUE(exists(name + "/results/sobol.csv")) << name;
  }
  expect(0, "init energyplan --out energyplan");
  EXPECT_THAT(expect(2, "check energyplan").err, HasSubstr("energyPLAN.exe"));
  EXPECT_THAT(expect(0, "init --list").out, HasSubstr("ngspice"));
  EXPECT_THAT(expect(2, "init ngspise").err, HasSubstr(R"(did you mean "ngspice"?)"));
}

TEST_F(Init, NothingIsReplacedUnasked) {
  write("study.xml", "mine");
  EXPECT_THAT(expect(2, "init command").err, HasSubstr("--force"));
  EXPECT_EQ(shell("ls").out, "study.xml\n");
  EXPECT_EQ(read("study.xml"), "mine");
}

TEST_F(Init, AUsersSimulatorIsWrappedWithNoEditing) {
  script("sim", R"x(awk -F= '/^PV/ {pv = $2} /^price/ {p = $2}
    END {print "Fixed cost: 7"; printf "Total cost (EUR): %.9g\n", pv * p}' "$1" > out.txt)x");
  const std::string input =
      "# made 2024-01-05\r\nPV size (kW) = 4.0\r\nprice = 0.25 # --> <&>\r\nstart = 12:30\r\n";
  write("in.txt", input);
  const std::string command = "init --command './sim in.txt' --input in.txt ";
  EXPECT_THAT(expect(0, command).out,
              ::testing::AllOf(HasSubstr("in.txt:2  pv_size = 4"), HasSubstr("total_cost = 1")));
  EXPECT_EQ(expect(0, "eval --keep-runs").out, "fixed_cost = 7\ntotal_cost = 1\n");
  EXPECT_EQ(read(".ballast/runs/1/in.txt"), input);

  EXPECT_THAT(expect(2, command + "--uncertain prise").err, HasSubstr(R"(did you mean "price"?)"));
  expect(0, command + "--force --uncertain price=0.2..0.4");
  expect(0, "run");
  EXPECT_NEAR(json("results/summary.json")["outputs"]["total_cost"]["mean"].get<double>(), 1.2,
              1e-6);
}

TEST_F(Init, MarkupInNamesAndCommandsStaysText) {
  write("a--b & <c>.txt", "size (m&s) = 4\n");
  script("sim", R"(sed 's/.*=/R\&D <cost> =/' "$1")");
  expect(0, R"(init --command './sim "a--b & <c>.txt"' --input 'a--b & <c>.txt')");
  EXPECT_THAT(
      read("study.xml"),
      ::testing::AllOf(HasSubstr(R"(unit="m&amp;s"/> <!-- a- -b & <c>.txt:1 -->)"),
                       HasSubstr("<command>./sim &quot;a--b &amp; &lt;c>.txt&quot;</command>")));
  EXPECT_THAT(expect(0, "eval --set size=7").out, HasSubstr(" = 7"));
}

using Import = ToyStudy;

TEST_F(Import, DeviationsBecomeDistributionsAndTheCaseRuns) {
  write("case/design_space.csv",
        "name;type;value;upper_bound\r\nsize;var;1;3\r\nprice;par;0,175;\r\nload;par;10;\r\nk;par;"
        "2;\r\n");
  write("case/stochastic_space.csv",
        "name,relation,distribution,deviation\nprice,absolute,Uniform,0.025\n"
        "load,relative,Gaussian,0.1\nsize,relative,Uniform,0.05\n");
  write("case/case_description.py",
        "def set_params():\n    return [100]\n"
        "def evaluate(x, params):\n    return x[1]['size'] * x[1]['load'], params[0]\n");
  expect(0, "import rheia case --outputs cost,base --out study");
  EXPECT_THAT(
      read("study/study.xml"),
      ::testing::AllOf(
          HasSubstr(R"(<uncertain name="price" distribution="uniform" min="0.15" max="0.2"/>)"),
          HasSubstr(R"(<uncertain name="load" distribution="normal" mean="10" sd="1"/>)"),
          HasSubstr(
              R"(<tolerance distribution="uniform" min="-0.05" max="0.05" relative="true"/>)"),
          HasSubstr(R"(<fixed name="k" value="2"/>)")));
  EXPECT_EQ(expect(0, "eval study").out, "cost = 20\nbase = 100\n");

  write("case/stochastic_space.csv",
        "name,relation,distribution,deviation\nprise,absolute,Uniform,1\n");
  EXPECT_THAT(
      expect(2, "import rheia case").err,
      HasSubstr(
          R"(stochastic_space.csv:2: the design space has no "prise"; did you mean "price"?)"));
}

using RheiaCases = OwnAndReal<ToyStudy>;
INSTANTIATE_OWN_AND_REAL(RheiaCases);

TEST_P(RheiaCases, ImportAndTheirSamplesGiveTheKnownFit) {
  using Cases = std::vector<std::pair<const char*, int>>;
  const Cases real{{"ENERGYPLAN", 5}, {"FOUR_BAR_TRUSS", 5}, {"H2_MOBILITY", 24}, {"H2_POWER", 24}};
  const Cases own{{"BEAM", 2}, {"PUMP", 3}};
  for (const auto& [name, uncertain] : is_real() ? real : own) {
    shell("rm -rf case; cp -r " + data("rheia/").string() + name + " case; chmod -R u+w case");
    write("case/case_description.py",
          "def evaluate(x, params):\n    return len(x[1])\n");  // A stand-in.
    expect(0, "import rheia case --force");
    EXPECT_EQ(std::stoi(shell("grep -c '<uncertain' study.xml").out), uncertain) << name;
    EXPECT_EQ(expect(0, "eval").out,
              "objective_1 = " + shell("grep -cE ',(par|var),' case/design_space.csv").out);
    expect(0, "check");
  }
  expect(0, "import rheia --force --design-space design_space_tutorial_uq.csv " +
                data(is_real() ? "rheia/H2_FUEL" : "rheia/TANK").string());
  expect(0, "run");
  // RHEIA's own fit, or the moments of the quadratic part of the formula in tests/data/README.md.
  const nlohmann::json lcoh = json("results/summary.json")["outputs"]["lcoh"];
  EXPECT_NEAR(lcoh["mean"].get<double>(), is_real() ? 7.730250 : 21, 1e-6);
  EXPECT_NEAR(lcoh["sd"].get<double>(), is_real() ? 0.861388 : std::sqrt(343.0 / 60), 1e-6);
}

}  // namespace
}  // namespace ballast::test
