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

}  // namespace

double lead_acid_charging_volts(double soc, double rate) {
  const double amps = rate * kCellAmpHours;
  return 2 + 0.16 * soc +
         rate * (6 / (1 + std::pow(amps, 0.86)) + 0.48 / std::pow(1 - soc, 1.2) + 0.036);
}

double lead_acid_discharging_volts(double soc, double rate) {
  const double amps = rate * kCellAmpHours;
  return 2.085 - 0.12 * (1 - soc) -
         rate * (4 / (1 + std::pow(amps, 1.3)) + 0.27 / std::pow(soc, 1.5) + 0.02);
}

double BatteryInputs::peak_kw() const { return kwh * kDischargeRate; }

Battery<double> BatteryInputs::battery(const ConverterInputs& converters,
                                       double peak_load_kw) const {
  // The charging curve passes the gassing voltage just under this, and its fit keeps rising.
  constexpr double kGassingSoc = 0.8;
  constexpr double kLeast = Battery<double>::kLeastFittedSoc;
  static const Polynomial<double> charging = interpolate(kLeast, kGassingSoc, [](double soc) {
    return std::pair(soc, lead_acid_charging_volts(soc, kChargeRate));
  });
  static const Polynomial<double> discharging = interpolate(kLeast, 1, [](double soc) {
    return std::pair(soc, lead_acid_discharging_volts(soc, kDischargeRate));
  });
  const double capacity = kwh * (1 - degradation * life_years(kDaysPerYear) / 2);
  const double charge_kw_per_volt = kwh * kChargeRate / kNominalVolts;
  const double most_charge_kw = charge_kw_per_volt * kGassingVolts;
  return {.capacity_kwh = capacity,
          .inverse_capacity = capacity > 1e-300 ? 1 / capacity : 0,
          .floor_kwh = capacity * min_soc,
          .efficiency = std::sqrt(efficiency),
          .inverse_efficiency = 1 / std::sqrt(efficiency),
          .hourly_leak = self_discharge / kHoursPerDay,
          .charge_limit_kw = scaled(charging, charge_kw_per_volt),
          .gassing_limit_kw = most_charge_kw,
          .discharge_limit_kw = scaled(discharging, kwh * kDischargeRate / kNominalVolts),
          .wear_exponent = wear_exponent,
          .converter =
              converters.dc_converter(std::max(most_charge_kw, std::min(peak_kw(), peak_load_kw)))};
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

}  // namespace ballast::models
