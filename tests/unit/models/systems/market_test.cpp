// Hourly prices, drifting prices, communities and the heat store.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/components/battery.h"
#include "ballast/models/components/economics.h"
#include "ballast/models/lanes/kernels.h"
#include "ballast/models/programs/solvers.h"
#include "ballast/models/weather/community.h"
#include "ballast/models/weather/noise.h"
#include "ballast/models/weather/prices.h"
#include "unit/models/simulation.h"
#include "unit/models/weather/weather_file.h"

namespace ballast::models {
namespace {

using test::Named;
using test::Series;
using test::Simulation;
using test::total;
using test::with;
using testing::HasSubstr;

class PriceFile : public WeatherFile {
 protected:
  std::vector<double> prices(const std::string& text, PriceKind kind = PriceKind::imports) {
    return read_prices(box.write("prices.csv", text), kind, warn).per_kwh;
  }
  std::string error_in(const std::string& text) {
    return test::error_of([&] { prices(text); });
  }
  static std::string year_of(const std::string& heading, const char* value) {
    return "time," + heading + '\n' +
           rows_of([&](const Step& step) { return step.iso() + ',' + value; });
  }
  static std::string day_of(const std::function<std::string(int)>& row) {
    std::string text;
    for (int hour = 0; hour < 24; ++hour) text += row(hour) + '\n';
    return text;
  }
};

TEST_F(PriceFile, EveryUsualUnitGivesTheSamePrice) {
  for (const auto& [heading, value] : {std::pair{"price (EUR/MWh)", "250"},
                                       {"Price [€/kWh]", "0.25"},
                                       {"price (ct/kWh)", "25"},
                                       {"Preis (Cent/kWh)", "25"},
                                       {"price (c/kWh)", "25"},
                                       {"price_eur_per_mwh", "250"}})
    EXPECT_NEAR(prices(year_of(heading, value))[100], 0.25, 1e-12) << heading;
  EXPECT_THAT(warnings, testing::IsEmpty());
  EXPECT_NEAR(prices(year_of("price (p/kWh)", "25"))[100], 0.25, 1e-12);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("prices in GBP are not converted")));
}

TEST_F(PriceFile, AUnitThatIsMissingOrWrongIsNamed) {
  EXPECT_EQ(prices(year_of("price", "45"))[0], 0.045);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("read as 45 EUR/MWh on average")));
  EXPECT_THAT(error_in(year_of("price", "0.3")),
              HasSubstr("prices.csv:1: prices that average 0.3"));
  EXPECT_THAT(error_in(year_of("price (kW)", "30")), HasSubstr("cannot be converted to EUR/MWh"));
}

