#include "support/kills.h"

#include <fmt/format.h>

#include <csignal>
#include <set>

#include "support/stored_cache.h"

namespace ballast::test {
namespace {

TEST_F(KilledStudy, TwoHundredKillsLoseNoFinishedRun) { survive(200, 60); }

TEST_F(KilledStudy, AProgramThatPrintsGigabytesCostsNoMemory) {
  set_up("head -c 2000000000 /dev/zero; echo 'y = 4' > out.txt");
  EXPECT_EQ(shell("ulimit -v 600000; ballast eval").out, "y = 4\n");
  EXPECT_EQ(leftovers(), "");
}

TEST_F(StoredCache, TheMigrationSurvivesAKillAtEveryCallThatChangesAFile) {
  if (shell("command -v strace").status != 0)
    GTEST_SKIP() << "strace is absent; ./dev test --all installs it";
  std::set<std::string> formats_left;
  for (const char* call : {"openat", "write", "pwrite64", "ftruncate", "fsync", "fdatasync",
                           "?unlink", "unlinkat", "fcntl"}) {
    for (int number = 1; !HasFailure(); ++number) {
      SCOPED_TRACE(fmt::format("{} {}", call, number));
      restore("1");
      const std::string before = stored_runs();
      const Ended killed =
          shell(fmt::format("strace -f -o /dev/null -e 'inject={}:signal=KILL:when={}' ballast {}",
                            call, number, kEval));
      if (killed.status == 0) break;
      ASSERT_EQ(killed.status, 128 + SIGKILL) << killed.err;
      // A copy is asked, so that it is Ballast that meets what the kill left.
      formats_left.insert(
          shell("cp -r .ballast left && sqlite3 left/cache.db 'PRAGMA user_version'").out);
      shell("rm -r left");
      const Ended resumed = expect(0, kEval);
      EXPECT_EQ(resumed.out, kResults);
      EXPECT_THAT(resumed.err, Not(HasSubstr("damaged")));
      EXPECT_EQ(stored_runs(), before);
      EXPECT_EQ(ask("PRAGMA integrity_check; PRAGMA user_version"), "ok\n2\n");
    }
  }
  EXPECT_THAT(formats_left, ::testing::ElementsAre("1\n", "2\n"));
}

}  // namespace
}  // namespace ballast::test
