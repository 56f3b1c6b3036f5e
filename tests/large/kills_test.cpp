#include "support/kills.h"

namespace ballast::test {
namespace {

TEST_F(KilledStudy, TwoHundredKillsLoseNoFinishedRun) { survive(200, 60); }

TEST_F(KilledStudy, AProgramThatPrintsGigabytesCostsNoMemory) {
  set_up("head -c 2000000000 /dev/zero; echo 'y = 4' > out.txt");
  EXPECT_EQ(shell("ulimit -v 600000; ballast eval").out, "y = 4\n");
  EXPECT_EQ(leftovers(), "");
}

}  // namespace
}  // namespace ballast::test
