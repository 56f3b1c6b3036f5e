// <model type="fmu">, on a stand-in whose temperature has a closed form.

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "support/models/fmu_stand_in.h"
#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

class Fmu : public ToyStudy, public ::testing::WithParamInterface<int> {
 protected:
  void SetUp() override { write("body.fmu", zipped(stand_in_fmu(GetParam()))); }

  void write_study(std::string_view parts, std::string_view variables = "",
                   std::string_view attributes = "") const {
    write("study.xml", fmt::format(R"(<study><model type="fmu" file="body.fmu" {}>{}</model>
                                      <variables>{}</variables></study>)",
                                   attributes, parts, variables));
  }
  nlohmann::json values(const std::string& flags = "") const {
    return nlohmann::json::parse(expect(0, "eval --json " + flags).out);
  }
  void change_description(const std::string& from, const std::string& to) const {
    auto files = stand_in_fmu(GetParam());
    std::string& description = files["modelDescription.xml"];
    description.replace(description.find(from), from.size(), to);
    write("body.fmu", zipped(files));
  }

  static double cooled(double rate, double seconds) { return 10 + 80 * std::exp(-rate * seconds); }
  static constexpr const char* kLast = R"(<output name="T"/>)";
};

INSTANTIATE_TEST_SUITE_P(Fmi, Fmu, ::testing::Values(2, 3), ::testing::PrintToStringParamName());

TEST_P(Fmu, FollowsTheClosedForm) {
  write_study(R"(<set key="fan.on" value="{{fan}}"/><output name="T"/>
    <output name="top" key="T" reduce="max" unit="K"/><output name="mean" key="T" reduce="mean"/>
    <output name="energy" key="offset" reduce="integral" unit="Wh"/><series name="course" key="T"/>)",
              R"(<design name="rate" min="0" max="1" value="0.3"/>
                 <design name="fan" choices="false, true" value="true"/>)",
              R"(start="1" stop="4" step="2")");
  const nlohmann::json found = values();
  EXPECT_NEAR(found["T"], cooled(0.6, 3), 1e-12);
  EXPECT_NEAR(found["top"], 363.15, 1e-12);
  // The last step is the shorter one.
  EXPECT_NEAR(found["mean"], (90 + cooled(0.6, 2) + (cooled(0.6, 2) + cooled(0.6, 3)) / 2) / 3,
              1e-12);
  EXPECT_NEAR(found["energy"], 1800.0 * 3 / 3600, 1e-12);
  expect(0, "run");
  const CsvRows course = csv("results/series.csv");
  ASSERT_EQ(course.size(), 3);
  EXPECT_EQ(course[1].at("at"), "3");
  EXPECT_NEAR(std::stod(course[1].at("mean")), cooled(0.6, 2), 1e-12);
}

TEST_P(Fmu, AnInputFollowsItsTableInItsUnits) {
  write("air.csv", "time (min);air (K)\r\n0;273,15\r\n1;333,15\r\n1;293,15\r\n2;293,15\r\n");
  write_study(R"(<series-in key="air" file="air.csv" column="air"/><output name="T"/>)",
              R"(<fixed name="rate" value="0.01"/>)", R"(stop="80" step="40")");
  // The air is held over a step: 0 °C, then 40 °C until the jump ends that step, then 20 °C.
  const double at_jump = 40 + (90 * std::exp(-0.4) - 40) * std::exp(-0.2);
  EXPECT_NEAR(values()["T"], 20 + (at_jump - 20) * std::exp(-0.2), 1e-9);
  edit("study.xml", R"(stop="80")", R"(stop="1h")");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("air.csv: its times go from 0 to 120 s"));
}

TEST_P(Fmu, WhatItCannotTakeIsRefusedBeforeAnyRun) {
  const std::vector<std::array<std::string, 3>> cases{
      {"", R"(<fixed name="rtae" value="1"/>)", R"(did you mean "rate"?)"},
      {"", R"(<design name="rate" min="1" max="6"/>)", "rate = 6, but the FMU takes at most 5"},
      {"", R"(<uncertain name="rate" distribution="uniform" min="-1" max="1"/>)", "at least 0"},
      {"", R"(<design name="fault" min="0" max="1"/>)", R"(give fault type="integer")"},
      {"", R"(<design name="fault" choices="none, hnag"/>)", R"(did you mean "hang"?)"},
      {"", R"(<fixed name="offset" value="1"/>)", "is calculated from other parameters"},
      {"", R"(<fixed name="air" value="280" unit="K"/>)", "the FMU takes air in degC"},
      {R"(<set key="fan.on" value="2"/>)", "", "at most 1"},
      {R"(<set key="fan.no" value="1"/>)", "", R"(did you mean "fan.on"?)"},
      {R"(<series-in key="rate" file="body.fmu" column="a"/>)", "", "cannot follow a series"},
      {R"(<output name="TT"/>)", "", R"(the FMU has no variable "TT")"},
      {R"(<output name="P" key="T" unit="kW"/>)", "", "cannot be converted to kW"},
      {R"(<output name="S" key="T" reduce="sum"/>)", "", R"(write reduce="integral")"}};
  for (const auto& [parts, variables, message] : cases) {
    write_study(parts + kLast, variables);
    EXPECT_THAT(expect(2, "run").err, HasSubstr(message));
  }
  change_description("StepSize=\"true\"", "StepSize=\"false\"");
  write_study(kLast, "", R"(step="0.3")");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("takes only steps of one length"));
  EXPECT_FALSE(exists(".ballast"));
}

