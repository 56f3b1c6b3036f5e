#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "support/paths.h"
#include "support/sandbox.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

CsvRows rheia_file(const std::string& name) {
  std::ifstream file(shared_data("rheia/H2_FUEL/" + name));
  std::string text(std::istreambuf_iterator<char>(file), {});
  std::erase(text, '\r');
  return parse_csv(text);
}

/// A study of RHEIA's 182 runs. Its inputs are uniform about the values of its design space.
std::string rheia_study(const std::string& uq) {
  std::map<std::string, double> centres;
  for (const auto& row : rheia_file("design_space_tutorial_uq.csv")) {
    centres[row.at("name")] = std::stod(row.at("value"));
  }
  std::string variables;
  for (const auto& row : rheia_file("stochastic_space.csv")) {
    const double centre = centres.at(row.at("name"));
    const double reach = std::stod(row.at("deviation"));
    variables += fmt::format("<uncertain name='{}' distribution='uniform' min='{}' max='{}'/>",
                             row.at("name"), centre - reach, centre + reach);
  }
  return fmt::format(
      "<study version='1'><model type='table' file='{}'/><variables>{}</variables>{}</study>",
      shared_data("rheia/H2_FUEL/samples.csv").string(), variables, uq);
}

class UqCommand : public testing::Test {
 protected:
  void SetUp() override { box.copy_example("uncertainty"); }

  nlohmann::json run(const std::string& arguments) {
    ended = box.ballast("run " + arguments);
    EXPECT_EQ(ended.status, 0) << ended.err;
    return box.json("results/summary.json");
  }

  Sandbox box;
  Ended ended;
};

TEST_F(UqCommand, AFitToRheiasRunsGivesRheiasMomentsErrorAndIndices) {
  SKIP_WITHOUT_SHARED_DATA();
  box.write("study.xml", rheia_study("<uq order='2'/>"));
  const nlohmann::json lcoh = run("study.xml")["outputs"]["lcoh"];
  EXPECT_NEAR(lcoh["mean"], 7.730250, 1e-6);
  EXPECT_NEAR(lcoh["sd"], 0.861388, 1e-6);
  EXPECT_NEAR(lcoh["loo"], 0.005951, 1e-6);
  const CsvRows indices = rheia_file("pce-order-2-sobol.csv");
  ASSERT_EQ(indices.size(), 12U);
  for (const auto& row : indices) {
    const std::string& name = row.at("name");
    EXPECT_NEAR(lcoh["sobol_first"][name], std::stod(row.at("First-order Sobol indices")), 1e-6);
    EXPECT_NEAR(lcoh["sobol_total"][name], std::stod(row.at("Total-order Sobol indices")), 1e-6);
  }
}

TEST_F(UqCommand, ATableWithFewerRowsThanTermsIsRefused) {
  SKIP_WITHOUT_SHARED_DATA();
  box.write("study.xml", rheia_study("<uq order='3'/>"));
  ended = box.ballast("run study.xml");
  EXPECT_EQ(ended.status, 2);
  EXPECT_THAT(ended.err, HasSubstr("the table has 182 rows, and this fit needs at least 456"));
}

TEST_F(UqCommand, TheTrussMatchesTheThesisAtBothEndsOfItsFront) {
  // Coppitters, section A.5.
  const nlohmann::json robust = run("study.xml --set a1=0.352")["outputs"]["displacement"];
  EXPECT_NEAR(robust["mean"], 3.97e-3, 0.005e-3);
  EXPECT_NEAR(robust["sd"], 1.87e-4, 0.01e-4);
  const nlohmann::json lowest = run("study.xml --set a1=1.767")["outputs"]["displacement"];
  EXPECT_NEAR(lowest["mean"], 3.85e-3, 0.005e-3);
  EXPECT_NEAR(lowest["sd"], 3.99e-4, 0.04e-4);
}

TEST_F(UqCommand, TheTrussWithBoxesOwesTheirWidthToItsLoad) {
  // Coppitters, section A.6 and table A.1.
  const nlohmann::json found = run("study-boxes.xml --set a1=1.767")["outputs"]["displacement"];
  EXPECT_GT(found["epistemic_total"]["load"], 0.5);
  EXPECT_GT(found["sobol_total"]["e1"]["lower"], 0.96);
  EXPECT_LT(found["mean"]["lower"], found["mean"]["upper"]);
}

TEST_F(UqCommand, ThirtySixInputsAreWithinOnePercentOfMonteCarloFromFiveHundredRuns) {
  std::filesystem::remove(box.path("study.xml"));
  std::filesystem::remove(box.path("README.md"));
  box.copy_example("community");
  const std::string source = box.read("study.xml");
  const auto lcoe_by = [&](const std::string& uq) {
    box.write("one.xml", source.substr(0, source.find("<uq ")) + uq + "</study>");
    return run("one.xml")["outputs"]["lcoe"];
  };
  const nlohmann::json sparse = lcoe_by("<uq method='sparse-pce' order='2' samples='500'/>");
  const nlohmann::json sampled = lcoe_by("<uq method='monte-carlo' samples='2048'/>");
  EXPECT_EQ(sparse["sobol_total"].size(), 36U);
  for (const char* moment : {"mean", "sd"}) {
    EXPECT_NEAR(sparse[moment].get<double>() / sampled[moment].get<double>(), 1, 0.01) << moment;
  }
}

