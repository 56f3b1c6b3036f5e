// Two hourly dispatch models of the size that planners bring. They are stand-ins for a program such
// as EnergyPLAN, and their numbers describe no real country. Power is in GW, storage in GWh, and
// results in TWh a year.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "ballast/optimize/random.h"

namespace ballast::test {

using NamedValues = std::function<double(const char* name)>;
using Totals = std::map<std::string, double>;

/// Capacity factors, and demands as shares of their means.
struct Hour {
  std::array<double, 2> wind{};
  double sun = 0;
  double power = 0;
  double heat = 0;
  double driving = 0;
};

/// Twenty days stand for a year.
inline constexpr int kSystemHours = 480;
inline constexpr double kToYearlyTwh = 8.76 / kSystemHours;

inline const std::vector<Hour>& system_hours() {
  static const std::vector<Hour> hours = [] {
    constexpr double kTurn = 2 * std::numbers::pi;
    optimize::Random random(2050);
    std::vector<Hour> all;
    std::array<double, 3> weather{};  // two winds and the cloud, as normal scores
    for (int h = 0; h < kSystemHours; ++h) {
      for (double& score : weather) score = 0.92 * score + 0.39 * random.normal();
      const double winter = std::cos(kTurn * h / kSystemHours);
      const double day = -std::cos(kTurn * (h % 24) / 24);
      const auto turbine = [&](double score) { return 1 / (1 + std::exp(-score - 0.3 * winter)); };
      all.push_back({{turbine(1.5 * weather[0] - 1), turbine(1.2 * weather[0] + weather[1] - 0.1)},
                     std::max(day - 0.25 * winter, 0.0) * 0.7 / (1 + std::exp(weather[2] - 0.3)),
                     1 + 0.1 * winter + 0.2 * day + 0.03 * random.normal(),
                     1 + 0.7 * winter - 0.1 * day + 0.08 * weather[2],
                     1 + 0.8 * std::sin(kTurn * (h % 24 - 13) / 24)});
    }
    return all;
  }();
  return hours;
}

/// Takes up to `most` from what is `wanted`, and returns it.
inline double take(double& wanted, double most) {
  const double taken = std::clamp(most, 0.0, std::max(wanted, 0.0));
  wanted -= taken;
  return taken;
}

struct Store {
  double power = 0;
  double energy = 0;
  double efficiency = 1;
  double level = 0;

  void charge(double& surplus) {
    level += efficiency * take(surplus, std::min(power, (energy - level) / efficiency));
  }
  void discharge(double& deficit) { level -= take(deficit, std::min(power, level)); }
};

/// Power, district heat, transport and storage in one node.
inline Totals national_system(const NamedValues& v) {
  const double onshore = v("onshore") * v("wind_yield");
  const double offshore = v("offshore") * v("wind_yield");
  const double pv = v("pv") * v("solar_yield");
  const double power = v("power_demand") / 8.76;
  const double heat = v("heat_demand") / 8.76;
  const double driving = v("transport_demand") / 8.76;
  const double cop = v("cop");
  const double pumps = v("heat_pumps");
  const double chp = v("chp");
  const double turbines = v("turbines");
  const double electrolysers = v("electrolysers");
  const double link = v("link") * v("link_availability");
  Store battery{v("battery_power"), v("battery_energy"), 0.88};
  Store tank{HUGE_VAL, v("heat_store"), 0.95};
  Store cavern{HUGE_VAL, v("hydrogen_store")};
  double gas = 0;
  double imported = 0;
  double exported = 0;
  double bought_hydrogen = 0;
  double unserved = 0;
  for (const Hour& hour : system_hours()) {
    const double net = onshore * hour.wind[0] + offshore * hour.wind[1] + pv * hour.sun -
                       power * hour.power - 0.6 * driving * hour.driving;
    double surplus = std::max(net, 0.0);
    double deficit = std::max(-net, 0.0);
    double cold = heat * hour.heat;
    const double pumped = take(surplus, std::min(pumps, cold / cop));
    cold -= cop * pumped;
    battery.charge(surplus);
    double hydrogen = 0.4 * driving;
    double made = 0.68 * take(surplus, std::min(electrolysers,
                                                (hydrogen + cavern.energy - cavern.level) / 0.68));
    take(hydrogen, take(made, hydrogen));
    cavern.charge(made);
    cavern.discharge(hydrogen);
    bought_hydrogen += hydrogen;
    double warmth = cop * take(surplus, std::min(pumps - pumped, (tank.energy - tank.level) / cop));
    exported += take(surplus, link);
    battery.discharge(deficit);
    const double cogenerated = take(deficit, chp);
    warmth += cogenerated;
    take(cold, take(warmth, cold));
    tank.charge(warmth);
    tank.discharge(cold);
    imported += take(deficit, link);
    gas += cogenerated / 0.44 + take(deficit, turbines) / 0.38 + cold / 0.92;
    unserved += deficit;
  }
  return {{"gas", gas * kToYearlyTwh},
          {"imports", imported * kToYearlyTwh},
          {"exports", exported * kToYearlyTwh},
          {"hydrogen", bought_hydrogen * kToYearlyTwh},
          {"unserved", unserved * kToYearlyTwh}};
}

struct PowerRegion {
  PowerRegion(const NamedValues& v, const std::string& name, std::size_t its_wind, double sunshine)
      : site(its_wind) {
    const auto own = [&](const char* part) { return v((name + "_" + part).c_str()); };
    wind = own("wind") * v("wind_yield");
    pv = own("pv") * v("solar_yield") * sunshine;
    demand = own("demand") / 8.76;
    geothermal = own("geothermal") * 0.9;
    biomass = own("biomass") * v("plant_availability");
    engines = own("engines") * v("plant_availability");
    battery = {own("battery_power"), own("battery_energy"), 0.88};
    reservoir = {own("pump_power"), own("reservoir"), 0.75};
  }

