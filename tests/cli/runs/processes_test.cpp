// How simulators are started, ended and judged.

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

class Processes : public ToyStudy {
 protected:
  /// A wrapper whose children, one of them in a session of its own, would sleep for long.
  static constexpr const char* kFamily = R"(sleep 300 & echo $! > "$1/child"
setsid sleep 300 & echo $! > "$1/stray.tmp"; mv "$1/stray.tmp" "$1/stray"
wait)";

  bool family_is_gone() const {
    return !is_alive(std::stoi(read("child"))) && !is_alive(std::stoi(read("stray")));
  }
};

TEST_F(Processes, TimeoutEndsTheWholeTree) {
  set_up(kFamily, "", R"(timeout="1s")");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("sim timed out after 1"));
  EXPECT_TRUE(eventually([&] { return family_is_gone(); }));
}

TEST_F(Processes, TermComesFirstAndKillEndsWhatIgnoresIt) {
  set_up(R"(trap 'touch "$1/asked"' TERM; echo $$ > "$1/child"; while :; do sleep 0.1; done)", "",
         R"(timeout="1s")");
  expect(3, "eval");
  EXPECT_TRUE(exists("asked"));
  EXPECT_FALSE(is_alive(std::stoi(read("child"))));
}

TEST_F(Processes, ChildrenOfAFinishedRunDoNotOutliveIt) {
  set_up(R"(sleep 300 & echo $! > "$1/child"; setsid sleep 300 & echo $! > "$1/stray"
sleep 0.05; echo 'y = 1' > out.txt)");
  expect(0, "eval");
  EXPECT_TRUE(eventually([&] { return family_is_gone(); }));
}

TEST_F(Processes, InterruptEndsRunsWritesResultsAndRecordsNoFailure) {
  set_up(std::string(R"([ -e "$1/mended" ] || [ $(wc -l < "$1/starts") -lt 4 ] || {)") + "\n" +
             kFamily + "\n}\n" + kParabola,
         kSamples);
  add_to_model(R"(<ignore path="mended"/>)");
  const pid_t study = start("run --jobs 1");
  ASSERT_TRUE(eventually([&] { return exists("stray"); }));
  ::kill(study, SIGINT);
  EXPECT_EQ(wait(study).status, 130);
  EXPECT_TRUE(eventually([&] { return family_is_gone(); }));
  EXPECT_EQ(json("results/summary.json")["status"], "interrupted");
  EXPECT_EQ(csv("results/evaluations.csv").size(), 3);
  EXPECT_TRUE(exists("results/report.html"));
  EXPECT_EQ(leftovers(), "");

  write("mended", "");
  expect(0, "run");
  EXPECT_EQ(json("results/summary.json")["runs"],
            nlohmann::json({{"executed", 13}, {"cached", 3}, {"failed", 0}}));
}

TEST_F(Processes, RunsAndTheirFoldersGoWhenBallastIsKilled) {
  set_up(kFamily);
  const pid_t study = start("run");
  ASSERT_TRUE(eventually([&] { return exists("stray"); }));
  ::kill(study, SIGKILL);
  wait(study);
  EXPECT_TRUE(eventually([&] { return family_is_gone() && leftovers().empty(); }));
}

TEST_F(Processes, ARunHasAnEmptyInputAndNoOtherDescriptor) {
  set_up(
      R"x(echo "y = $(wc -c)" > out.txt; echo "open = $(ls /proc/self/fd | wc -l)" >> out.txt)x");
  add_to_model(R"(<output name="open" file="out.txt" label="open"/>)");
  // The three streams, and the folder that ls is reading.
  EXPECT_EQ(shell("echo typed | ballast eval 7< study.xml").out, "y = 0\nopen = 4\n");
}

TEST_F(Processes, AChattyProgramDoesNotBlockOrFillTheCache) {
  set_up("head -c 50000000 /dev/urandom; head -c 5000000 /dev/zero >&2; echo 'y = 4' > out.txt");
  EXPECT_EQ(expect(0, "eval").out, "y = 4\n");
  EXPECT_LT(std::filesystem::file_size(path(".ballast/cache.db")), 100'000);
}

TEST_F(Processes, NoRunIsLeftAZombie) {
  set_up(R"x(echo "y = $(cat /proc/[0-9]*/stat 2>/dev/null | grep -c ") Z $PPID ")" > out.txt)x",
         kSamples);
  expect(0, "run --jobs 1");
  for (const auto& row : csv("results/evaluations.csv")) EXPECT_EQ(row.at("y"), "0");
  EXPECT_EQ(starts(), 16);
}

TEST_F(Processes, JobsRunAtTheSameTime) {
  set_up(R"(until [ $(wc -l < "$1/starts") -ge 5 ]; do sleep 0.02; done; echo 'y = 1' > out.txt)",
         kSamples, R"(timeout="20s")");
  expect(0, "run --jobs 5");
  EXPECT_EQ(json("results/summary.json")["runs"]["failed"], 0);
}

TEST_F(Processes, AnOldOutputIsNeverRead) {
  set_up("true");
  write("out.txt", "y = 99\n");
  add_to_model(R"(<copy from="out.txt"/>)");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("did not write out.txt"));
  EXPECT_EQ(read("out.txt"), "y = 99\n");
}