TEST_P(Fmu, AFaultFailsItsRunAndSaysWhy) {
  write_study(R"(<set key="rate" value="{{10 * x}}"/><output name="T"/>)",
              R"(<design name="fault" choices="none, crash, error, end, nan" value="none"/>
                 <design name="x" min="0" max="1" value="0.1"/>)");
  write("points.csv", "fault,x\nnone,0.1\ncrash,0.1\nerror,0.1\nend,0.1\nnan,0.1\nnone,1\n");
  std::vector<std::string> reasons;
  for (const auto& run : parse_csv(expect(0, "eval --points points.csv").out))
    reasons.push_back(run.at("reason"));
  EXPECT_THAT(reasons, ::testing::ElementsAre("", HasSubstr("body.fmu"),
                                              HasSubstr("from 0 s failed: the pump ran dry"),
                                              HasSubstr("ended the simulation itself at 0.5 s"),
                                              HasSubstr("T is nan at 0.5 s"),
                                              HasSubstr("rate = 10, but the FMU")));
  EXPECT_THAT(shell("for run in .ballast/failed/*; do $run/repeat.sh; done").err,
              HasSubstr("the pump ran dry"));
  edit("study.xml", "file=", "may-end-early=\"true\" file=");
  EXPECT_NEAR(values("--set fault=end")["T"], cooled(1, 0.5), 1e-12);
}

TEST_P(Fmu, IsRefusedWithWhatToExportInstead) {
  write_study(kLast);
  change_description("<CoSimulation", "<ModelExchange");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("model exchange only, and so brings no solver"));
  change_description(fmt::format("fmiVersion=\"{}", GetParam()), "fmiVersion=\"1");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("export it for FMI 2.0 or 3.0"));
  change_description("</ModelVariables>", "");
  EXPECT_THAT(expect(2, "check").err, HasSubstr("modelDescription.xml is damaged at line"));
  write("body.fmu",
        zipped({{"modelDescription.xml", stand_in_fmu(GetParam())["modelDescription.xml"]},
                {"binaries/win64/body.dll", "MZ"}}));
  EXPECT_THAT(expect(2, "check").err, HasSubstr("only for win64; export it again on 64-bit Linux"));
}

TEST_P(Fmu, EntriesThatLeaveTheFolderOrPassTheLimitAreRefused) {
  write_study(kLast);
  for (const std::string& name :
       {std::string("../escaped"), std::string("a\\..\\..\\escaped"), path("escaped").string()}) {
    auto files = stand_in_fmu(GetParam());
    files[name] = "1";
    write("body.fmu", zipped(files));
    EXPECT_THAT(expect(2, "run").err, HasSubstr("would be written outside"));
  }
  // The last entry of the directory says that it unpacks to 2 GB.
  std::string archive = zipped(stand_in_fmu(GetParam()));
  archive[archive.rfind("PK\1\2") + 27] = '\x7F';
  write("body.fmu", archive);
  EXPECT_THAT(expect(2, "run").err, HasSubstr("an FMU may unpack to 1 GB"));
  EXPECT_EQ(shell("find . -name 'escaped' -o -name .ballast").out, "");
}

TEST_P(Fmu, IsUnpackedOnceAndItsRunsSurviveAMoveAndAnotherBallast) {
  write_study(kLast, R"(<uncertain name="rate" distribution="uniform" min="0" max="1"/>)");
  edit("study.xml", "</study>", R"(<uq method="monte-carlo" samples="8"/></study>)");
  shell("mkdir 'é 1%' && mv study.xml body.fmu 'é 1%'");
  expect(0, "run --keep-runs 'é 1%'");
  EXPECT_EQ(shell("find . -name modelDescription.xml | wc -l").out, "1\n");
  shell("mv 'é 1%'/* 'é 1%'/.ballast . && cp \"$(command -v ballast)\" newer && echo >> newer");
  edit("study.xml", kLast, R"(<output name="T" reduce="min"/>)");
  EXPECT_THAT(shell("./newer run").err, HasSubstr("0 executed, 8 cached"));
}

TEST_P(Fmu, InitListsItsVariablesAndDraftsAStudyThatRuns) {
  const std::string listing = expect(0, "init body.fmu --uncertain rate=0.2..0.4").out;
  EXPECT_THAT(listing, ::testing::ContainsRegex("rate = 0.5 +1/s +\\(from 0, up to 5\\)"));
  EXPECT_THAT(listing, ::testing::ContainsRegex("T = 90 +degC"));
  EXPECT_NEAR(values()["T"], cooled(0.3, 2), 1e-12);
  EXPECT_NEAR(values("--set fan_on=1")["T"], cooled(0.6, 2), 1e-12);
}

class FmuArrays : public Fmu {};
INSTANTIATE_TEST_SUITE_P(Fmi, FmuArrays, ::testing::Values(3), ::testing::PrintToStringParamName());

TEST_P(FmuArrays, AreSetWholeAndReadByPosition) {
  write_study(R"(<set key="weights" value="1 {{w}} 3"/><output name="y" key="weighted[2]"/>)",
              R"(<fixed name="w" value="2"/>)");
  EXPECT_NEAR(values()["y"], 2 * cooled(0.5, 2), 1e-12);
  edit("study.xml", "[2]", "[4]");
  EXPECT_THAT(expect(2, "eval").err, HasSubstr("name one of weighted[1] to weighted[3]"));
}

}  // namespace
}  // namespace ballast::test
