// What the machine does to a run never becomes the model's result, and no wait is silent.

#include <fmt/format.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

class MachineFaults : public ToyStudy {
 protected:
  /// The process whose number the simulator has written to `pid`.
  pid_t take_process() const {
    EXPECT_TRUE(eventually([&] { return exists("pid") && read("pid").ends_with('\n'); }));
    const pid_t process = std::stoi(read("pid"));
    std::filesystem::remove(path("pid"));
    return process;
  }
  int cached_failures() const {
    return nlohmann::json::parse(expect(0, "cache stats --json").out)["failed"];
  }
};

TEST_F(MachineFaults, ARunThatIsKilledIsMadeAgain) {
  // Under a wrapper that goes on regardless, and with a solver that saves what it has and exits.
  for (
      const auto& [simulator, signal] : std::vector<std::pair<std::string, int>>{
          {R"(echo $$ > "$1/pid"; sleep 1; echo y = 7 > out.txt)", SIGKILL},
          {R"(sh -c 'echo y = 1; echo $$ > "$0/pid"; sleep 1; echo y = 7' "$1" | tail -1 > out.txt)",
           SIGKILL},
          {R"(trap 'echo y = 1 > out.txt; exit 0' TERM
echo $$ > "$1/pid"; sleep 1; echo y = 7 > out.txt)",
           SIGTERM}}) {
    set_up(simulator);
    const pid_t study = start("eval");
    ::kill(take_process(), signal);
    const Ended ended = wait(study);
    EXPECT_EQ(ended.out, "y = 7\n") << simulator << ended.err;
    EXPECT_THAT(ended.err, HasSubstr("A run is made again"));
    take_process();
  }
  EXPECT_EQ(cached_failures(), 0);
}

TEST_F(MachineFaults, ARunThatIsAlwaysKilledStopsTheStudyAndIsNoFailure) {
  set_up(R"(echo $$ > "$1/pid"; exec sleep 30)");
  const pid_t study = start("eval");
  for (int kills = 0; kills < 3; ++kills) ::kill(take_process(), SIGKILL);
  const Ended ended = wait(study);
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(ended.err, HasSubstr("out of memory"));
  EXPECT_EQ(cached_failures(), 0);
}

TEST_F(MachineFaults, ACrashOrTheModelsOwnTimeLimitIsAFailure) {
  for (const char* fault : {"kill -SEGV $$", "timeout -s KILL 0.1 sleep 9 || exit 1"}) {
    set_up(fmt::format(R"([ "$x" != 0 ] || {{ {}; }}; {})", fault, kParabola));
    write("points.csv", "x\n1\n0\n");
    std::filesystem::remove(path("starts"));
    EXPECT_EQ(parse_csv(expect(0, "eval --points points.csv").out).at(1).at("status"), "failed");
    EXPECT_EQ(starts(), 2) << fault;
  }
}

TEST_F(MachineFaults, ASuspendedRunIsMadeAgainAndDoesNotTimeOut) {
  // Like a solver with a time limit, it gives a worse answer if the clock has run on.
  set_up(R"x(began=$(date +%s); echo $$ > "$1/pid"; sleep 0.5
if [ $(($(date +%s) - began)) -lt 3 ]; then echo y = 7; else echo y = 1; fi > out.txt)x",
         "", R"(timeout="3s")");
  const pid_t study = start("eval");
  const pid_t run = take_process();
  shell(fmt::format("kill -STOP {0} {1}; sleep 3.5; kill -CONT {0} {1}", run, study));
  const Ended ended = wait(study);
  EXPECT_EQ(ended.out, "y = 7\n") << ended.err;
  EXPECT_THAT(ended.err, HasSubstr("suspended"));
}

TEST_F(MachineFaults, AnOutageStopsTheStudyAndNoneOfItsFailuresIsKept) {
  // A pipe stands in for the licence server, since it is no file that a run could depend on.
  set_up(std::string(R"([ -p "$1/server" ] || { echo no licence >&2; exit 4; }; sleep 0.05;)") +
             kParabola,
         R"(<uq method="monte-carlo" samples="80"/>)");
  add_to_model(R"(<ignore path="server"/>)");
  shell("mkfifo server");
  const pid_t study = start("run --jobs 2");
  ASSERT_TRUE(eventually([&] { return starts() > 12; }));
  shell("rm server");
  const Ended ended = wait(study);
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(ended.err, ::testing::AllOf(HasSubstr("in a row failed in the same way"),
                                          HasSubstr("no licence")));
  EXPECT_EQ(cached_failures(), 0);
  shell("mkfifo server");
  EXPECT_LT(executed_by("--jobs 8"), 75);
  EXPECT_EQ(json("results/summary.json")["runs"]["failed"], 0);
}

TEST_F(MachineFaults, ACornerWhereTheModelFailsIsNoOutage) {
  set_up(std::string(R"(case $x in -*) exit 4;; esac;)") + kParabola);
  shell("{ echo x; LC_ALL=C seq 2 -0.1 -2; } > points.csv");
  expect(0, "eval --points points.csv --jobs 1");
  EXPECT_EQ(cached_failures(), 20);
}

TEST_F(MachineFaults, FailuresFromTheCacheSaySo) {
  set_up(std::string(R"(case $p in 1.0*|1.1*) exit 4;; esac;)") + kParabola,
         R"(<uq method="monte-carlo" samples="32"/>)");
  EXPECT_THAT(expect(0, "run").err, Not(HasSubstr("--retry-failed")));
  EXPECT_THAT(expect(0, "run").err, HasSubstr("--retry-failed"));
  write("points.csv", "p\n2\n1.01\n");
  expect(0, "eval --points points.csv");
  EXPECT_THAT(expect(0, "eval --points points.csv").err, HasSubstr("--retry-failed"));
}

TEST_F(MachineFaults, ARetryWaits) {
  set_up(R"(date +%s%N >> "$1/times"; exit 4)", "", R"(retries="1" retry-wait="1s")");
  expect(3, "eval");
  const std::string times = read("times");
  EXPECT_GE(std::stoll(times.substr(times.find('\n'))) - std::stoll(times), 1'000'000'000);
  edit("study.xml", R"(retries="1")", "");
  EXPECT_THAT(expect(2, "eval").err, HasSubstr("retries"));
}

TEST_F(MachineFaults, ALockedCacheSaysWhoHasItAndTheWaitCanBeEnded) {
  set_up(kParabola, kSamples);
  expect(0, "eval");
  shell(R"(mkfifo release
{ echo 'BEGIN IMMEDIATE;'; echo '.shell touch locked'; timeout 60 cat release; } |
  sqlite3 .ballast/cache.db > /dev/null 2>&1 &)");
  ASSERT_TRUE(eventually([&] { return exists("locked"); }));
  const auto start_waiting = [&](const std::string& log) {
    const pid_t study = start("run 2> " + log);
    EXPECT_TRUE(eventually(
        [&] { return exists(log) && read(log).find("has locked") != std::string::npos; }));
    return study;
  };
  const pid_t impatient = start_waiting("first");
  ::kill(impatient, SIGINT);
  EXPECT_EQ(wait(impatient).status, 130);
  EXPECT_THAT(read("first"), HasSubstr("sqlite3 (process"));

  const pid_t patient = start_waiting("second");
  shell("echo > release");
  EXPECT_EQ(wait(patient).status, 0) << read("second");
}

}  // namespace
}  // namespace ballast::test
