// Studies on a real one-node Slurm.

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/model_changes.h"
#include "support/models/fmu_stand_in.h"
#include "support/models/formula_book.h"
#include "support/paths.h"
#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

class Slurm : public ToyStudy {
 protected:
  /// From its sixth start on, the simulator waits for as long as the file `gate` exists.
  static std::string gated() {
    return std::string(R"(while [ -e "$1/gate" ] && [ $(wc -l < "$1/starts") -gt 5 ]; do
  echo "$SLURM_JOB_ID" >> "$1/waiting"; sleep 0.2; done;)") +
           kParabola;
  }

  void SetUp() override {
    if (shell("PATH=$PATH:/usr/sbin; command -v slurmctld && command -v munged").status != 0)
      GTEST_SKIP() << "Slurm is absent; ./dev test --all installs it";
    ::setenv("SLURM_CONF", path("slurm/slurm.conf").c_str(), 1);
    const Ended started = shell(source_path("tests/slurm.sh").string() + " start slurm");
    ASSERT_EQ(started.status, 0) << started.err;
  }
  void TearDown() override { shell(source_path("tests/slurm.sh").string() + " stop slurm"); }

  /// Starts 16 runs, four to a task, and returns when some are held at the gate.
  pid_t start_gated() const {
    set_up(gated(), std::string(kSamples) + R"(<slurm pack="4" poll="1s"/>)");
    expect(0, "run --no-cache --out local");
    shell("rm starts; touch gate");
    const pid_t study = start("run --executor slurm");
    for (int tries = 0; tries < 4 && !eventually([&] { return exists("waiting"); });) ++tries;
    return study;
  }

  void expect_done_and_clean() const {
    expect_same_results("local", "results");
    EXPECT_EQ(json("results/summary.json")["runs"]["failed"], 0);
    EXPECT_TRUE(eventually([&] { return shell("squeue -h").out.empty(); }));
  }
};

TEST_F(Slurm, AStudyGivesTheSameFilesAsALocalOneInFewTasks) {
  set_up(
      std::string(
          R"(echo "$SLURM_JOB_ID $SITE" >> "$1/jobs"; awk "BEGIN { exit $x > 1.5 }" || exit 9;)") +
          kParabola,
      std::string(kRobust) +
          R"(<slurm partition="main" time="5min" memory="100M" poll="1s"><setup>export SITE=ready</setup></slurm>)");
  expect(0, "run --no-cache --out local");
  shell("rm jobs");
  expect(0, "run --executor slurm");
  expect_same_results("local", "results");
  EXPECT_EQ(shell("grep -vc ' ready' jobs").out, "0\n");
  EXPECT_LT(4 * std::stoi(shell("sort -u jobs | wc -l").out),
            json("results/summary.json")["runs"]["executed"].get<int>());

  EXPECT_THAT(expect(2, "run --executor slurm --no-cache --partition absent").err,
              HasSubstr("nvalid partition"));
  EXPECT_THAT(expect(1, "run --executor slurm --no-cache --setup 'module_absent load'").err,
              HasSubstr("module_absent: command not found"));
  EXPECT_FALSE(exists("results/.slurm"));
}

TEST_F(Slurm, AChainOfEveryTypeGivesTheSameFilesAsLocally) {
  write("body.fmu", zipped(stand_in_fmu(3)));
  write("book.xlsx", zipped(formula_book({{"T", "1"}, {"y", "=2*B1"}})));
  write("rates.py", "SCALE = 0.1");
  write("weather.py", R"(import rates
def f(p):
    open("air.csv", "w").write(f"time,air\n0,{p}\n2,{p}\n")
    return {"rate": rates.SCALE * p})");
  write("study.xml", R"(<study><model type="chain">
    <stage name="weather" type="python" file="weather.py" function="f"><output name="rate"/></stage>
    <stage name="body" type="fmu" file="body.fmu"><set key="T" value="{{x}}"/>
      <series-in key="air" stage="weather" file="air.csv" column="air"/>
      <output name="last" key="T"/></stage>
    <stage name="price" type="workbook" file="book.xlsx"><set cell="B1" value="{{last}}"/>
      <output name="y" cell="B2"/></stage></model>
    <variables><uncertain name="p" choices="1, 2"/>
      <uncertain name="x" distribution="uniform" min="50" max="60"/></variables>
    <uq method="monte-carlo" samples="8"/><slurm pack="8" poll="1s"/></study>)");
  expect(0, "run --no-cache --out local");
  expect(0, "run --executor slurm");
  expect_done_and_clean();
  EXPECT_EQ(json("results/summary.json")["stages"]["weather"]["executed"], 2);
  EXPECT_FALSE(exists("results/.slurm"));
  // What a server imported on a node is known too.
  EXPECT_EQ(executed_by(), 0);
  write("rates.py", "SCALE = 0.2");
  EXPECT_EQ(executed_by(), 2 + 8 + 8);
}

TEST_F(Slurm, EditsChoicesSeedsAndSeriesGiveTheSameFilesAsLocally) {
  write("dry.csv", "hour,flow\n1,2\n2,4\n");
  write("wet.csv", "hour,flow\n1,6\n2,12\n");
  write("options.csv", "size\n1\n2\n");
  write("study.xml", R"(<study><model type="command">
      <command>sh -c 'cp in.csv out.csv; echo noise {{mod(seed, 10)}}'</command>
      <input from="{{year}}.csv" file="in.csv"><scale column="flow" by="{{size}}"/></input>
      <output name="late" file="out.csv" column="flow" where="hour=2"/>
      <output name="noise" label="noise"/>
      <series name="flow" file="out.csv" column="flow" over="hour"/></model>
    <variables><design name="size" min="1" max="2"/><uncertain name="year" choices="dry, wet"/>
    </variables><uq method="monte-carlo" samples="8"/><compare designs="options.csv"/>
    <slurm poll="1s"/></study>)");
  expect(0, "run --no-cache --out local");
  expect(0, "run --executor slurm");
  expect_done_and_clean();
  EXPECT_EQ(csv("results/designs.csv").at(1).at("late_mean"), "16");
  EXPECT_EQ(csv("results/series.csv").at(0).at("mean"), "4");
}

