#include <gmock/gmock.h>

#include <string>

#include "support/data/stand_in_weather.h"
#include "support/sandbox.h"

namespace ballast::test {
namespace {

void write_energy_study(const Sandbox& box, const std::string& model,
                        const std::string& variables) {
  box.write("study.xml", R"(<study version="1"><model type="builtin" )" + model +
                             "/>\n<variables>" + variables + "</variables></study>");
}

TEST(EnergyModels, GiveTheSameDigitsInABatchAndAsAProcess) {
  const Sandbox box;
  box.write("points.csv", "pv_kw,tilt\n3,0\n4.5,0\n0,0\n9,0\n5,35\n6,35\n");
  const std::string sizes =
      R"(<design name="pv_kw" min="0" max="9"/><design name="tilt" min="0" max="90"/>)";
  for (const std::string name :
       {"pv-battery-hydrogen", "pv-electrolyser", "refuelling-station", "pv-heat-pump"}) {
    write_energy_study(box, "name=\"" + name + '"', sizes);
    const Ended batch = box.ballast("eval --no-cache --points points.csv");
    ASSERT_EQ(parse_csv(batch.out).size(), 6) << batch.err;
    write_energy_study(box, R"(process="true" name=")" + name + '"', sizes);
    EXPECT_EQ(box.ballast("eval --no-cache --points points.csv").out, batch.out) << name;
  }
}

TEST(EnergyModels, NameAnInputThatIsOutOfRange) {
  using testing::HasSubstr;
  const Sandbox box;
  box.write("in.txt", "pv_kw = 3\nbattery_kwh = -1\n");
  const Ended alone = box.ballast("model pv-battery-hydrogen in.txt out.txt");
  EXPECT_EQ(alone.status, 2);
  EXPECT_THAT(alone.err, testing::AllOf(HasSubstr("in.txt:2"), HasSubstr("battery_kwh")));

  write_energy_study(box, R"(name="refuelling-station")",
                     R"(<fixed name="hydrogen_share" value="54"/>)");
  const Ended in_study = box.ballast("eval");
  EXPECT_EQ(in_study.status, 2);
  EXPECT_THAT(in_study.err, testing::AllOf(HasSubstr("study.xml:2"), HasSubstr("hydrogen_share")));
}

TEST(EnergyModels, TraceAddsUpToTheYearlyOutputs) {
  const Sandbox box;
  write_energy_study(box, R"(name="pv-battery-hydrogen")",
                     R"(<fixed name="battery_kwh" value="5"/>)");
  const Ended ended = box.ballast("eval --trace flows.csv");
  const CsvRows hours = box.csv("flows.csv");
  ASSERT_EQ(hours.size(), 8760);
  EXPECT_EQ(hours.back().at("hour"), "8759");
  double imported = 0;
  for (const auto& hour : hours) imported += std::stod(hour.at("import_kw"));
  const std::string label = "grid_import = ";
  EXPECT_DOUBLE_EQ(std::stod(ended.out.substr(ended.out.find(label) + label.size())), imported);
}

using DwellingInBrussels = OwnAndReal<>;
INSTANTIATE_OWN_AND_REAL(DwellingInBrussels);

TEST_P(DwellingInBrussels, TheFrontRunsFromPvAloneToABattery) {
  const Sandbox box;
  box.copy_example("dwelling");
  box.edit("study.xml", R"(hydrogen" process="true">)",
           R"(hydrogen"><file name="weather" path=")" +
               weather_path(GetParam(), WeatherLayout::plain, box).string() +
               R"("/><file name="load" path=")" + dwelling_load_path(GetParam(), box).string() +
               R"("/>)");
  ASSERT_EQ(box.ballast("run --quiet").status, 0);
  const CsvRows front = box.csv("results/pareto.csv");
  const auto value = [](const auto& design, const char* name) {
    return std::stod(design.at(name));
  };
  // Coppitters (2021), table 3.2: 2.7 kW alone costs 269 ± 55.9 EUR/MWh.
  EXPECT_NEAR(value(front.front(), "pv_kw"), 2.7, 1.5);
  EXPECT_LT(value(front.front(), "battery_kwh"), 0.5);
  EXPECT_NEAR(value(front.front(), "lcoe_mean"), 269, 27);
  EXPECT_NEAR(value(front.front(), "lcoe_sd"), 55.9, 8);
  EXPECT_GT(value(front.back(), "battery_kwh"), 3);
  EXPECT_LT(value(front.back(), "lcoe_sd"), 43);
}

}  // namespace
}  // namespace ballast::test
