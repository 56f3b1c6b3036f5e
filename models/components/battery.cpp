#include "ballast/models/components/battery.h"

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {
namespace {

constexpr double kCellAmpHours = 100;
constexpr double kNominalVolts = 2;
constexpr double kGassingVolts = 2.4;  // the charger holds the cell under it
constexpr double kChargeRate = 1 / 10.0;
constexpr double kDischargeRate = 1 / 3.3;
constexpr double kEndOfLifeFade = 0.2;

Polynomial<double> scaled(Polynomial<double> polynomial, double factor) {
  for (double& term : polynomial.terms) term *= factor;
  return polynomial;
}

/// A cell's voltage at its largest current, in the state of charge.
struct VoltageCurve {
  VoltageCurve(double (*volts)(double, double, double), double rate, double highest_soc) {
    const auto fitted = [&](auto function) {
      return interpolate(Battery<double>::kLeastFittedSoc, highest_soc,
                         [&](double soc) { return std::pair(soc, function(soc)); });
    };
    rated = fitted([&](double soc) { return volts(soc, rate, kRatedCellCelsius); });
    per_kelvin = fitted([&](double soc) {
      return volts(soc, rate, kRatedCellCelsius + 1) - volts(soc, rate, kRatedCellCelsius);
    });
  }

  Polynomial<double> at(double celsius) const {
    Polynomial<double> volts = rated;
    for (std::size_t i = 0; i < std::size(volts.terms); ++i)
      volts.terms[i] += (celsius - kRatedCellCelsius) * per_kelvin.terms[i];
    return volts;
  }

  Polynomial<double> rated;
  Polynomial<double> per_kelvin;
};

}  // namespace

double lead_acid_charging_volts(double soc, double rate, double celsius) {
  const double amps = rate * kCellAmpHours;
  return 2 + 0.16 * soc +
         rate * (6 / (1 + std::pow(amps, 0.86)) + 0.48 / std::pow(1 - soc, 1.2) + 0.036) *
             (1 - 0.025 * (celsius - kRatedCellCelsius));
}

double lead_acid_discharging_volts(double soc, double rate, double celsius) {
  const double amps = rate * kCellAmpHours;
  return 2.085 - 0.12 * (1 - soc) -
         rate * (4 / (1 + std::pow(amps, 1.3)) + 0.27 / std::pow(soc, 1.5) + 0.02) *
             (1 - 0.007 * (celsius - kRatedCellCelsius));
}

double BatteryInputs::peak_kw() const { return kwh * kDischargeRate; }

Battery<double> BatteryInputs::battery(const ConverterInputs& converters,
                                       double peak_load_kw) const {
  // The charging curve passes the gassing voltage just under this, and its fit keeps rising.
  constexpr double kGassingSoc = 0.8;
  static const VoltageCurve charging(lead_acid_charging_volts, kChargeRate, kGassingSoc);
  static const VoltageCurve discharging(lead_acid_discharging_volts, kDischargeRate, 1);
  const double celsius = is_outdoors ? kRatedCellCelsius : room_celsius;
  const double capacity = kwh * (1 - degradation * life_years(kDaysPerYear) / 2);
  const double charge_kw_per_volt = kwh * kChargeRate / kNominalVolts;
  const double discharge_kw_per_volt = kwh * kDischargeRate / kNominalVolts;
  const double most_charge_kw = charge_kw_per_volt * kGassingVolts;
  return {
      .capacity_kwh = capacity,
      .inverse_capacity = capacity > 1e-300 ? 1 / capacity : 0,
      .floor_kwh = capacity * min_soc,
      .efficiency = std::sqrt(efficiency),
      .inverse_efficiency = 1 / std::sqrt(efficiency),
      .hourly_leak = self_discharge / kHoursPerDay,
      .charge_limit_kw = scaled(charging.at(celsius), charge_kw_per_volt),
      .gassing_limit_kw = most_charge_kw,
      .discharge_limit_kw = scaled(discharging.at(celsius), discharge_kw_per_volt),
      .wear_exponent = wear_exponent,
      .converter =
          converters.dc_converter(std::max(most_charge_kw, std::min(peak_kw(), peak_load_kw))),
      .charge_limit_per_kelvin = scaled(charging.per_kelvin, is_outdoors ? charge_kw_per_volt : 0),
      .discharge_limit_per_kelvin =
          scaled(discharging.per_kelvin, is_outdoors ? discharge_kw_per_volt : 0)};
}

double BatteryInputs::life_years(double cycles_per_year) const {
  return 1 / std::max(cycles_per_year / cycles, degradation / kEndOfLifeFade);
}

BatteryInputs read_battery(InputRow& in) {
  return {
      .kwh = in.number("battery_kwh", 0, "kWh", kSize, "capacity of the lead-acid battery"),
      .efficiency = in.number("battery_efficiency", 0.8, "", {0.1, 1}, "round-trip efficiency"),
      .min_soc = in.number("battery_min_soc", 0.2, "", {0, 0.95}, "lowest state of charge"),
      .self_discharge = in.number("battery_self_discharge", 0.002, "1/day", {0, 0.1},
                                  "share of the charge that leaks away"),
      .degradation = in.number("battery_degradation", 0.0375, "1/year", {0, 0.5},
                               "share of the capacity that fades"),
      .cycles = in.number("battery_cycles", 1250, "", {10, 1e6}, "cycles of 80% depth in a life"),
      .wear_exponent = in.number("battery_wear_exponent", 1.1, "", {0.5, 3},
                                 "a cycle's wear grows with this power of its depth"),
      .price = {.capex = in.number("battery_capex", 228, "EUR/kWh", kNonNegative, "investment"),
                .opex = in.number("battery_opex", 21.5, "EUR/kWh/year", kNonNegative, "upkeep"),
                .replacement = in.number("battery_replacement", 101, "EUR/kWh", kNonNegative,
                                         "cost of a replacement"),
                .ghg = read_ghg(in, "battery", "kg/kWh", 60)}};
}

void read_battery_place(InputRow& in, BatteryInputs& battery) {
  battery.is_outdoors =
      in.choice("battery_outdoors", kNoOrYes, "whether it has the air's temperature") == 1;
  battery.room_celsius = in.number("battery_temperature", kRatedCellCelsius, "degC", {-20, 50},
                                   "of the room that it is in otherwise");
}

}  // namespace ballast::models
