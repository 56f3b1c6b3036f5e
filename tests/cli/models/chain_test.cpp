// <model type="chain">, with stand-ins in sh for its stages.

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "support/models/fmu_stand_in.h"
#include "support/paths.h"
#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

/// `demand` writes 10 p to load.txt and prints peak = 100 p. `supply` prints fuel = load + peak +
/// x.
class Chain : public ToyStudy {
 protected:
  void SetUp() override {
    script("demand", "echo $(($1 * 10)) > load.txt; echo peak $(($1 * 100))");
    script("supply", "echo fuel $(($(cat load.txt) + $1 + $2))");
    write("study.xml", R"(<study>
  <model type="chain">
    <stage name="demand" type="command">
      <command>./demand {{p}}</command><output name="peak" label="peak"/>
    </stage>
    <stage name="supply" type="command">
      <copy stage="demand" from="load.txt"/>
      <command>./supply {{peak}} {{x}}</command><output name="fuel" label="fuel"/>
    </stage>
    <output name="cost" expr="fuel * price"/>
  </model>
  <variables>
    <design name="x" type="integer" min="1" max="9" value="1"/>
    <uncertain name="p" choices="1, 2, 3"/><fixed name="price" value="2"/>
  </variables>
  <uq method="monte-carlo" samples="12"/><compare designs="designs.csv"/>
</study>)");
    write("designs.csv", "x\n1\n2\n3\n4\n");
  }

  /// How many runs of each stage were made.
  std::string made(const std::string& flags = "") const {
    expect(0, "run " + flags);
    const nlohmann::json stages = json("results/summary.json")["stages"];
    return fmt::format("{} {}", stages["demand"]["executed"].get<int>(),
                       stages["supply"]["executed"].get<int>());
  }

  void expect_right_costs(double extra = 0) const {
    const CsvRows runs = csv("results/evaluations.csv");
    EXPECT_GE(runs.size(), 48);
    for (const auto& run : runs) {
      EXPECT_EQ(std::stod(run.at("cost")),
                2 * (110 * std::stod(run.at("p")) + std::stod(run.at("x")) + extra));
    }
  }

  std::string passed_files() const {
    return shell("sqlite3 .ballast/cache.db 'SELECT count(*) FROM entries WHERE kind = 5'").out;
  }
};

TEST_F(Chain, EachStageRunsOnceForEachDistinctInput) {
  EXPECT_EQ(made(), "3 12");
  expect_right_costs();
  const nlohmann::json summary = json("results/summary.json");
  EXPECT_EQ(summary["runs"]["executed"], 15);
  EXPECT_EQ(summary["runs"]["cached"], 2 * summary["stages"]["supply"]["cached"].get<int>() + 9);
  EXPECT_EQ(made("--set price=3"), "0 0");
  expect(0, "run --no-cache --jobs 1 --out alone");
  expect(0, "run --jobs 4");
  expect_same_results("alone", "results");
}

TEST_F(Chain, AChangeRepeatsOnlyTheStagesThatSeeIt) {
  write("extra", "0");
  edit("supply", "+ $2", "+ $2 + $(cat \"${0%/*}/extra\")");
  EXPECT_EQ(made(), "3 12");
  write("extra", "5");
  EXPECT_THAT(expect(0, "run").err, HasSubstr(R"(stage "supply": The model has changed: extra)"));
  EXPECT_EQ(json("results/summary.json")["stages"]["demand"]["executed"], 0);
  expect_right_costs(5);
  // The first stage is another program now, but it passes on the same.
  edit("demand", "echo", "true; echo");
  EXPECT_EQ(made(), "3 0");
  edit("demand", "* 10)", "* 10 + 1)");
  EXPECT_EQ(made(), "3 12");
  expect_right_costs(6);
}

TEST_F(Chain, ADoubtAboutTheMachineIsSettledByThePassedFilesToo) {
  edit("demand", "* 10)", "* 10 + ${#PYTHONPATH})");
  shell("PYTHONPATH= ballast run");
  EXPECT_EQ(shell("PYTHONPATH=/ab ballast run").status, 0);
  expect_right_costs(3);
}

TEST_F(Chain, StagesOfDifferentPointsOverlap) {
  // One run of the first stage ends only once a run of the second has begun.
  edit("demand", "echo",
       "while [ $1 = 3 ] && [ ! -e \"${0%/*}/begun\" ]; do sleep 0.02; done; echo");
  edit("supply", "echo", "touch \"${0%/*}/begun\"; echo");
  add_to_model(R"(<ignore path="begun"/>)");
  edit("study.xml", R"(type="chain")", R"(type="chain" timeout="20s" give-up-after="1")");
  write("points.csv", "p\n1\n3\n");
  EXPECT_THAT(expect(0, "eval --points points.csv --jobs 2").out, Not(HasSubstr("failed")));
}