  std::size_t site;
  double wind = 0;
  double pv = 0;
  double demand = 0;
  double geothermal = 0;
  double biomass = 0;
  double engines = 0;
  Store battery;
  Store reservoir;
  double surplus = 0;
  double deficit = 0;
};

/// Two islands with a cable between them, and one from the south to the mainland.
inline Totals island_system(const NamedValues& v) {
  std::array islands{PowerRegion(v, "north", 1, 0.9), PowerRegion(v, "south", 0, 1.4)};
  const double cable = v("cable");
  const double kept = 1 - v("cable_loss");
  const double link = v("link") * v("link_availability");
  double wood = 0;
  double oil = 0;
  double imported = 0;
  double unserved = 0;
  for (const Hour& hour : system_hours()) {
    for (PowerRegion& each : islands) {
      const double net = each.wind * hour.wind[each.site] + each.pv * hour.sun + each.geothermal -
                         each.demand * (0.8 * hour.power + 0.2 * hour.heat);
      each.surplus = std::max(net, 0.0);
      each.deficit = std::max(-net, 0.0);
    }
    double free = cable;
    const auto send = [&](double& spare, PowerRegion& to) {
      const double sent = take(to.deficit, kept * std::min(spare, free)) / kept;
      spare -= sent;
      free -= sent;
      return sent;
    };
    for (std::size_t k = 0; k < 2; ++k) send(islands[k].surplus, islands[1 - k]);
    std::array<double, 2> idle{};
    for (std::size_t k = 0; k < 2; ++k) {
      PowerRegion& each = islands[k];
      each.battery.charge(each.surplus);
      each.reservoir.charge(each.surplus);
      each.battery.discharge(each.deficit);
      each.reservoir.discharge(each.deficit);
      wood += take(each.deficit, each.biomass) / 0.35;
      if (k == 1) imported += take(each.deficit, link);
      const double burnt = take(each.deficit, each.engines);
      oil += burnt / 0.42;
      idle[k] = each.engines - burnt;
    }
    for (std::size_t k = 0; k < 2; ++k) oil += send(idle[k], islands[1 - k]) / 0.42;
    unserved += islands[0].deficit + islands[1].deficit;
  }
  return {{"wood", wood * kToYearlyTwh},
          {"oil", oil * kToYearlyTwh},
          {"imports", imported * kToYearlyTwh},
          {"unserved", unserved * kToYearlyTwh}};
}

}  // namespace ballast::test