TEST_F(Processes, AScriptThatWasJustWrittenRuns) {
  set_up("", R"(<uq method="monte-carlo" samples="64"/>)");
  script("in.template", "echo 'y = {{x + p}}' > out.txt");
  edit("study.xml", "./sim {{study_dir}}", "./in.txt");
  expect(0, "run --jobs 8");
  EXPECT_EQ(json("results/summary.json")["runs"]["failed"], 0);
}

TEST_F(Processes, AScriptThatCannotStartSaysWhy) {
  set_up();
  write("sim", "#!/bin/sh\r\necho 1\r\n");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("CRLF"));
  write("sim", "#!/bin/sh\necho 1\n");
  shell("chmod -x sim");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("chmod +x"));
  shell("mv sim sim2");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("study.xml:3"));
}

TEST_F(Processes, EachFolderIsRemovedOnceRead) {
  set_up(R"x(echo "y = $(ls -d ../*/ | wc -l)" > out.txt)x", kSamples);
  expect(0, "run --jobs 1");
  for (const auto& row : csv("results/evaluations.csv")) EXPECT_EQ(row.at("y"), "1");
  EXPECT_EQ(leftovers(), "");
  expect(0, "run --keep-runs --no-cache");
  EXPECT_TRUE(exists("results/runs/16/in.txt"));
}

TEST_F(Processes, RunsThatAllFailAlikeStopTheStudyEarly) {
  set_up(
      R"([ -e "$1/licence" ] || { echo 'no licence found' >&2; exit 7; }; echo "y = $p" > out.txt)",
      R"(<uq method="monte-carlo" samples="200"/>)");
  const std::string message = expect(3, "run --jobs 2").err;
  EXPECT_THAT(message,
              ::testing::AllOf(HasSubstr("exited with code 7"), HasSubstr("command: "),
                               HasSubstr("no licence found"), HasSubstr("results/failed/run-")));
  EXPECT_LE(starts(), 16);
  EXPECT_EQ(json("results/summary.json")["status"], "failed");
  EXPECT_EQ(shell("set -- results/failed/*; $1/repeat.sh").status, 7);

  write("licence", "");
  expect(0, "run");
  EXPECT_EQ(json("results/summary.json")["runs"]["failed"], 0);
  EXPECT_FALSE(exists("results/failed"));
}

TEST_F(Processes, FailuresInACornerAreCountedLocatedAndNeverNumbers) {
  set_up(std::string(R"(awk "BEGIN { exit $p > 2.75 }" || exit 1;)") + kParabola,
         R"(<uq order="2" samples="64"/>)");
  EXPECT_THAT(expect(0, "run").err,
              ::testing::ContainsRegex("of 64 runs failed, all with p from 2.7"));
  for (const auto& row : csv("results/evaluations.csv")) {
    EXPECT_EQ(row.at("status"), std::stod(row.at("p")) > 2.75 ? "failed" : "ok");
    EXPECT_EQ(row.at("y").empty(), row.at("status") == "failed");
  }
  EXPECT_NEAR(json("results/summary.json")["outputs"]["y"]["mean"].get<double>(), 3, 1e-9);

  expect(0, "run");
  EXPECT_EQ(starts(), 64);
  expect(0, "run --retry-failed");
  EXPECT_EQ(starts(), 64 + csv("results/failed_runs.csv").size());
}

TEST_F(Processes, TooManyFailuresGiveNoStatistics) {
  set_up(std::string(R"(awk "BEGIN { exit $p > 2 }" || exit 1;)") + kParabola,
         R"(<uq order="2" samples="32"/>)");
  expect(3, "run");
  EXPECT_FALSE(json("results/summary.json").contains("outputs"));
}

TEST_F(Processes, ANegativeDrawIsNamedWithTheAdviceToTruncate) {
  set_up(std::string(R"(case $p in -*) exit 1;; esac;)") + kParabola,
         R"(<uq order="1" samples="64"/>)");
  edit("study.xml", R"("uniform" min="1" max="3")", R"("normal" mean="1.5" sd="1")");
  EXPECT_THAT(expect(0, "run").err,
              ::testing::AllOf(HasSubstr("truncate it with min=\"0\""), HasSubstr("p = -")));
}

TEST_F(Processes, RetriesGetAFreshFolder) {
  set_up(
      R"([ ! -e mark ] || exit 2; touch mark; [ $(wc -l < "$1/starts") -ge 3 ] && echo 'y = 5' > out.txt)",
      "", R"(retries="2")");
  EXPECT_EQ(expect(0, "eval").out, "y = 5\n");
  EXPECT_EQ(starts(), 3);
}

TEST_F(Processes, CommandsRunInOrderWithTheirInputExitCodesAndEnvironment) {
  set_up("exit 1");
  edit("study.xml", "<command>", R"(<command ok-exit="0,1">)");
  add_to_model(R"(<env name="GAIN" value="{{10 * x}}"/>
    <command stdin="in.txt">sh -c 'sed -n "s/^p=/y = $GAIN/p" > out.txt'</command>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 102\n");
}

TEST_F(Processes, AValueStaysOneArgumentAndNoShellSeesIt) {
  set_up(R"(printf %s "$2" > "$1/seen"; echo "y = $#" > out.txt)");
  edit("study.xml", "{{study_dir}}", "{{study_dir}} {{site}}");
  edit("study.xml", "<variables>",
       R"x(<variables><fixed name="site" value="a b; $(touch c) 'd"/>)x");
  EXPECT_EQ(expect(0, "eval").out, "y = 2\n");
  EXPECT_EQ(read("seen"), "a b; $(touch c) 'd");
}

}  // namespace
}  // namespace ballast::test