TEST_F(Chain, AFailureNamesItsStageAndSkipsTheLaterOnes) {
  edit("demand", "echo", "[ $1 != 2 ] || exit 7; echo");
  edit("supply", "echo", "[ $1 != 300 ] || exit 8; echo");
  write("points.csv", "p\n1\n2\n3\n");
  const CsvRows runs = parse_csv(expect(0, "eval --points points.csv").out);
  EXPECT_EQ(runs.at(0).at("cost"), "222");
  EXPECT_EQ(runs.at(1).at("reason"), R"(stage "demand": demand exited with code 7)");
  EXPECT_EQ(runs.at(2).at("reason"), R"(stage "supply": supply exited with code 8)");
  EXPECT_EQ(runs_cached(), 5);
  edit("demand", "> load.txt", "> laod.txt");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("the run did not write load.txt"));
}

TEST_F(Chain, ALaterStageThatCannotWorkStopsTheStudyAndNoFailureIsKept) {
  edit("supply", "echo", "[ -n \"$LICENCE\" ] || exit 9; echo");
  EXPECT_THAT(expect(3, "run").err, HasSubstr(R"(stage "supply": the first 8 runs all failed)"));
  EXPECT_EQ(shell("LICENCE=1 ballast run").status, 0);
  expect_right_costs();
}

