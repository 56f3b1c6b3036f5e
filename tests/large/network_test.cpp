// The cache on a stand-in for a network file system, where it keeps a rollback journal.

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "support/kills.h"
#include "support/paths.h"

namespace ballast::test {
namespace {

class OnNetwork : public KilledStudy {
 protected:
  void SetUp() override { mount(); }
  void TearDown() override { unmount(); }

  static void mount() { ::setenv("LD_PRELOAD", build_path("tests/libnfs_stand_in.so").c_str(), 1); }
  static void unmount() { ::unsetenv("LD_PRELOAD"); }

  /// Byte 18 of an SQLite file is 2 with a write-ahead log, and 1 without.
  bool has_log() const { return read(".ballast/cache.db").at(18) == 2; }
};

TEST_F(OnNetwork, ACacheMovesThereAndBackWithItsRuns) {
  set_up(kParabola, kSamples);
  unmount();
  expect(0, "run");
  EXPECT_TRUE(has_log());
  mount();
  expect(0, "run");
  EXPECT_FALSE(has_log());
  expect(0, "eval --set x=2");
  expect(0, "cache prune --failed");
  EXPECT_FALSE(has_log());
  unmount();
  expect(0, "run");
  expect(0, "eval --set x=2");
  EXPECT_TRUE(has_log());
  EXPECT_EQ(starts(), 17);
}

TEST_F(OnNetwork, KillsLoseNoFinishedRun) {
  survive(30, 12);
  EXPECT_FALSE(has_log());
}

TEST_F(OnNetwork, TwoStudiesShareOneCache) {
  set_up(kParabola, R"(<uq method="monte-carlo" samples="100" sampling="random"/>)");
  const Ended both =
      shell("ballast run --out a --seed 1 & ballast run --out b --seed 2 && wait $!");
  EXPECT_EQ(both.status, 0) << both.err;
  EXPECT_EQ(runs_cached(), 200);
}

TEST_F(OnNetwork, ACacheIsReadWholeAfterItsWriterDiedInACommit) {
  set_up(kParabola, kSamples);
  expect(0, "run");
  // With room for few pages in memory, the half-made change reaches the file.
  write("die.sql", R"(PRAGMA cache_size = 1;
BEGIN;
UPDATE entries SET entry = zeroblob(50000);
.system kill -9 $PPID
)");
  shell("sqlite3 .ballast/cache.db < die.sql");
  ASSERT_GT(std::filesystem::file_size(path(".ballast/cache.db-journal")), 0);
  ASSERT_GT(std::filesystem::file_size(path(".ballast/cache.db")), 500'000);

  const std::string colleague = ::geteuid() == 0 ? "setpriv --bounding-set=-dac_override " : "";
  shell("chmod a-w .ballast .ballast/cache.db*");
  EXPECT_THAT(shell(colleague + "ballast cache import .ballast/cache.db mine.db").err,
              HasSubstr("copy it with .ballast/cache.db-journal"));
  shell("chmod u+w .ballast .ballast/cache.db*");

  const Ended stats = expect(0, "cache stats --json");
  EXPECT_EQ(stats.messages(), "");
  EXPECT_EQ(nlohmann::json::parse(stats.out)["runs"], 16);
}

}  // namespace
}  // namespace ballast::test