TEST_F(Slurm, ACancelledTaskIsSubmittedAgain) {
  const pid_t study = start_gated();
  EXPECT_EQ(shell("scancel $(squeue -h -r -t running -o %i)").status, 0);
  shell("sleep 1; rm gate");
  const Ended ended = wait(study);
  EXPECT_EQ(ended.status, 0) << ended.err;
  EXPECT_GT(starts(), 16);
  expect_done_and_clean();
}

TEST_F(Slurm, ARestartedDriverAdoptsItsJobs) {
  const pid_t study = start_gated();
  ::kill(study, SIGKILL);
  wait(study);
  const pid_t again = start("run --executor slurm");
  shell("sleep 3; rm gate");
  const Ended ended = wait(again);
  EXPECT_EQ(ended.status, 0) << ended.err;
  EXPECT_EQ(starts(), 16);
  expect_done_and_clean();
}

TEST_F(Slurm, InterruptCancelsTheJobsAndTheStudyResumes) {
  const pid_t study = start_gated();
  ::kill(study, SIGINT);
  EXPECT_EQ(wait(study).status, 130);
  EXPECT_EQ(shell("squeue -h").out, "");

  // A run that ended just before the signal may wait in the spool, for the next start to collect.
  shell("rm gate");
  expect(0, "run --executor slurm");
  expect_done_and_clean();
  EXPECT_FALSE(exists("results/.slurm"));
}

TEST_F(Slurm, ALimitOnQueuedJobsIsKeptTo) {
  // Such limits need accounting, so a stand-in for sbatch refuses every array of several tasks.
  script("bin/sbatch", R"(case "$*" in *--array=0-0*) PATH=${PATH#*:} exec sbatch "$@";; esac
echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1)");
  set_up(kParabola, std::string(kSamples) + R"(<slurm pack="6" poll="1s"/>)");
  expect(0, "run --no-cache --out local");
  const Ended ended = shell("PATH=$PWD/bin:$PATH ballast run --executor slurm");
  EXPECT_EQ(ended.status, 0) << ended.err;
  expect_done_and_clean();
}

TEST_F(Slurm, ChangesOfTheModelAreNoticed) { try_model_changes("On Slurm"); }

TEST_F(Slurm, AJobThatCanNeverStartStopsTheStudyAndOneThatWaitsSaysWhy) {
  set_up(kParabola, std::string(kSamples) + R"(<slurm poll="1s"/>)");
  ASSERT_EQ(shell("scontrol create PartitionName=short Nodes=ALL MaxTime=60").status, 0);
  EXPECT_THAT(expect(2, "run --executor slurm --partition short --time 2h").err,
              HasSubstr("the partition's time limit"));
  EXPECT_EQ(shell("squeue -h").out, "");

  shell("scontrol update PartitionName=short State=DOWN; touch log");
  const pid_t study = start("run --executor slurm --partition short 2> log");
  EXPECT_TRUE(eventually([&] { return read("log").find("PartitionDown") != std::string::npos; }));
  ::kill(study, SIGINT);
  EXPECT_EQ(wait(study).status, 130);
  EXPECT_EQ(shell("squeue -h").out, "");
}

TEST_F(Slurm, ClustersReachesEveryCommandAndAPercentSignIsText) {
  // --clusters needs an accounting database, so stand-ins note the option and leave it out.
  for (const std::string command : {"sbatch", "squeue", "scancel", "scontrol"}) {
    script("bin/" + command, R"(named=no
for word; do shift; if [ "$word" = --clusters=far ]; then named=yes; else set -- "$@" "$word"; fi; done
echo "${0##*/} $named" >> "${0%/*}/calls"; PATH=${PATH#*:} exec "${0##*/}" "$@")");
  }
  set_up(kParabola,
         std::string(kSamples) + R"(<slurm poll="1s"><option>--clusters=far</option></slurm>)");
  const std::string run = "ballast run --executor slurm --no-cache --out '100%RES_%j'";
  const Ended ended = shell("PATH=$PWD/bin:$PATH " + run);
  EXPECT_EQ(ended.status, 0) << ended.err;
  EXPECT_EQ(starts(), 16);
  shell("scontrol create PartitionName=short Nodes=ALL MaxTime=60");
  EXPECT_EQ(shell("PATH=$PWD/bin:$PATH " + run + " --partition short --time 2h").status, 2);
  EXPECT_EQ(shell("sort -u bin/calls").out, "sbatch yes\nscancel yes\nscontrol yes\nsqueue yes\n");
}

TEST_F(Slurm, ASuspendedRunIsNoFailure) {
  set_up(R"(echo "$SLURM_JOB_ID" > "$1/job"; sleep 3; echo y = 7 > out.txt)",
         R"(<slurm poll="1s"/>)", R"(timeout="6s")");
  const pid_t study = start("run --executor slurm");
  ASSERT_TRUE(eventually([&] { return exists("job") && !read("job").empty(); }));
  ASSERT_EQ(
      shell("job=$(cat job); scontrol suspend $job && sleep 9 && scontrol resume $job").status, 0);
  const Ended ended = wait(study);
  ASSERT_EQ(ended.status, 0) << ended.err;
  EXPECT_EQ(json("results/summary.json")["outputs"]["y"]["value"], 7);
}

}  // namespace
}  // namespace ballast::test