TEST_F(Chain, AnOutageOfOneStageStopsTheStudyAndNoFailureIsKept) {
  edit("supply", "echo", R"(echo >> "${0%/*}/starts"
[ -n "$LICENCE" ] || [ $(wc -l < "${0%/*}/starts") -lt 3 ] || exit 9; echo)");
  add_to_model(R"(<ignore path="starts"/>)");
  EXPECT_THAT(expect(1, "run --jobs 1").err,
              HasSubstr(R"(stage "supply": 8 runs in a row failed)"));
  EXPECT_EQ(shell("LICENCE=1 ballast run").status, 0);
  expect_right_costs();
}

TEST_F(Chain, EqualFilesAreStoredOnceAndGoWithTheirRuns) {
  edit("study.xml", "./demand {{p}}", "./demand {{p}} {{x}}");
  EXPECT_EQ(made(), "12 12");
  EXPECT_EQ(passed_files(), "3\n");
  expect(0, "cache prune --failed");
  expect(0, "cache export -o theirs.db");
  edit("supply", "echo", "true; echo");
  EXPECT_EQ(made("--cache theirs.db"), "0 12");
  shell("sqlite3 .ballast/cache.db 'DELETE FROM entries WHERE kind = 5'");
  EXPECT_THAT(made(), ::testing::MatchesRegex("[1-9][0-9]? 12"));
  expect_right_costs();
  expect(0, "cache prune --max-size 1kB");
  EXPECT_EQ(passed_files(), "0\n");
}

TEST_F(Chain, AFilePastTheLimitStopsTheStudy) {
  edit("demand", "echo peak", "truncate -s 201000000 load.txt; echo peak");
  EXPECT_THAT(expect(3, "run").err,
              HasSubstr("load.txt has 201 MB, and a stage can pass on at most"));
}

TEST_F(Chain, FoldersProgramsAndPrintedTextArePassedOnAndFilesCanBeEdited) {
  script("demand", R"(mkdir -p out/empty; printf 'load\n%s\n' $1 > load.csv; echo peak 5
printf '#!/bin/sh\ntest -d "${0%%/*}/empty" && echo 1000\n' > out/tool)");
  script("supply", "echo fuel $(($(tail -n 1 load.csv) + $(got/tool) + $(cut -c6 said)))");
  edit("study.xml", R"(<copy stage="demand" from="load.txt"/>)",
       R"(<link stage="demand" from="out" to="got"/><copy stage="demand" from="stdout" to="said"/>
          <input stage="demand" from="load.csv"><scale column="load" by="{{10 * x}}"/></input>)");
  write("load.csv", "load\n99\n");
  EXPECT_EQ(expect(0, "eval --set p=3 --set x=2").out, "peak = 5\nfuel = 1065\ncost = 2130\n");
}

TEST_F(Chain, AFileThatSlipsFromStageToStageOutsideTheRunsIsRefused) {
  edit("demand", "echo peak", "cp load.txt \"${0%/*}/slipped.txt\"; echo peak");
  edit("supply", "cat load.txt", "cat \"${0%/*}/slipped.txt\"");
  EXPECT_THAT(expect(2, "eval").err,
              HasSubstr(R"(take it with <copy stage="demand" from="slipped.txt"/>)"));
}

TEST_F(Chain, CheckShowsWhatFlowsBetweenStages) {
  const std::string shown = expect(0, "check").out;
  for (const char* line :
       {"the study +-> demand +p\n", "the study +-> supply +x\n", "demand +-> supply +peak = 100\n",
        "demand +-> supply +load.txt \\(3 B\\)", "cost += 222"})
    EXPECT_THAT(shown, ::testing::ContainsRegex(line));
}

TEST_F(Chain, MistakesAreNamedBeforeAnyRun) {
  const std::string study = read("study.xml");
  const std::vector<std::array<std::string, 3>> cases{
      {R"(stage="demand")", R"(stage="demnad")",
       R"(study.xml:7: <copy>: no stage before this one)"},
      {"./demand {{p}}", "./demand {{fuel}}", R"(no variable named "fuel")"},
      {R"(name="supply")", R"(name="demand")", "another stage already has this name"},
      {R"(name="fuel")", R"(name="peak")", R"(an earlier stage has an output "peak" too)"},
      {"./supply", "./spuply", R"(did you mean "supply"?)"},
      {R"(from="load.txt")", R"(from="../load.txt")", "outside the run's folder"},
      {R"(name="supply" type="command")", R"(name="s" type="table")", "holds finished runs"}};
  for (const auto& [from, to, message] : cases) {
    write("study.xml", study);
    edit("study.xml", from, to);
    EXPECT_THAT(expect(2, "run").err, HasSubstr(message));
  }
  EXPECT_FALSE(exists(".ballast"));
  // Whether this is a number depends on the first stage, so it is not judged yet.
  write("study.xml", study);
  edit("study.xml", "{{peak}} {{x}}", "{{sqrt(peak - 36):d}} 0");
  const Ended ended = expect(0, "eval");
  EXPECT_THAT(ended.out, HasSubstr("fuel = 18\n"));
  EXPECT_THAT(ended.err, HasSubstr(R"("x" changes nothing: no stage has)"));
}

TEST_F(Chain, ABuiltInModelTakesItsLoadFromAStage) {
  script("demand", "echo 'load (kW)' > load.csv; yes $1 | head -n 8760 >> load.csv");
  for (const char* supply :
       {R"(><file name="load" stage="demand" path="load.csv"/>)",
        R"(><copy stage="demand" from="load.csv"/><file name="load" path="load.csv"/>)",
        R"( process="true"><file name="load" stage="demand" path="load.csv"/>)"}) {
    shell("rm -rf .ballast");
    write("study.xml", fmt::format(R"(<study><model type="chain">
      <stage name="demand" type="command"><command>./demand {{{{p}}}}</command></stage>
      <stage name="supply" type="builtin" model="pv-battery-hydrogen"{}
        <output name="load_energy"/></stage>
      <output name="bill" expr="price * load_energy"/></model>
      <variables><uncertain name="p" choices="1, 2"/>
        <uncertain name="price" distribution="uniform" min="1" max="2"/></variables>
      <uq method="monte-carlo" samples="12"/></study>)",
                                   supply));
    // Under the sanitizers its runs are unwatched, and ctest writes its logs beside the program.
    if (read("study.xml").find("process=") != std::string::npos) {
      edit("study.xml", R"("true">)",
           fmt::format(R"("true"><ignore path="{}"/>)", build_path("Testing").string()));
    }
    EXPECT_EQ(made(), "2 2") << supply;
    for (const auto& run : csv("results/evaluations.csv"))
      EXPECT_NEAR(std::stod(run.at("load_energy")), 8760 * std::stod(run.at("p")), 1e-6);
    EXPECT_EQ(made(), "0 0");
    EXPECT_EQ(leftovers(), "");
  }
}

TEST_F(Chain, APythonFunctionDrivesAnFmuAndBothGiveSeries) {
  write("body.fmu", zipped(stand_in_fmu(2)));
  write("weather.py", R"(def f(p):
    open("air.csv", "w").write(f"time,air\n0,{p}\n2,{p}\n")
    return {"rate": 0.25, "sun": [1, 2, 3]})");
  write("study.xml", R"(<study><model type="chain">
    <stage name="weather" type="python" file="weather.py" function="f">
      <output name="rate"/><series name="sun"/></stage>
    <stage name="body" type="fmu" file="body.fmu">
      <series-in key="air" stage="weather" file="air.csv" column="air"/>
      <output name="T"/><series name="course" key="T"/></stage>
    <output name="T"/></model><variables><fixed name="p" value="30"/></variables></study>)");
  const nlohmann::json values = nlohmann::json::parse(expect(0, "eval --json").out);
  EXPECT_EQ(values.size(), 1);
  EXPECT_NEAR(values["T"], 30 + 60 * std::exp(-0.5), 1e-12);
  EXPECT_EQ(executed_by(), 0);
  EXPECT_EQ(csv("results/series.csv").size(), 3 + 5);
}

}  // namespace
}  // namespace ballast::test
