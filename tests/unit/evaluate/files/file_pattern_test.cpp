#include "ballast/evaluate/files/file_pattern.h"

#include <gmock/gmock.h>

#include "support/sandbox.h"

namespace ballast::evaluate {
namespace {

TEST(FilePattern, AStarStaysWithinANameAndTwoCrossFolders) {
  EXPECT_TRUE(pattern_covers("/m/*.csv", "/m/wind.csv"));
  EXPECT_FALSE(pattern_covers("/m/*.csv", "/m/north/wind.csv"));
  EXPECT_TRUE(pattern_covers("/m/**/*.csv", "/m/wind.csv"));
  EXPECT_TRUE(pattern_covers("/m/**/*.csv", "/m/north/coast/wind.csv"));
  EXPECT_TRUE(pattern_covers("/m/year-20[12]?", "/m/year-2019/wind.csv"));
  EXPECT_FALSE(pattern_covers("/m/log", "/m/logic.py"));
}

TEST(FilePattern, WildcardsInTheStudysOwnPathAreText) {
  const test::Sandbox box;
  const auto wanted = box.write("case [a]*/data/load.csv", "");
  box.write("case a/data/load.csv", "");
  box.write("case [a]*/data/load.txt", "");
  EXPECT_THAT(expand_pattern(absolute_pattern(box.path("case [a]*"), "data/*.csv")),
              ::testing::ElementsAre(wanted));
}

}  // namespace
}  // namespace ballast::evaluate