TEST_F(UqCommand, AScreeningWritesAStudyThatRunsWithoutItsNegligibleInputs) {
  EXPECT_EQ(run("study-screen.xml")["screen"]["negligible"], nlohmann::json({"length"}));
  box.write("next.xml", box.read("results/screened.xml"));
  const nlohmann::json next = run("next.xml");
  EXPECT_EQ(next["uq"]["samples"], 30);
  EXPECT_NEAR(next["outputs"]["displacement"]["sd"], 1.87e-4, 0.02e-4);
  EXPECT_FALSE(box.exists("results/screen_inputs.csv"));
}

TEST_F(UqCommand, SeveralOutputsShareTheirRunsAndAHigherOrderMakesOnlyNewOnes) {
  box.write("prices.csv", "\xEF\xBB\xBFyear;price\r\n2020;1,5\r\n2021;2,5\r\n2022;2\r\n2023;6\r\n");
  box.write("study.xml", R"(<study version="1">
    <model type="command">
      <command>echo x = {{x}} p = {{p}}</command>
      <output name="a" label="x"/><output name="b" label="p"/><output name="c" expr="7"/>
    </model>
    <variables>
      <uncertain name="x" distribution="gamma" shape="4" scale="2"/>
      <uncertain name="p" distribution="data" file="prices.csv" column="price"/>
    </variables>
    <uq order="2"/>
  </study>)");
  const nlohmann::json first = run("study.xml");
  EXPECT_EQ(first["runs"]["executed"], 12);
  EXPECT_NEAR(first["outputs"]["a"]["sd"], 4, 1e-9);
  EXPECT_NEAR(first["outputs"]["b"]["mean"], 3, 1e-9);
  EXPECT_EQ(first["outputs"]["c"]["sd"], 0);
  EXPECT_THAT(ended.out, HasSubstr("This output does not vary in these runs: c = 7"));

  box.edit("study.xml", "order=\"2\"", "order=\"3\"");
  const nlohmann::json second = run("study.xml");
  EXPECT_EQ(second["runs"]["cached"], 12);
  EXPECT_EQ(second["runs"]["executed"], 8);

  box.write("prices.csv", box.read("prices.csv") + "Total;99\r\n");
  EXPECT_THAT(box.ballast("run study.xml").err, HasSubstr("prices.csv:6: the row \"Total\""));
}

TEST_F(UqCommand, ThePageIsTheSameFromTheCacheAndFromItsResultFiles) {
  run("study.xml --jobs 1");
  const std::string page = box.read("results/report.html");
  run("study.xml --jobs 2");
  EXPECT_TRUE(box.read("results/report.html") == page);
  for (const char* folder : {"results", "."}) {
    std::filesystem::remove(box.path("results/report.html"));
    EXPECT_THAT(box.ballast(fmt::format("report {}", folder)).out, HasSubstr("report.html"));
    EXPECT_TRUE(box.read("results/report.html") == page);
  }
}

TEST_F(UqCommand, DamagedResultsAreRefusedByNameAndKeepTheirPage) {
  const auto refusal = [&](const char* folder) {
    ended = box.ballast(fmt::format("report {}", folder));
    EXPECT_EQ(ended.status, 2);
    return ended.err;
  };
  EXPECT_THAT(refusal("."), HasSubstr("there is no summary.json here"));
  run("study.xml");
  EXPECT_THAT(refusal("result"), HasSubstr("did you mean \"results\""));
  box.edit("results/sobol.csv", "design,", "row,");
  EXPECT_THAT(refusal("results"), HasSubstr("sobol.csv:1: no column named \"design\""));
  box.write("results/summary.json", "{\n\"format\": 1,\n\"sta");
  EXPECT_THAT(refusal("results"), HasSubstr("summary.json:3: this is not valid JSON"));
  EXPECT_TRUE(box.exists("results/report.html"));
}

TEST_F(UqCommand, AHugeFrontGivesASmallPageThatKeepsItsNamedDesigns) {
  run("study.xml");
  std::string front = "a1,displacement_mean,displacement_sd,design\n";
  std::string indices = "design,output,input,first,total\n";
  for (int design = 1; design <= 20'000; ++design) {
    front += fmt::format("{0},{0},{1},{2}\n", std::sqrt(design), 1.0 / design, design);
    for (const char* input : {"e1", "e2", "load", "density", "length"}) {
      indices += fmt::format("{0},displacement,{1},{2},{2}\n", design, input, 1.0 / design);
    }
  }
  box.write("results/pareto.csv", front);
  box.write("results/sobol.csv", indices);
  box.edit("results/summary.json", "{", R"({"front": {"knee": {"design": 1234}, "ends": {}},)");
  ASSERT_GT(front.size() + indices.size(), 7'000'000U);
  ASSERT_EQ(box.ballast("report results").status, 0);
  const std::string page = box.read("results/report.html");
  EXPECT_LT(page.size(), 2'000'000U);
  EXPECT_TRUE(page.find("[1234.0,\"displacement\",\"length\",") != std::string::npos);
}

}  // namespace
}  // namespace ballast::test
