#include "support/energyplan_study.h"

#include <fmt/format.h>

#include "support/data/stand_in_energyplan.h"
#include "support/paths.h"

namespace ballast::test {

void EnergyPlanStudy::install(Origin origin) {
  if (origin == Origin::real) {
    wind_file = "hour_wind_eltra2001.txt";
    wind_capacity_mw = 3100;
    demand_distribution_ =
        read(shared_data("energyplan/distributions/Hour_electricity.txt").string());
    use_case(read(shared_data("energyplan/cases/denmark-2030.txt").string()));
  } else {
    wind_file = "stand_in_wind.txt";
    wind_capacity_mw = 2400;
    demand_distribution_ = stand_in_energyplan_distribution();
    use_case(stand_in_energyplan_case(',', true));
  }
  std::filesystem::copy_file(is_under_wine() ? windows_path("stand_ins/energyPLAN.exe")
                                             : build_path("tests/energyplan_stand_in"),
                             path("ep/energyPLAN.exe"));
}

void EnergyPlanStudy::use_case(std::string_view bytes) const {
  write("case.txt", bytes);
  write("demand", demand_distribution_);
  const Ended made = shell(fmt::format(
      R"(folder='ep/energyPlan Data/Distributions'; mkdir -p "$folder"
{{ iconv -f UTF-16 -t UTF-8 case.txt 2>/dev/null | grep -i 'txt' || cat case.txt; }} | tr -d '\r' | grep -i '\.txt$' |
  while read -r name; do cp -f demand "$folder/$name"; done
yes 0,5 | head -8784 > half && mv -f half "$folder/{}"; rm demand)",
      wind_file));
  ASSERT_EQ(made.status, 0) << made.err;
}

void EnergyPlanStudy::write_study(std::string_view model, std::string_view variables,
                                  std::string_view methods, std::string_view attributes) const {
  write("study.xml", fmt::format(R"(<study>
<model type="energyplan" program="ep/energyPLAN.exe" case="case.txt" {}>
{}
</model><variables>{}</variables>{}</study>)",
                                 attributes, model, variables, methods));
}

void EnergyPlanStudy::optimise(std::string_view attributes) const {
  write_study(fmt::format(R"(<env name="STAND_IN_LOG" value="{}"/>
    <set key="INPUT_EL_DEMAND_TWH" value="{{{{49 * growth}}}}"/>
    <output name="cost" label="TOTAL ANNUAL COSTS"/>
    <output name="wind" column="Wind Electr." row="Annual"/>)",
                          path("starts").string()),
              R"(<design name="input_RES1_capacity" min="0" max="4000"/>
    <uncertain name="growth" distribution="uniform" min="0.9" max="1.2"/>)",
              R"(<uq order="1"/><optimize strategy="nested" population="4" generations="2">
    <minimize output="cost" stat="mean"/><minimize output="cost" stat="sd"/></optimize>)",
              attributes);
  expect(0, "run --jobs 2");
  const CsvRows runs = csv("results/evaluations.csv");
  EXPECT_GE(runs.size(), 32);
  for (const auto& run : runs) {
    const double wind_mw = std::stod(run.at("input_RES1_capacity"));
    const double wind_twh = wind_mw * 0.5 * 8784 / 1e6;
    EXPECT_NEAR(std::stod(run.at("wind")), wind_twh, 0.0051);
    EXPECT_NEAR(std::stod(run.at("cost")),
                1.1 * wind_mw + 400 * (49 * std::stod(run.at("growth")) - wind_twh), 0.51);
  }
  EXPECT_FALSE(csv("results/pareto.csv").empty());
  EXPECT_LT(std::filesystem::file_size(path(".ballast/cache.db")), 200'000);
  EXPECT_FALSE(exists("ep/spool"));
}

}  // namespace ballast::test
