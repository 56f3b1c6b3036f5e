// Caches that earlier versions wrote go on hitting.

#include "support/stored_cache.h"

namespace ballast::test {
namespace {

TEST_F(StoredCache, FormatOneHitsAndBecomesFormatTwo) {
  restore("1");
  const std::string before = stored_runs();
  for (int times = 0; times < 2; ++times) EXPECT_EQ(expect(0, kEval).out, kResults);
  EXPECT_EQ(stored_runs(), before);
  EXPECT_EQ(ask("PRAGMA user_version"), "2\n");
}

TEST_F(StoredCache, FormatOneCanBeImportedAndIsLeftAsItIs) {
  restore("1");
  const std::string bytes = read(".ballast/cache.db");
  shell("mv .ballast/cache.db theirs.db");
  EXPECT_THAT(expect(0, "cache import theirs.db").out, HasSubstr("Added 3 runs"));
  EXPECT_EQ(expect(0, kEval).out, kResults);
  EXPECT_EQ(ask("SELECT sum(runs) FROM entries"), "3\n");
  EXPECT_EQ(read("theirs.db"), bytes);
}

TEST_F(StoredCache, RunsOfFormatOneAreHeldToTheCodeAsItWasAtTheirFirstHit) {
  restore("1");
  script("bin/awk", "echo y = 1");
  expect(0, kEval);
  script("bin/awk", "echo y = 2");
  const Ended ended = shell(std::string("PATH=$PWD/bin:$PATH ballast ") + kEval);
  EXPECT_THAT(ended.err, HasSubstr("bin/awk has changed"));
  for (const auto& row : parse_csv(ended.out)) EXPECT_EQ(row.at("y"), "2");
}

TEST_F(StoredCache, TheFirstEditAfterAnUpgradeIsNamed) {
  restore("1");
  expect(0, kEval);
  shell("echo '# edited' >> sim");
  EXPECT_THAT(expect(0, kEval).err, HasSubstr("The model has changed: sim has changed"));
}

TEST_F(StoredCache, FormatTwoHitsAndItsManifestsHold) {
  restore("2");
  const std::string before = stored_runs();
  // The system's files are seldom those of the machine that made the runs.
  const Ended trusted = expect(0, std::string(kEval) + " --trust-cache");
  EXPECT_EQ(trusted.out, kResults);
  EXPECT_THAT(trusted.err, Not(HasSubstr("formula.awk")));
  EXPECT_EQ(stored_runs(), before);

  edit("formula.awk", R"(v["x"] * v["p"])", R"(v["x"] + v["p"])");
  const Ended changed = expect(0, kEval);
  EXPECT_THAT(changed.err, HasSubstr("The model has changed: formula.awk has changed"));
  EXPECT_EQ(parse_csv(changed.out).at(0).at("y"), "5");
}

TEST_F(StoredCache, FinishedStudiesOfFormatOneMakeNoRun) {
  restore("1-nested");
  for (int times = 0; times < 2; ++times) {
    EXPECT_THAT(expect(0, "run").out, HasSubstr("follows the cached runs of Ballast 0.1"));
    EXPECT_EQ(executed_by(), 0);
    EXPECT_THAT(expect(0, "run builtin.xml").err, HasSubstr("6 runs: 0 executed, 6 cached"));
  }
  edit("study.xml", "<optimize", R"(<optimize refine-ends="true")");
  EXPECT_GT(executed_by(), 0);
}

TEST_F(StoredCache, BuiltInModelsThatGainedInputsKeepTheirRunsUnlessTheyWereCorrected) {
  restore("1-models");
  for (const std::string model : {"pv-battery-hydrogen", "pv-electrolyser", "refuelling-station",
                                  "microgrid-sizing", "multi-stack", "pv-heat-pump"}) {
    EXPECT_EQ(executed_by(model + ".xml"), model == "pv-heat-pump" ? 2 : 0) << model;
    const nlohmann::json stored = json("results/summary.json")["outputs"].flatten();
    expect(0, "run --no-cache " + model + ".xml");
    const nlohmann::json fresh = json("results/summary.json")["outputs"].flatten();
    for (const auto& [key, value] : fresh.items()) {
      if (!key.ends_with("/mean")) continue;
      EXPECT_NEAR(stored.at(key), value, 1e-9 * std::abs(value.get<double>())) << model << key;
    }
  }
  edit("pv-battery-hydrogen.xml", "<variables>",
       R"(<variables><fixed name="dwellings" value="2"/>)");
  EXPECT_EQ(executed_by("pv-battery-hydrogen.xml"), 2);
}

}  // namespace
}  // namespace ballast::test
