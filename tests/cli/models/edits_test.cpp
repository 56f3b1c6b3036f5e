// Edits of a model's own files, through the program.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "support/energyplan_study.h"

namespace ballast::test {
namespace {

/// The stand-in simulator adds up the costs of net/plants.csv.
class EditedStudy : public ToyStudy {
 protected:
  static constexpr const char* kWindCost =
      R"(<input from="net/plants.csv"><scale column="cost" where="carrier=wind" by="{{f}}"/></input>)";

  void write_model(std::string_view type, std::string_view parts) const {
    write("net/plants.csv", "name,carrier,cost\nA,wind,100\nB,gas,7\nC,wind,300\n");
    script("sim",
           R"(awk -F, '{ s += $3 } END { printf "total %.15g\n", s }' net/plants.csv > out.txt)");
    write("study.xml", fmt::format(R"(<study><model type="{}"><command>./sim</command>
      {}
      <output name="total" file="out.txt" label="total"/></model>
      <variables><uncertain name="f" distribution="uniform" min="1" max="2"/></variables><uq order="1"/></study>)",
                                   type, parts));
  }
};

TEST_F(EditedStudy, TheUsersFileStaysTheSource) {
  write_model("command", std::string(R"(<link from="net"/>)") + kWindCost);
  const std::string original = read("net/plants.csv");
  EXPECT_EQ(expect(0, "check").messages(), "");
  shell("rm -r .ballast");
  const int runs = executed_by();
  EXPECT_NEAR(json("results/summary.json")["outputs"]["total"]["mean"].get<double>(), 607, 1e-9);
  EXPECT_EQ(read("net/plants.csv"), original);
  EXPECT_EQ(executed_by(), 0);
  write("net/plants.csv", original + "D,wind,200\n");
  EXPECT_EQ(executed_by(), runs);
  EXPECT_NEAR(json("results/summary.json")["outputs"]["total"]["mean"].get<double>(), 907, 1e-9);
}

TEST_F(EditedStudy, CheckShowsEachDifference) {
  write_model("command", std::string(R"(<copy from="net"/>)") + kWindCost);
  EXPECT_THAT(
      expect(0, "check").out,
      HasSubstr("  study.xml:2  <scale column=\"cost\" where=\"carrier=wind\"> by 1.5: 2 values\n"
                "    net/plants.csv:2  A,wind,[100 -> 150]\n"
                "    net/plants.csv:4  C,wind,[300 -> 450]\n"));
  edit("net/plants.csv", "cost", "costs");
  EXPECT_THAT(expect(2, "run").err,
              HasSubstr(R"(net/plants.csv:1: no column named "cost"; did you mean "costs"?)"));
}

TEST_F(EditedStudy, DakotaAndPestModelsTakeEditsToo) {
  for (const char* type : {"dakota", "pest"}) {
    write_model(type, kWindCost);
    EXPECT_EQ(expect(0, "eval --set f=2").out, "total = 807\n") << type;
  }
}

TEST_F(EditedStudy, AChoicePicksTheFileThatIsEdited) {
  write("w2015.txt", "yield 900\n");
  write("wdry.txt", "yield 500\n");
  write("study.xml", R"(<study><model type="command"><command>cat w.txt</command>
    <input from="w{{year}}.txt" file="w.txt"><scale label="yield" by="2"/></input>
    <output name="y" label="yield"/></model>
    <variables><uncertain name="year" choices="2015, dry"/></variables><uq order="1"/></study>)");
  expect(0, "run");
  EXPECT_NEAR(json("results/summary.json")["outputs"]["y"]["mean"].get<double>(), 1400, 1e-9);
}

TEST_F(EditedStudy, ASimulatorThatReadsTheOriginalGetsAWarning) {
  write_model("command", kWindCost);
  edit("sim", "net/plants.csv", path("net/plants.csv").string());
  EXPECT_THAT(expect(0, "check").err, HasSubstr("not its edited copy"));
}

TEST_F(EnergyPlanStudy, TheCaseAndItsDistributionsTakeEdits) {
  install(Origin::own);
  const std::string outputs = R"(<output name="wind" column="Wind Electr." row="1"/>
    <series name="hourly" column="Wind Electr."/>)";
  const auto wind_with = [&](const std::string& edits) {
    write_study(edits + outputs);
    return nlohmann::json::parse(expect(0, "eval --json").out)["wind"].get<double>();
  };
  EXPECT_EQ(wind_with(""), wind_capacity_mw / 2);
  EXPECT_EQ(
      wind_with(R"(<input from="case.txt"><scale label="input_RES1_capacity" by="3"/></input>)"),
      3 * wind_capacity_mw / 2);
  EXPECT_EQ(
      wind_with(fmt::format(R"(<input from="{}"><scale line="*" by="0.5"/></input>)", wind_file)),
      wind_capacity_mw / 4);
  expect(0, "run");
  const CsvRows hours = csv("results/series.csv");
  ASSERT_EQ(hours.size(), 8784);
  EXPECT_EQ(std::stod(hours.back().at("mean")), wind_capacity_mw / 4);
  shell(fmt::format("cp ep/*/Distributions/'{}' unused.txt", wind_file));
  write_study(R"(<input from="unused.txt"><scale line="*" by="2"/></input>)" + outputs);
  EXPECT_THAT(expect(2, "eval").err, HasSubstr("reads only its case"));
}

}  // namespace
}  // namespace ballast::test
