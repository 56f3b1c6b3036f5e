// Windows programs under real Wine, the EnergyPLAN stand-in among them.

#include "support/energyplan_study.h"
#include "support/model_changes.h"
#include "support/paths.h"

namespace ballast::test {
namespace {

using Wine = EnergyPlanStudy;

TEST_F(Wine, AStudyRunsAndADialogIsNoticed) {
  if (shell("command -v wine && command -v Xvfb && command -v x86_64-w64-mingw32-g++-posix")
          .status != 0)
    GTEST_SKIP() << "Wine, Xvfb or mingw-w64 is absent; ./dev test --all installs them";
  install(Origin::own);
  const Ended built =
      shell("x86_64-w64-mingw32-g++-posix -std=c++20 -O1 -static -o ep/energyPLAN.exe " +
            source_path("tests/stand_ins/energyplan.cpp").string());
  ASSERT_EQ(built.status, 0) << built.err;
  ::setenv("XDG_CACHE_HOME", path("cache").c_str(), 1);
  ::unsetenv("DISPLAY");
  ::unsetenv("WINEPREFIX");

  optimise(R"(spool="4")");
  EXPECT_THAT(read("starts"), ::testing::AllOf(HasSubstr("-i"), HasSubstr("-spool")));

  // The run that is ended must not take the server, and the other run, with it.
  write_study(R"(<output name="cost" label="TOTAL ANNUAL COSTS"/>)",
              R"(<fixed name="Input_el_demand_Twh" value="1"/>)");
  write("points.csv", "Input_el_demand_Twh\n0\n49\n");
  const CsvRows rows = parse_csv(expect(0, "eval --points points.csv --jobs 1").out);
  ASSERT_EQ(rows.size(), 2);
  EXPECT_THAT(rows[0].at("reason"), HasSubstr("energyPLAN.exe did nothing"));
  EXPECT_EQ(rows[1].at("cost"), "18024");  // 1.1 * 2400 + 400 * (49 - 10.5408)

  const std::string of_this_test =
      "grep -ls WINEPREFIX=" + path().string() + " /proc/[0-9]*/environ";
  EXPECT_TRUE(eventually([&] { return shell(of_this_test).out.empty(); }));
}

TEST(TableOfChanges, UnderWine) {
  if (Sandbox().shell("command -v wine && command -v x86_64-w64-mingw32-gcc-posix").status != 0)
    GTEST_SKIP() << "Wine or mingw-w64 is absent; ./dev test --all installs them";
  try_model_changes("Under Wine");
}

}  // namespace
}  // namespace ballast::test
