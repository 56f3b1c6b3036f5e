// Runs cannot touch each other: files outside their folders, leftover processes, and cores.

#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

class SharedFiles : public ToyStudy {
 protected:
  /// Expects the study to stop and name the file, and every run that it kept to be right.
  void expect_stop(const std::string& file, const std::string& flags) const {
    EXPECT_THAT(expect(2, "run " + flags).err,
                ::testing::AllOf(HasSubstr(file + ": the simulator writes this file outside"),
                                 HasSubstr("<copy>")));
    for (const auto& row : parse_csv(expect(0, "cache export").out))
      EXPECT_EQ(row.at("y"), row.at("p"));
  }
  void expect_right_numbers() const {
    const CsvRows rows = csv("results/evaluations.csv");
    EXPECT_EQ(rows.size(), 16);
    for (const auto& row : rows) EXPECT_EQ(row.at("y"), row.at("p"));
  }
};

TEST_F(SharedFiles, AScratchFileBesideTheSimulatorStopsParallelRunsOnly) {
  set_up(R"(echo "y = $p" > "$1/scratch"; sleep 0.2; cp "$1/scratch" out.txt)", kSamples);
  expect_stop("scratch", "--jobs 4");
  expect(0, "run --jobs 1");
  expect_right_numbers();
  EXPECT_EQ(executed_by(), 0);
}

TEST_F(SharedFiles, SoDoesOneInALinkedFolder) {
  set_up(R"(echo "y = $p" > work/scratch; sleep 0.2; mv work/scratch out.txt)", kSamples);
  write("work/data", "");
  add_to_model(R"(<link from="work"/>)");
  expect_stop("work/scratch", "--jobs 4");
}

TEST_F(SharedFiles, SoDoesOneAboveTheRunsFolder) {
  for (const std::string file : {"../scratch", "../../scratch"}) {
    set_up("f=" + file + R"(; echo "y = $p" > $f; sleep 0.2; cp $f out.txt)", kSamples);
    expect_stop("/scratch", "--jobs 4");
  }
}

TEST_F(SharedFiles, SoDoesALinkToTheLatestRun) {
  set_up(R"(echo "y = $p" > own; ln -sfn "$PWD" "$1/latest"; sleep 0.2; cp "$1/latest/own" out.txt
sleep 0.2)",
         kSamples);
  expect_stop("latest/own", "--jobs 4");
}

TEST_F(SharedFiles, UnwatchedRunsThatChangeAFileKeepTheirWarningInTheCache) {
  set_up(kParabola, kSamples, R"(watch="false")");
  for (int times = 0; times < 2; ++times)
    EXPECT_THAT(expect(0, "run --jobs 2").err,
                HasSubstr("starts changed while runs were unwatched"));
}

TEST_F(SharedFiles, SoDoesAnInputThatAnotherProgramReads) {
  set_up(R"(cp in.txt "$1/case"; sleep 0.2; sed -n 's/^p/y /p' "$1/case" > out.txt)", kSamples);
  expect_stop("case", "--jobs 2");
}

TEST_F(SharedFiles, StateThatEachRunLeavesToTheNextStopsEvenOneJob) {
  set_up(R"(read n < "$1/state"; echo 1 > "$1/state"
if [ $n = 0 ]; then echo "y = $p"; else echo "y = $n$p"; fi > out.txt)",
         kSamples);
  write("state", "0\n");
  expect_stop("state", "--jobs 1");
}

TEST_F(SharedFiles, AResultThatIsReusedIfItExistsStopsTheStudy) {
  set_up(R"([ -e "$1/solved" ] || echo "y = $p" > "$1/solved"; cp "$1/solved" out.txt)", kSamples);
  expect_stop("solved", "--jobs 1");
}

TEST_F(SharedFiles, SoDoesAnOldResultThatALateRunFailsToReplace) {
  set_up(R"([ "$x" = 2 ] || echo "y = $p" > "$1/solved"; cp "$1/solved" out.txt)");
  shell("{ echo x,p; seq -f 1,%g 30; echo 2,99; } > points.csv");
  EXPECT_THAT(expect(2, "eval --points points.csv --jobs 1").err,
              HasSubstr("exactly the numbers of the run that wrote it"));
}

