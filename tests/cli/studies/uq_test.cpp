#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "support/data/own_and_real.h"
#include "support/sandbox.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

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

/// A table of runs as RHEIA keeps it: 182 real ones, or 27 of a formula.
class RheiaRuns : public OwnAndReal<UqCommand> {
 protected:
  struct Fit {
    double mean = 0, sd = 0, loo = 0;
    std::map<std::string, std::pair<double, double>> first_and_total;
  };

  static std::filesystem::path folder() { return data(is_real() ? "rheia/H2_FUEL" : "rheia/TANK"); }

  CsvRows table(const std::string& name) const {
    std::string text = box.read((folder() / name).string());
    std::erase(text, '\r');
    return parse_csv(text);
  }

  /// The inputs are uniform about the values of the design space.
  void write_study(int order) const {
    std::map<std::string, double> centres;
    for (const auto& row : table("design_space_tutorial_uq.csv"))
      centres[row.at("name")] = std::stod(row.at("value"));
    std::string variables;
    for (const auto& row : table("stochastic_space.csv")) {
      const double centre = centres.at(row.at("name"));
      const double reach = std::stod(row.at("deviation"));
      variables += fmt::format("<uncertain name='{}' distribution='uniform' min='{}' max='{}'/>",
                               row.at("name"), centre - reach, centre + reach);
    }
    box.write("study.xml", fmt::format("<study version='1'><model type='table' file='{}'/>"
                                       "<variables>{}</variables><uq order='{}'/></study>",
                                       (folder() / "samples.csv").string(), variables, order));
  }

  Fit rheias_fit() const {
    Fit fit{7.730250, 0.861388, 0.005951};
    for (const auto& row : table("pce-order-2-sobol.csv")) {
      fit.first_and_total[row.at("name")] = {std::stod(row.at("First-order Sobol indices")),
                                             std::stod(row.at("Total-order Sobol indices"))};
    }
    return fit;
  }

  /// lcoh = 20 + 3 u + 2 v + w + 1.5 u v + 3 w² + 0.5 u v w, with u, v and w uniform on [-1, 1].
  /// On the grid of the samples the last term is orthogonal to the others, so it is the residual.
  static Fit closed_form_fit() {
    const double u = 9.0 / 3, v = 4.0 / 3, w = 1.0 / 3 + 9 * 4.0 / 45, uv = 2.25 / 9;
    const double variance = u + v + w + uv;
    // The residual is zero except at the 8 corners, where a quadratic fit has this leverage.
    const double level = 0.8, leverage = 1.0 / 27 + 3.0 / 18 + 3.0 / 54 + 3.0 / 12;
    const double residual = 0.5 * std::pow(level, 3), square = 2 * level * level / 3;
    const double sample_variance =
        (9 + 4 + 1) * square + (2.25 + 9.0 / 2) * square * square + 8 * residual * residual / 27;
    return {21,
            std::sqrt(variance),
            8 * std::pow(residual / (1 - leverage), 2) / 27 / sample_variance,
            {{"price", {u / variance, (u + uv) / variance}},
             {"life", {v / variance, (v + uv) / variance}},
             {"rate", {w / variance, w / variance}}}};
  }
};
INSTANTIATE_OWN_AND_REAL(RheiaRuns);

TEST_P(RheiaRuns, AFitGivesTheKnownMomentsErrorAndIndices) {
  write_study(2);
  const nlohmann::json lcoh = run("study.xml")["outputs"]["lcoh"];
  const Fit known = is_real() ? rheias_fit() : closed_form_fit();
  EXPECT_NEAR(lcoh["mean"], known.mean, 1e-6);
  EXPECT_NEAR(lcoh["sd"], known.sd, 1e-6);
  EXPECT_NEAR(lcoh["loo"], known.loo, 1e-6);
  ASSERT_EQ(known.first_and_total.size(), is_real() ? 12 : 3);
  for (const auto& [name, indices] : known.first_and_total) {
    EXPECT_NEAR(lcoh["sobol_first"][name], indices.first, 1e-6);
    EXPECT_NEAR(lcoh["sobol_total"][name], indices.second, 1e-6);
  }
}

TEST_P(RheiaRuns, ATableWithFewerRowsThanTermsIsRefused) {
  // Order 3 in 12 inputs has 455 terms, and order 4 in 3 inputs has 35.
  write_study(is_real() ? 3 : 4);
  ended = box.ballast("run study.xml");
  EXPECT_EQ(ended.status, 2);
  EXPECT_THAT(ended.err,
              HasSubstr(fmt::format("the table has {} rows, and this fit needs at least {}",
                                    is_real() ? 182 : 27, is_real() ? 456 : 36)));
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

TEST_F(UqCommand, BoundsOverOuterSamplesLieWithinTheExtremesAndEachSaysWhichItIs) {
  const auto bounds = [&] {
    return box.json("results/summary.json")["outputs"]["displacement"]["mean"];
  };
  EXPECT_THAT(box.ballast("run study-boxes.xml").out, HasSubstr("Bounds are the extremes"));
  const nlohmann::json extremes = bounds();
  box.edit("study-boxes.xml", "<uq ", R"(<uq outer-samples="50" )");
  EXPECT_THAT(box.ballast("run study-boxes.xml").out,
              HasSubstr("Bounds are over 50 outer samples"));
  EXPECT_GT(bounds()["lower"], extremes["lower"]);
  EXPECT_LT(bounds()["upper"], extremes["upper"]);
  box.edit("study.xml", "<uq", R"(<uq outer-samples="50")");
  EXPECT_THAT(box.ballast("run study.xml").err, HasSubstr("outer-samples is for intervals"));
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
