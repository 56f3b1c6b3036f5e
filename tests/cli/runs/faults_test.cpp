// Kills, full disks, read-only folders, damaged caches, and input past the limits.

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "support/kills.h"
#include "support/skips.h"

namespace ballast::test {
namespace {

using Faults = KilledStudy;

TEST_F(Faults, ResumeAfterKillRepeatsNoFinishedRun) { survive(20, 10); }

TEST_F(Faults, AFullDiskStopsTheStudyAndFailsNoRun) {
  if (shell("unshare -rm true").status != 0) GTEST_SKIP() << kCannotMountDisk;
  // The tenth run fills the disk half-way through its number.
  set_up(
      R"(printf 'y = 1' > out.txt; [ $(wc -l < "$1/starts") != 10 ] || cat /dev/zero > "$1/disk/filler"
head -c 5000 /dev/zero > more && printf '00\n' >> out.txt; true)",
      kSamples);
  script("trial", R"(mkdir disk && mount -t tmpfs -o size=2m small disk || exit
set -- run --jobs 1 --cache disk/cache.db --scratch disk/scratch
ballast "$@" 2> first; echo $?
rm disk/filler; ballast "$@" > /dev/null; echo $?; ls disk/scratch)");
  EXPECT_EQ(shell("unshare -rm ./trial").out, "1\n0\n");
  EXPECT_THAT(read("first"), HasSubstr("is full; free some space"));
  EXPECT_EQ(json("results/summary.json")["runs"],
            nlohmann::json({{"executed", 7}, {"cached", 9}, {"failed", 0}}));
  for (const auto& row : csv("results/evaluations.csv")) EXPECT_EQ(row.at("y"), "100");
}

TEST_F(Faults, AReadOnlyFolderIsSaidBeforeAnyRunAndCanBeWorkedRound) {
  set_up(kParabola, kSamples);
  expect(0, "eval --cache theirs/cache.db");
  const std::string user = ::geteuid() == 0 ? "setpriv --bounding-set=-dac_override " : "";
  shell("mkdir elsewhere && chmod a-w . theirs theirs/*");
  const Ended refused = shell(user + "ballast run");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, ::testing::AllOf(HasSubstr("Permission denied"), HasSubstr("--out")));
  EXPECT_EQ(starts(), 1);
  EXPECT_THAT(shell(user + "ballast cache import theirs/cache.db elsewhere/c.db").out,
              HasSubstr("Added 1 run"));
  const Ended moved =
      shell(user + "ballast run --out elsewhere/r --cache elsewhere/c.db --scratch elsewhere/s");
  EXPECT_EQ(moved.status, 0) << moved.err;
  shell("chmod u+w . theirs");
}

TEST_F(Faults, ADamagedCacheIsSetAsideAndWhatIsLeftRecovered) {
  set_up(kParabola, R"(<uq method="monte-carlo" samples="200"/>)");
  expect(0, "run --out clean");
  const std::string whole = read(".ballast/cache.db");
  const auto overwritten = [&](std::size_t at, std::size_t count) {
    return std::string(whole).replace(at, count, count, 'U');
  };
  const std::size_t digit = whole.rfind("y = ") + 4;
  int number = 0;
  for (const auto& [damaged, least_recovered] :
       {std::pair{whole.substr(0, whole.size() / 2), 20},
        {overwritten(0, 4096), 200},
        {overwritten(whole.size() / 8192 * 4096, 4096), 150},
        {std::string(whole).replace(digit, 1, "9"), 199},
        {overwritten(0, whole.size()), 0}}) {
    write(".ballast/cache.db", damaged);
    const std::string kept = ".ballast/cache.db.damaged-" + std::to_string(++number);
    EXPECT_THAT(expect(0, "run").err, HasSubstr("It is kept as " + kept));
    EXPECT_TRUE(exists(kept));
    EXPECT_GE(json("results/summary.json")["runs"]["cached"], least_recovered) << number;
    expect_same_results("clean", "results");
  }
}

TEST_F(Faults, ASimulatorThatChangesMidStudyIsNotStoredUnderItsOldKey) {
  set_up(
      std::string(
          R"([ $(wc -l < "$1/starts") != 3 ] || until [ -s "$1/table" ]; do sleep 0.02; done;)") +
          kParabola,
      kSamples);
  write("table", "");
  add_to_model(R"(<depends on="table"/>)");
  const pid_t study = start("run --jobs 1");
  ASSERT_TRUE(eventually([&] { return starts() == 3; }));
  write("table", "1");
  const Ended ended = wait(study);
  EXPECT_EQ(ended.status, 2);
  EXPECT_THAT(ended.err, HasSubstr("table: this file changed"));
  EXPECT_EQ(starts(), 3);
}

TEST_F(Faults, InputPastTheLimitsIsRefusedAtOnce) {
  const auto repeated = [](const std::string& piece, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) all += piece;
    return all;
  };
  write("study.xml", "<study>" + repeated("<a>", 100'000) + repeated("</a>", 100'000) + "</study>");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("nested more than 32 deep"));
  write("study.xml", "<study>" + repeated("<a/>", 30'000) + "</study>");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("more than 20000 elements"));
  write("study.xml", "<study>" + repeated("          ", 1'100'000) + "</study>");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("10 MB at most"));
  set_up();
  write("in.template", "{{" + repeated("(", 1000) + "x" + repeated(")", 1000) + "}}");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("nested more than 200 deep"));
  set_up("truncate -s 3G out.txt");
  EXPECT_THAT(expect(3, "check").err, HasSubstr("the most that is read"));
}

}  // namespace
}  // namespace ballast::test