TEST_F(SharedFiles, HarmlessWritesStopNothingAndMissNothing) {
  set_up(R"(export PYTHONPATH=$1/lib; python3 -c 'import rates'; date +%N >> "$1/lib/model.log"
mkdir -p "$1/home/.cache/fontconfig"; echo $p | tee "$1/home/.cache/fontconfig/fonts" > "$1/last"
cat "$1/home/.cache/fontconfig/fonts"
flock "$1/lib/model.lock" true; exec 9<> "$1/other.lock"
own=$(mktemp); echo "y = $p" > "$own"; mv "$own" out.txt)",
         kSamples);
  write("lib/rates.py", "K = 1\n");
  add_to_model(R"(<depends on="lib"/>)");
  EXPECT_THAT(expect(0, "run --jobs 4").err, Not(HasSubstr("warning")));
  expect_right_numbers();
  EXPECT_EQ(executed_by(), 0);
}

TEST_F(SharedFiles, ATableThatTheFirstRunMakesForAllGetsAWarningThatIgnoreEnds) {
  set_up(R"([ -e "$1/table" ] || { sleep 0.1; echo 1 > "$1/table"; }
cat "$1/table"; echo "y = $p" > out.txt)",
         kSamples);
  EXPECT_THAT(expect(0, "run --jobs 4").err, HasSubstr(R"(<ignore path="table"/>)"));
  expect_right_numbers();
  add_to_model(R"(<ignore path="table"/>)");
  EXPECT_THAT(expect(0, "run").err, Not(HasSubstr("warning")));
}

using Launchers = ToyStudy;

TEST_F(Launchers, ARunWaitsForTheSolverThatItsLauncherLeftWorking) {
  for (const char* attributes : {"", R"(watch="false")"}) {
    for (const std::string launcher : {"", "setsid"}) {
      set_up(launcher + R"( sh -c 'printf "y = 1"; sleep 0.4; echo 7' > out.txt & sleep 0.1)", "",
             attributes);
      EXPECT_EQ(expect(0, "eval --no-cache").out, "y = 17\n") << attributes << launcher;
    }
  }
}

TEST_F(Launchers, ASolverThatHangsFailsTheRunAndIsNamed) {
  set_up("{ echo y = 1; exec tail -f /dev/null; } > out.txt & sleep 0.1", "", R"(idle="1s")");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("tail"));
}

using Surroundings = ToyStudy;

TEST_F(Surroundings, NumbersAreReadWithPointsUnlessTheStudySaysOtherwise) {
  if (shell("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8").status != 0)
    GTEST_SKIP() << "the package locales is absent; ./dev test installs it";
  set_up(R"x([ "$(locale decimal_point)" = . ]; echo "y = $?" > out.txt
[ "$(date -d 2026-03-01 +%B)" = März ] || exit 9)x");
  const auto has_commas = [&](const std::string& variable) {
    const Ended ended = shell("unset LC_ALL LC_TIME LC_NUMERIC; LOCPATH=$PWD " + variable +
                              "=de_DE.UTF-8 ballast eval --no-cache");
    EXPECT_EQ(ended.status, 0) << ended.err;
    return ended.out == "y = 1\n";
  };
  EXPECT_FALSE(has_commas("LANG"));
  EXPECT_FALSE(has_commas("LC_ALL"));
  edit("study.xml", R"(file="in.txt")", R"(file="in.txt" decimal=",")");
  EXPECT_TRUE(has_commas("LANG"));
  edit("study.xml", R"( decimal=",")", "");
  add_to_model(R"(<env name="LC_NUMERIC" value="de_DE.UTF-8"/>)");
  EXPECT_TRUE(has_commas("LANG"));
}

TEST_F(Surroundings, EachJobGetsItsShareOfTheCoresUnlessTheUserHasSetIt) {
  set_up(R"(echo "$OMP_NUM_THREADS/$OPENBLAS_NUM_THREADS" > "$1/threads"; echo y = 1 > out.txt)",
         kSamples);
  const std::string unset = "unset OMP_NUM_THREADS OPENBLAS_NUM_THREADS; ";
  const std::string cores = std::to_string(std::stoi(shell(unset + "nproc").out));
  const auto threads_with = [&](const std::string& setting, const std::string& jobs) {
    shell(unset + setting + " ballast run --no-cache --jobs " + jobs);
    return read("threads");
  };
  EXPECT_EQ(threads_with("", "1"), cores + "/" + cores + "\n");
  EXPECT_EQ(threads_with("", cores), "1/1\n");
  EXPECT_EQ(threads_with("OMP_NUM_THREADS=7", cores), "7/\n");
  add_to_model(R"(<env name="OPENBLAS_NUM_THREADS" value="5"/>)");
  EXPECT_EQ(threads_with("", cores), "1/5\n");
}

}  // namespace
}  // namespace ballast::test