// The layout of ENTSO-E's downloads.
TEST_F(PriceFile, AnIntervalIsReadAtItsStartAndAVeryNegativePriceIsAPrice) {
  const auto stamp = [](const Step& at) {
    return fmt::format("{:02}.{:02}.{} {:02}:00", at.day, at.month, at.year, at.hour);
  };
  const std::vector<double> read =
      prices("\"MTU (CET)\",\"Day-ahead Price [EUR/MWh]\"\n" + rows_of([&](const Step& step) {
               return fmt::format(R"("{} - {}","{}")", stamp(step), stamp(step.later(60)),
                                  step.hour == 13 ? -500 : step.day);
             }));
  EXPECT_EQ(read[13], -0.5);
  EXPECT_EQ(read[23], 0.001);
  EXPECT_EQ(read[24], 0.002);
  EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(PriceFile, TheUnitSurvivesTabsAnotherOrderAndARowOfCurrencies) {
  for (const auto& [header, row] :
       {std::pair{"hour\timport price (ct/kWh)\texport price (ct/kWh)\n", "{}\t25\t5"},
        {"price [ct/kWh];hour\n", "25;{}"},
        {"hour,price (ct/kWh)\n-,€\n", "{},25"}}) {
    const std::string text =
        header + day_of([&, row = row](int hour) { return fmt::format(fmt::runtime(row), hour); });
    EXPECT_NEAR(prices(text)[0], 0.25, 1e-12) << header;
  }
}

TEST_F(PriceFile, ADaysTariffRepeatsIfItsHoursAreInOrder) {
  const std::string header = "hour,export price (ct/kWh),import price (ct/kWh)\n";
  for (const char* row : {"{0},5,{0}", "{0:02}:00,5,{0}", "{1},5,{0}", "{0}-{1},5,{0}"}) {
    const std::string text =
        header + day_of([&](int hour) { return fmt::format(fmt::runtime(row), hour, hour + 1); });
    EXPECT_NEAR(prices(text).at(24 * 364 + 7), 0.07, 1e-12) << row;
    EXPECT_NEAR(prices(text, PriceKind::exports).at(7), 0.05, 1e-12) << row;
  }
  EXPECT_THAT(
      error_in(header + day_of([](int hour) { return fmt::format("{},5,9", (hour + 7) % 24); })),
      HasSubstr("prices.csv:2: a day's tariff needs its hours"));
  EXPECT_THAT(error_in("time,price\n" +
                       day_of([](int hour) { return fmt::format("2019-03-01 {}:00,9", hour); })),
              HasSubstr("a part of a year"));
}

class HourlyPrices : public PriceFile {
 protected:
  /// 100 EUR/MWh until 06:00 and 400 after, for a steady load of 1 kW.
  Files night_tariff() {
    return {{"import_prices", box.write("night.csv", "price (EUR/MWh)\n" + day_of([](int hour) {
                                                       return hour < 6 ? "100" : "400";
                                                     }))},
            {"load", box.write("load.csv", year_of("load (kW)", "1"))}};
  }

  const Named free_battery{{"pv_kw", 0},
                           {"battery_kwh", 10},
                           {"battery_capex", 0},
                           {"battery_opex", 0},
                           {"battery_replacement", 0},
                           {"dcdc_capex", 0},
                           {"dcac_capex", 0},
                           {"converter_loss_scale", 0},
                           {"battery_degradation", 0},
                           {"battery_self_discharge", 0},
                           {"battery_min_soc", 0.5},
                           {"battery_efficiency", 0.81}};
};

TEST_F(HourlyPrices, TheBillIsAsWorkedOnPaper) {
  const Simulation dwelling("pv-battery-hydrogen", night_tariff());
  const double plain = 365 * (6 * 0.1 + 18 * 0.4);
  EXPECT_NEAR(dwelling.run(free_battery)["annual_cost"], plain, 1e-6);
  EXPECT_NEAR(dwelling.run(with(free_battery, {{"import_price_scale", 2},
                                               {"import_surcharge", 50}}))["annual_cost"],
              2 * plain + 8760 * 0.05, 1e-6);
  // Each night it buys 5 / 0.9 kWh, and each day it gives 5 × 0.9.
  EXPECT_NEAR(dwelling.run(with(free_battery, {{"grid_charging", 1}}))["annual_cost"],
              plain + 365 * (5 / 0.9 * 0.1 - 5 * 0.9 * 0.4), 0.005 * plain);
  // The wear of a kWh, 300 / (1250 × 0.8), is more than it would gain.
  EXPECT_NEAR(dwelling.run(with(free_battery, {{"grid_charging", 1},
                                               {"battery_replacement", 300}}))["grid_import"],
              8760, 1e-6);
}

TEST_F(HourlyPrices, FilesOfOnePriceGiveWhatThatPriceDoes) {
  const Files flat{{"import_prices", box.write("in.csv", year_of("price (EUR/MWh)", "305"))},
                   {"export_prices", box.write("out.csv", year_of("price (EUR/MWh)", "71.5"))}};
  const Named design{{"pv_kw", 6}, {"battery_kwh", 5}};
  const Named charging = with(design, {{"grid_charging", 1}});
  EXPECT_NEAR(Simulation("pv-battery-hydrogen", flat).run(charging)["lcoe"],
              Simulation("pv-battery-hydrogen").run(design)["lcoe"], 1e-8);
  EXPECT_NEAR(Simulation("pv-heat-pump", flat).run(charging)["lcox"],
              Simulation("pv-heat-pump")
                  .run(with(design, {{"electricity_price", 305}, {"export_price", 71.5}}))["lcox"],
              1e-8);
  EXPECT_THAT(test::error_of([&] { Simulation("pv-heat-pump").run(charging); }),
              HasSubstr("grid_charging needs hourly prices"));
}

TEST_F(HourlyPrices, ABatteryThatBuysBalancesEveryHourAndIsTheSameInAnyBatch) {
  for (const char* name : {"pv-battery-hydrogen", "pv-heat-pump"}) {
    const Simulation dwelling(name, night_tariff());
    const Named design{{"pv_kw", 5}, {"battery_kwh", 9}, {"grid_charging", 1}};
    Series trace = dwelling.trace(design);
    trace["heat_pump_kw"].resize(8760);
    trace["heater_kw"].resize(8760);
    for (std::size_t t = 0; t < 8760; ++t) {
      const auto at = [&](const char* flow) { return trace.at(flow)[t]; };
      ASSERT_NEAR(at("pv_kw") + at("import_kw") + at("battery_discharge_kw"),
                  at("load_kw") + at("heat_pump_kw") + at("heater_kw") + at("export_kw") +
                      at("battery_charge_kw") + at("converter_loss_kw"),
                  1e-9)
          << t;
      ASSERT_GE(at("converter_loss_kw"), -1e-9) << t;
    }
    EXPECT_LT(dwelling.run(design)["annual_cost"],
              dwelling.run(with(design, {{"grid_charging", 0}}))["annual_cost"]);
    for (const Simulation& model : {Simulation(name), Simulation(name, night_tariff())}) {
      const bool is_priced = model.trace().contains("import_price_per_mwh");
      std::vector<double> rows, alone;
      for (int k = 0; k < 9; ++k) {
        const auto row = model.row(with(design, {{"grid_charging", is_priced ? k % 2 : 0},
                                                 {"battery_kwh", k},
                                                 {"battery_outdoors", k % 3 == 0}}));
        std::ranges::copy(row, std::back_inserter(rows));
        std::ranges::copy(model.run_rows(row), std::back_inserter(alone));
      }
      for (const std::string& set : instruction_sets()) {
        use_instruction_set(set);
        EXPECT_EQ(model.run_rows(rows), alone) << set;
      }
      use_instruction_set(instruction_sets().front());
    }
  }
}

// The linear program knows all of four weeks, and has the highest limits that the battery reaches.
TEST_F(HourlyPrices, TheRuleGainsMostOfWhatALinearProgramCan) {
  constexpr std::size_t kHours = 28 * 24;
  Noise noise(3, 0.8);
  Files files = night_tariff();
  files["import_prices"] =
      box.write("noisy.csv", "price (EUR/MWh)\n" + rows_of([&](const Step& step) {
                               return fmt::format("{}", 250 + 80 * std::sin(step.hour * 0.5236) +
                                                            70 * noise.next());
                             }));
  Series trace =
      Simulation("pv-battery-hydrogen", files).trace(with(free_battery, {{"grid_charging", 1}}));
  Program program;
  double gained = 0;
  int level = program.add_column({"", 0, 0, 0});
  for (std::size_t t = 0; t < kHours; ++t) {
    const double price = trace["import_price_per_mwh"][t];
    gained += price * (1 - trace["import_kw"][t]);
    const int in = program.add_column({"", price, 0, 1.2}),
              out = program.add_column({"", -price, 0, 1});
    const int before = std::exchange(level, program.add_column({"", 0, 0, 5}));
    program.add_row({"", {{level, -1}, {before}, {in, 0.9}, {out, -1 / 0.9}}});
  }
  Simplex best(program);
  ASSERT_TRUE(best.solve());
  EXPECT_LE(gained, -best.cost());
  EXPECT_GT(gained, -0.93 * best.cost());
}

TEST(PriceDrift, CostsWhatEachYearsPriceDoesWhenDiscounted) {
  for (const double drift : {-0.03, 0.02, 0.04}) {
    double drifting = 0, steady = 0;
    for (int year = 1; year <= 20; ++year) {
      drifting += std::pow(1 + drift, year - 1) / std::pow(1.04, year);
      steady += 1 / std::pow(1.04, year);
    }
    EXPECT_NEAR(drift_factor({0.04, 20}, drift), drifting / steady, 1e-12);
    EXPECT_NEAR(Simulation("pv-battery-hydrogen")
                    .run({{"pv_kw", 0},
                          {"discount_rate", 0.04},
                          {"inflation", 0},
                          {"electricity_price_drift", drift}})["lcoe"],
                305 * drifting / steady, 1e-9);
  }
}

TEST(Community, KeepsTheEnergyAndTheWeekdayOfADwellingButNotItsPeak) {
  std::vector<double> load(8760);
  load[24 * 100 + 12] = 1;
  EXPECT_EQ(mean_of_dwellings(load, 1), load);
  const std::vector<double> mean = mean_of_dwellings(load, 2500);
  EXPECT_NEAR(total(mean), 1, 1e-12);
  // One week in seven, and the normal distribution's share within a third of its sd.
  EXPECT_NEAR(std::ranges::max(mean), 0.2611 / 7, 0.003);
  for (std::size_t hour = 0; hour < mean.size(); ++hour)
    ASSERT_TRUE(mean[hour] == 0 || hour / 24 % 7 == 100 % 7) << hour;

  const Simulation model("pv-battery-hydrogen");
  EXPECT_NEAR(model.run({{"dwellings", 2500}, {"electricity_demand", 3}})["load_energy"], 7.5e6,
              1e-3);
  EXPECT_LT(std::ranges::max(model.trace({{"dwellings", 2500}})["load_kw"]),
            0.9 * 2500 * std::ranges::max(model.trace()["load_kw"]));
}

// (3.7) and (3.8), for 10 A in a cell of 100 Ah at half charge and 5 °C.
TEST(BatteryTemperature, ColdRaisesTheResistanceAsTheThesisHasIt) {
  EXPECT_NEAR(lead_acid_discharging_volts(0.5, 0.1, 5),
              2.025 - 0.1 * (0.19091 + 0.76368 + 0.02) * 1.14, 1e-5);
  EXPECT_NEAR(lead_acid_charging_volts(0.5, 0.1, 5), 2.08 + 0.1 * (0.72777 + 1.10275 + 0.036) * 1.5,
              1e-5);
}

TEST_F(HourlyPrices, ABatteryOutdoorsIsOneInARoomAsColdAsTheAir) {
  const Simulation dwelling(
      "pv-battery-hydrogen",
      {{"weather", box.write("cold.csv", kPlainHeader + rows_of([](const Step& step) {
                                           return fmt::format("{},{},-5", step.iso(), step.sun());
                                         }))}});
  const auto most_given = [&](const Named& place) {
    return std::ranges::max(
        dwelling.trace(with(place, {{"pv_kw", 9}, {"battery_kwh", 1}}))["battery_discharge_kw"]);
  };
  EXPECT_NEAR(most_given({{"battery_outdoors", 1}}), most_given({{"battery_temperature", -5}}),
              1e-9);
  EXPECT_LT(most_given({{"battery_outdoors", 1}}), 0.995 * most_given({}));
}

TEST(HeatStores, OneThatIsNeverFilledLosesNothingAndOneThatIsSparesTheHeater) {
  const Simulation dwelling("pv-heat-pump");
  const Named without{{"pv_kw", 0}, {"heat_pump_kw", 4}};
  const Named with_store = with(without, {{"store_litres", 300}});
  EXPECT_NEAR(dwelling.run(with(with_store, {{"store_filling", 1}}))["grid_import"],
              dwelling.run(without)["grid_import"], 1e-6);
  EXPECT_LT(dwelling.run(with_store)["heater_energy"],
            0.7 * dwelling.run(without)["heater_energy"]);
}

}  // namespace
}  // namespace ballast::models
