#include <gmock/gmock.h>

#include <set>

#include "support/formula_study.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

void write_weather_study(const Sandbox& box, const std::string& year) {
  box.write("w2015.csv", "yield 900\n");
  box.write("w2016.csv", "yield 1300\n");
  box.write("w2018.csv", "yield 1000\n");
  box.write("wdry; hot.csv", "yield 1500\n");
  box.write("study.xml",
            "<study><model type='command'><command>cat w.csv</command><copy from='w{{year}}.csv' "
            "to='w.csv'/>"
            "<output name='y' label='yield'/></model><variables><uncertain name='year' " +
                year + "/></variables><uq/></study>");
}

TEST(WeatherYears, AChoicePicksItsFileAndEachIsRunOnce) {
  const Sandbox box;
  write_weather_study(box, "choices='2015, 2016, dry; hot' weights='2, 2, 1'");
  run_study_in(box);
  const nlohmann::json summary = box.json("results/summary.json");
  EXPECT_NEAR(summary["outputs"]["y"]["mean"].get<double>(), 0.4 * 900 + 0.4 * 1300 + 0.2 * 1500,
              1e-9);
  EXPECT_EQ(summary["outputs"]["y"]["q95"], 1500);
  EXPECT_EQ(summary["runs"]["executed"], 3);
  EXPECT_EQ(box.ballast("eval").out, "y = 900\n");
  EXPECT_EQ(box.ballast("eval --set 'year=dry; hot'").out, "y = 1500\n");
}

TEST(WeatherYears, CheckFindsTheMissingFileOfAnyChoice) {
  const Sandbox box;
  write_weather_study(box, "choices='2015, 2017'");
  const Ended ended = box.ballast("check");
  EXPECT_NE(ended.status, 0);
  EXPECT_THAT(ended.err, HasSubstr("w2017.csv"));
}

TEST(WeatherYears, DataThatNameAFileHaveAListedNominalValue) {
  const Sandbox box;
  box.write("years.csv", "year\n2015\n2016\n2018\n");
  write_weather_study(box, "distribution='data' file='years.csv'");
  run_study_in(box);
  EXPECT_EQ(box.ballast("eval").out, "y = 1300\n");
  // Elsewhere it stays the mean, on which cached runs may rest.
  write_formula_study(box, {{"y", "round(3 * year)"}},
                      "<uncertain name='year' distribution='data' file='years.csv'/>", "");
  EXPECT_EQ(box.ballast("eval").out, "y = 6049\n");
}

TEST(WeatherYears, ATableOfFinishedRunsCanHaveAChoice) {
  const Sandbox box;
  box.write("runs.csv", "year,x,y\nwet,0,1\nwet,1,2\ndry,0,5\ndry,0.5,5.5\ndry,1,6\n");
  box.write("study.xml",
            "<study><model type='table' file='runs.csv'/><variables><uncertain name='year' "
            "choices='wet, dry' weights='3, 1'/>"
            "<uncertain name='x' distribution='uniform' min='0' max='1'/></variables><uq "
            "order='1'/></study>");
  run_study_in(box);
  EXPECT_NEAR(box.json("results/summary.json")["outputs"]["y"]["mean"].get<double>(), 2.5, 1e-9);
}

TEST(SeedPlaceholder, DiffersForEachSampleAndIsTheSameOnAResume) {
  const Sandbox box;
  box.write("in.template", "[[seed]] [[x]]\n");
  box.script("sim", "awk '{ print \"y\", $2 + ($1 % 1000) / 1000 }' in.txt");
  box.write("study.xml",
            "<study><model type='command'><command>./sim</command>"
            "<input template='in.template' file='in.txt' delimiters='[[ ]]'/><output name='y' "
            "label='y'/></model>"
            "<variables><uncertain name='x' distribution='uniform' min='0' "
            "max='1'/></variables><uq/></study>");
  box.ballast("run --max-runs 51");
  const Ended ended = run_study_in(box);
  const nlohmann::json summary = box.json("results/summary.json");
  EXPECT_EQ(summary["runs"]["cached"], 51);
  EXPECT_THAT(summary["warnings"], testing::IsEmpty());
  // Two uniform terms of equal width.
  EXPECT_NEAR(summary["outputs"]["y"]["noise_share"].get<double>(), 0.5, 0.15);
  EXPECT_THAT(ended.out, HasSubstr("within noise"));
  std::set<std::string> seeds;
  for (const auto& row : box.csv("results/evaluations.csv")) seeds.insert(row.at("seed"));
  EXPECT_EQ(seeds.size(), 128U);
  for (const std::string& seed : seeds)
    EXPECT_EQ(seed.find_first_not_of("0123456789"), std::string::npos);
}

TEST(RequiredDesigns, EvalAndCheckNeverRunOneThatBreaksACondition) {
  const Sandbox box;
  write_formula_study(box, {{"y", "a + b"}},
                      "<design name='a' min='0' max='100'/><design name='b' min='0' max='100'/>"
                      "<require expr='a + b &lt;= 50'/>",
                      "");
  EXPECT_EQ(box.ballast("check").status, 0);
  EXPECT_EQ(box.ballast("eval").out, "y = 50\n");
  EXPECT_THAT(box.ballast("eval --set a=40 --set b=11").err, HasSubstr("breaks the <require>"));
  box.write("points.csv", "a,b\n1,2\n30,30\n");
  const Ended ended = box.ballast("eval --points points.csv");
  EXPECT_THAT(ended.err, HasSubstr("points.csv:3: the design with a = 30, b = 30 breaks"));
  EXPECT_EQ(ended.out, "");
}

}  // namespace
}  // namespace ballast::test
