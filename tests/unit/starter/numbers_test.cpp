#include <fmt/format.h>
#include <gtest/gtest.h>

#include "ballast/starter/input_numbers.h"
#include "ballast/starter/output_numbers.h"

namespace ballast::starter {
namespace {

std::string inputs_in(std::string_view text) {
  std::string found;
  for (const InputNumber& number : find_input_numbers(text).numbers)
    found += fmt::format("{}={}{};", number.label, number.value, number.unit);
  return found;
}

std::string outputs_in(std::string_view text) {
  std::string found;
  for (const OutputNumber& number : find_output_numbers(text))
    found += fmt::format("{} {}={};", number.reading[0].first, number.label, number.value);
  return found;
}

TEST(InputNumbers, AreNamedInEachCommonSyntax) {
  EXPECT_EQ(inputs_in("Area [m2] = 3.5\nrate: 1e-3\nCO2 price = -4\n"),
            "Area=3.5m2;rate=0.001;CO2 price=-4;");
  EXPECT_EQ(inputs_in(R"({"pv": {"kw": 5, "name": "roof 2", "tilt":30}})"), "kw=5;tilt=30;");
  EXPECT_EQ(inputs_in(R"(<pv kw="5"><tilt>30</tilt></pv>)"), "kw=5;tilt=30;");
  EXPECT_EQ(inputs_in(".param r1=10k c=2\n* 5 ohms\n"), "r1=10;c=2;");
  EXPECT_EQ(inputs_in("years 20\n0.5 ! porosity\n"), "years=20;porosity=0.5;");
  EXPECT_EQ(inputs_in("price = 0,25\n"), "price=0.25;");
  EXPECT_EQ(
      inputs_in(
          "Material,\n  Brick 4, !- Name\n  0.1;  !- Thickness {m}\nTimestep,\n 6; !- Steps\n"),
      "Brick 4: Thickness=0.1m;Timestep: Steps=6;");
}

TEST(InputNumbers, DatesTimesVersionsAndPathsAreNone) {
  EXPECT_EQ(
      inputs_in("day = 2024-01-05\nat = 12:30\nversion = 1.2.3\nfile = data/2020.csv\nid = 007\n"),
      "");
}

TEST(InputNumbers, FixedColumnsKeepTheirWidth) {
  const InputNumbers found = find_input_numbers("      1.50       200\n");
  ASSERT_EQ(found.numbers.size(), 2);
  EXPECT_EQ(found.numbers[0].format + " " + found.numbers[1].format, "9.2f 9.0f");
}

TEST(OutputNumbers, EachGetsAWayOfReadingThatWorks) {
  EXPECT_EQ(outputs_in("cost = 2\nfixed cost = 1\n"), "regex cost=2;label fixed cost=1;");
  EXPECT_EQ(outputs_in(R"({"a": {"b": 4, "flows": [1, 2]}})"), "json b=4;json flows sum=3;");
  EXPECT_EQ(outputs_in("<r><cost>5</cost></r>"), "xpath cost=5;");
  // The last value, then the series with its mean.
  EXPECT_EQ(outputs_in("hour,power\n1,5\n2,7\n"), "column power=7;column power=6;");
}

}  // namespace
}  // namespace ballast::starter
