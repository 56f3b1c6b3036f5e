#include "support/models/model_faults.h"

#include <fmt/format.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/models/fmu_stand_in.h"
#include "support/models/formula_book.h"
#include "support/paths.h"
#include "support/skips.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

constexpr int kFaultStudyPoints = 40;

}  // namespace

std::string processes_of(const Sandbox& sandbox) {
  return sandbox
      .shell(
          R"(grep -lsz "^PWD=$PWD/" /proc/[0-9]*/environ | sed 's/environ/comm/' | xargs -r cat)")
      .out;
}

std::string ModelFaults::write_model() const {
  if (GetParam() == "fmu") {
    write("body.fmu", zipped(stand_in_fmu(3)));
    return R"(<model type="fmu" file="body.fmu" step="2" timeout="100s"><set key="T" value="{{x}}"/>
      <set key="rate" value="0"/><set key="air" value="0"/><output name="y" key="T"/></model>)";
  }
  if (GetParam() == "workbook") {
    // A product of large matrices takes minutes, and one of small ones a moment.
    write("book.xlsx", zipped(formula_book({
                           {"x", "1"},
                           {"fault", "0"},
                           {"pause", "0"},
                           {"size", "=IF(B2=\"hang\",3000,1+4000*B3)"},
                           {"y", "=B1+0*SUMPRODUCT(MMULT(_xlfn.MUNIT(B4),_xlfn.MUNIT(B4)))"},
                       })));
    script("office", R"([ -z "$FLOOD" ] || head -c 20000000 /dev/zero; exec soffice "$@")");
    return R"(<model type="workbook" file="book.xlsx" program="./office" timeout="100s">
      <set cell="B1" value="{{x}}"/><set cell="B2" value="{{fault}}"/>
      <set cell="B3" value="{{pause}}"/><output name="y" cell="B5"/></model>)";
  }
  write("model.py", R"(import time
def f(x, fault, pause):
    time.sleep(1000 if fault == "hang" else pause)
    if fault == "flood":
        print(("x" * 999 + "\n") * 20000)
    return {"y": x}
def read(fault, pause):
    return f(float(open("x.txt").read()), fault, pause)
)");
  if (GetParam() == "python") {
    return R"(<model type="python" file="model.py" function="f" timeout="100s">
      <output name="y"/></model>)";
  }
  return R"(<model type="chain" timeout="100s">
    <stage name="first" type="command"><command>sh -c 'echo {{x}} > x.txt'</command></stage>
    <stage name="second" type="python" file="model.py" function="read">
      <copy stage="first" from="x.txt"/><output name="y"/></stage></model>)";
}

void ModelFaults::SetUp() {
  if (GetParam() == "workbook" && shell("command -v soffice").status != 0)
    GTEST_SKIP() << "LibreOffice is absent; ./dev test --all installs it";
  write("study.xml", fmt::format(R"(<study>{}<variables>
    <uncertain name="x" distribution="uniform" min="1" max="2"/><fixed name="pause" value="0.05"/>
    <design name="fault" choices="none, hang, flood" value="none"/></variables>
    <uq method="monte-carlo" samples="{}"/></study>)",
                                 write_model(), kFaultStudyPoints));
}

void ModelFaults::expect_right_results() const {
  const CsvRows runs = csv("results/evaluations.csv");
  EXPECT_EQ(runs.size(), kFaultStudyPoints);
  for (const auto& run : runs) EXPECT_EQ(run.at("y"), run.at("x")) << run.at("reason");
}

void ModelFaults::expect_resume_after_kill() const {
  const pid_t study = start("run --jobs 2");
  ASSERT_TRUE(eventually_caches(4));
  ASSERT_NE(processes_of(*this) + leftovers(), "");
  ::kill(study, SIGKILL);
  ASSERT_EQ(wait(study).status, 128 + SIGKILL);
  // On Windows it is the next study that removes the folders.
  EXPECT_TRUE(is_under_wine() ||
              eventually([&] { return (processes_of(*this) + leftovers()).empty(); }))
      << processes_of(*this) << leftovers();

  const int kept = runs_cached();
  EXPECT_EQ(executed_by("--set pause=0.05"),
            kFaultStudyPoints * (GetParam() == "chain" ? 2 : 1) - kept);
  expect_right_results();
  EXPECT_EQ(processes_of(*this) + leftovers(), "");
}

void ModelFaults::expect_hang_to_cost_one_run() const {
  edit("study.xml", "100s", "2s");
  write("points.csv", "x,fault\n1,none\n2,hang\n3,none\n");
  const CsvRows runs = parse_csv(expect(0, "eval --points points.csv --jobs 1").out);
  ASSERT_EQ(runs.size(), 3);
  EXPECT_EQ(runs[0].at("y") + runs[1].at("y") + runs[2].at("y"), "13");
  EXPECT_THAT(runs[1].at("reason"), HasSubstr("timed out after 2 s"));
  EXPECT_EQ(processes_of(*this), "");
}

void ModelFaults::expect_flood_to_do_no_harm() const {
  const Ended ended = shell("FLOOD=1 ballast eval --set fault=flood --set x=7");
  EXPECT_EQ(ended.out, "y = 7\n") << ended.err;
  EXPECT_LT(ended.err.size(), 1000);
  EXPECT_LT(std::stoi(shell("du -sk .ballast").out), 2000);
}

void ModelFaults::expect_full_disk_to_fail_no_run() const {
  if (shell("unshare -rm true").status != 0) GTEST_SKIP() << kCannotMountDisk;
  script("trial", R"(mkdir disk && mount -t tmpfs -o size=30m small disk || exit
set -- run --jobs 2 --scratch disk/scratch
ballast "$@" 2> first > /dev/null &
until ballast cache stats --json 2> /dev/null | grep -q '"runs": [1-9]'; do sleep 0.02; done
while kill -0 $! 2> /dev/null; do cat /dev/zero >> disk/filler 2> /dev/null; done
wait $!; echo $?
rm disk/filler; ballast "$@" > /dev/null; echo $?; ls disk/scratch)");
  EXPECT_EQ(shell("unshare -rm ./trial").out, "1\n0\n") << read("first");
  EXPECT_THAT(read("first"), ::testing::AnyOf(HasSubstr("is full"), HasSubstr("No space left")));
  EXPECT_GT(json("results/summary.json")["runs"]["cached"], 0);
  expect_right_results();
}

}  // namespace ballast::test
