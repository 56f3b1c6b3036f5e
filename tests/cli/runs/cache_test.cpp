// What hits and misses the cache, and the commands that look after it.

#include <nlohmann/json.hpp>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

using Cache = ToyStudy;

TEST_F(Cache, ResultsDoNotDependOnJobsOrTheCache) {
  set_up(kParabola, kRobust);
  expect(0, "run --jobs 1 --no-cache --out alone");
  EXPECT_GT(executed_by("--jobs 4"), 50);
  expect_same_results("alone", "results");
  const std::size_t before = starts();
  EXPECT_EQ(executed_by(), 0);
  EXPECT_EQ(starts(), before);
  expect_same_results("alone", "results");
}

TEST_F(Cache, WhateverTheSimulatorCanSeeMisses) {
  set_up(kParabola, kSamples);
  for (const char* file : {"copied", "linked", "library/needed"}) write(file, "1");
  add_to_model(
      R"(<copy from="copied"/><link from="linked"/><depends on="library"/><env name="MODE" value="a"/>)");
  EXPECT_EQ(executed_by(), 16);
  for (const char* file : {"sim", "in.template", "copied", "linked", "library/needed"}) {
    write(file, read(file) + "\n");
    EXPECT_EQ(executed_by(), 16) << file;
  }
  edit("study.xml", R"(value="a")", R"(value="b")");
  EXPECT_EQ(executed_by(), 16);
}

TEST_F(Cache, AScriptThatAnArgumentNamesIsHashed) {
  set_up(kParabola, kSamples);
  edit("study.xml", "./sim", "sh sim");
  EXPECT_EQ(executed_by(), 16);
  write("sim", read("sim") + "\n");
  EXPECT_EQ(executed_by(), 16);
}

TEST_F(Cache, MovingTouchingAndRereadingHit) {
  set_up(R"(printf 'y = %s\nz = 7\n' "$p" > out.txt)", kSamples);
  EXPECT_EQ(executed_by(), 16);
  shell("mkdir moved && mv sim in.template study.xml .ballast moved && touch moved/*");
  edit("moved/study.xml", R"(label="y"/>)",
       R"x(regex="y = (\S+)"/><output name="z" file="out.txt" label="z"/>)x");
  EXPECT_EQ(executed_by("moved --out results"), 0);
  EXPECT_EQ(csv("results/evaluations.csv")[0].at("z"), "7");
}

TEST_F(Cache, ARunThatOnlyAWrongPatternFailedIsNotPaidForTwice) {
  set_up();
  edit("study.xml", R"(label="y")", R"(label="wrong")");
  expect(3, "eval");
  edit("study.xml", "wrong", "y");
  EXPECT_EQ(expect(0, "eval").out, "y = 3\n");
  EXPECT_EQ(starts(), 1);
}

TEST_F(Cache, OfALargeOutputOnlyTheValuesAreKept) {
  set_up("{ echo 'y = 1'; echo 'z = 2'; head -c 2000000 /dev/urandom | od -An; } > out.txt");
  expect(0, "eval");
  expect(0, "eval");
  EXPECT_EQ(starts(), 1);
  EXPECT_LT(std::filesystem::file_size(path(".ballast/cache.db")), 100'000);
  edit("study.xml", R"(label="y")", R"(label="z")");
  EXPECT_EQ(expect(0, "eval").out, "y = 2\n");
}

TEST_F(Cache, ABudgetStopsAStudyThatThenGoesOn) {
  set_up(kParabola, kRobust);
  const int first = executed_by("--max-runs 60");
  EXPECT_LE(first, 60);
  EXPECT_EQ(json("results/summary.json")["status"], "budget");
  const int rest = executed_by();
  EXPECT_EQ(first + rest, executed_by("--no-cache"));
}

TEST_F(Cache, TwoStudiesShareOneAtTheSameTime) {
  set_up(kParabola, R"(<uq method="monte-carlo" samples="150" sampling="random"/>)");
  const Ended both =
      shell("ballast run --out a --seed 1 & ballast run --out b --seed 2 && wait $!");
  EXPECT_EQ(both.status, 0) << both.err;
  EXPECT_EQ(runs_cached(), 300);
  EXPECT_EQ(executed_by("--seed 1") + executed_by("--seed 2"), 0);
}

TEST_F(Cache, AColleaguesRunsMergeAndExport) {
  set_up(kParabola, kSamples);
  expect(0, "run --cache theirs.db");
  add_to_model(R"(<output name="twice" expr="2 * y"/>)");
  expect(0, "eval --set x=-2");
  const std::string theirs = read("theirs.db");
  EXPECT_THAT(expect(0, "cache import theirs.db").out, HasSubstr("Added 16 runs"));
  EXPECT_THAT(expect(0, "cache import theirs.db").out, HasSubstr("Added 0 runs"));
  EXPECT_EQ(read("theirs.db"), theirs);
  EXPECT_EQ(executed_by(), 0);

  const CsvRows rows = parse_csv(expect(0, "cache export").out);
  ASSERT_EQ(rows.size(), 17);
  EXPECT_EQ(rows[0].at("x") + " " + rows[0].at("twice") + " " + rows[0].at("status"), "-2 0 ok");
  EXPECT_DOUBLE_EQ(std::stod(rows[5].at("y")), 1 + std::stod(rows[5].at("p")));
  expect(0, "cache export -o copy.db");
  EXPECT_EQ(runs_cached("copy.db"), 17);
}

TEST_F(Cache, PruningCapsTheSizeAndKeepsTheNewest) {
  set_up(std::string(R"([ "$x" != 0 ] || exit 0;)") + kParabola +
             "; head -c 20000 /dev/urandom | base64 >&2",
         kSamples);
  add_to_model(R"(<fail-if file="stderr" regex="never printed"/>)");
  expect(0, "run");
  expect(0, "eval --set x=2");
  EXPECT_THAT(expect(2, "cache prune").err, HasSubstr("--max-size"));
  EXPECT_THAT(expect(0, "cache prune --older-than 1d").out, HasSubstr("Removed 0 runs"));
  expect(0, "cache prune --max-size 150kB");
  EXPECT_LE(std::filesystem::file_size(path(".ballast/cache.db")), 150'000);
  EXPECT_GE(runs_cached(), 4);
  expect(0, "eval --set x=2");
  EXPECT_EQ(starts(), 17);
}

TEST_F(Cache, ANewerFormatOrAnotherFileIsRefusedUntouched) {
  set_up();
  expect(0, "eval");
  ASSERT_EQ(shell("sqlite3 .ballast/cache.db 'PRAGMA user_version = 99'").status, 0);
  const std::string newer = read(".ballast/cache.db");
  for (const char* command :
       {"run", "cache stats", "cache prune --failed", "cache import .ballast/cache.db mine.db"})
    EXPECT_THAT(expect(2, command).err, HasSubstr("this cache has format 99"));
  EXPECT_EQ(read(".ballast/cache.db"), newer);

  const std::string study = read("study.xml");
  EXPECT_THAT(expect(2, "run --cache study.xml").err, HasSubstr("not a cache"));
  EXPECT_EQ(read("study.xml"), study);
}

}  // namespace
}  // namespace ballast::test
