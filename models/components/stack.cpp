#include "ballast/models/components/stack.h"

#include <cmath>

#include "ballast/models/components/constants.h"

namespace ballast::models {
namespace {

/// S/cm of Nafion with `water` molecules for each acid site (Springer et al. 1991).
double nafion_conductivity(double water, double kelvin) {
  return (0.005139 * water - 0.00326) * std::exp(1268 * (1 / 303.0 - 1 / kelvin));
}

/// The thesis cites its constants without printing them. These are within the literature's range,
/// and give the curve of its appendix B.3.
class ElectrolyserCell {
 public:
  ElectrolyserCell(double kelvin, double bar)
      : thermal_(kVoltsPerKelvin * kelvin),
        open_circuit_(1.229 - 0.9e-3 * (kelvin - 298) + thermal_ / 2 * std::log(bar)),
        anode_exchange_(1e-7 * std::exp(kAnodeActivation * (1 / 353.0 - 1 / kelvin))),
        resistance_(kMembraneCm / nafion_conductivity(21, kelvin)) {}

  double volts(double current) const {
    const double activation = thermal_ / 0.8 * std::asinh(current / (2 * anode_exchange_)) +
                              thermal_ / 0.5 * std::asinh(current / (2 * kCathodeExchange));
    const double concentration = -thermal_ / 2 * std::log(1 - current / kDiffusionLimit);
    return open_circuit_ + activation + resistance_ * current + concentration;
  }

 private:
  static constexpr double kAnodeActivation = 53990 / kGasConstant;  // K
  static constexpr double kCathodeExchange = 0.1;                   // A/cm²
  static constexpr double kDiffusionLimit = 3;                      // A/cm²
  static constexpr double kMembraneCm = 0.0051;                     // Nafion 112

  double thermal_;
  double open_circuit_;
  double anode_exchange_;
  double resistance_;
};

/// Oxygen dissolves by Henry's law, as in Amphlett et al. (1995).
class FuelCell {
 public:
  FuelCell(double kelvin, double bar)
      : tafel_(1.93e-4 * kelvin), resistance_(kMembraneCm / nafion_conductivity(23, kelvin)) {
    const double nernst =
        1.229 - 0.85e-3 * (kelvin - kStandardKelvin) + 4.31e-5 * kelvin * 1.5 * std::log(bar);
    const double log_oxygen = std::log(bar / 5.08e6) + 498 / kelvin;
    at_one_amp_ = nernst - 0.948 + 0.00354 * kelvin + 7.6e-5 * kelvin * log_oxygen;
  }

  double volts(double current) const {
    return at_one_amp_ - tafel_ * std::log(current * kAreaCm2) - resistance_ * current +
           0.016 * std::log(1 - current / kLimitingCurrent);
  }

 private:
  static constexpr double kAreaCm2 = 232;
  static constexpr double kMembraneCm = 0.0178;    // Nafion 117
  static constexpr double kLimitingCurrent = 1.5;  // A/cm²

  double tafel_;
  double resistance_;
  double at_one_amp_;
};

/// Fits the voltage against the power from `least` of the rated current up, so that the hourly loop
/// needs no root-finder. `extra_volts` is added throughout.
template <typename Cell>
Polynomial<double> fit_by_power(const Cell& cell, double rated_current, double least,
                                double extra_volts) {
  const double rated_volts = cell.volts(rated_current) + extra_volts;
  return interpolate(std::sqrt(least), 1, [&](double root) {
    const double volts = cell.volts(root * root * rated_current) + extra_volts;
    return std::pair(root * std::sqrt(volts / rated_volts), volts);
  });
}

double hydrogen_volts_of(const StackInputs& inputs) {
  return kHydrogenVolts * inputs.faraday_efficiency;
}

Stack<double> sized_stack(double rated_kw, const ConverterInputs& converters) {
  return {.rated_kw = rated_kw,
          .inverse_rating = rated_kw > 1e-300 ? 1 / rated_kw : 0,
          .least_kw = rated_kw * kLeastStackLoad,
          .volts = {{1}},
          .hydrogen_volts = kHydrogenVolts,
          .converter = converters.dc_converter(rated_kw)};
}

StackInputs read_stack(InputRow& in, std::string_view name, double kw, double bar,
                       double life_hours, Range age) {
  return {
      .kw = kw,
      .kelvin = in.number({name, "_temperature"}, 353, "K", {313, 373}, "of the cells"),
      .bar = in.number({name, "_pressure"}, bar, "bar", {0.5, 100}, "of the hydrogen"),
      .volts_per_hour = 1e-6 * in.number({name, "_degradation"}, 6, "uV/h", {0, 15},
                                         "worsening of a cell's voltage as it runs"),
      .age_hours = in.number({name, "_age"}, 0, "h", age, "running hours before the first year"),
      .life_hours = in.number({name, "_life"}, life_hours, "h", {100, 1e7},
                              "running hours until the stack is replaced")};
}

double read_replacement(InputRow& in, std::string_view name, double share) {
  return in.number({name, "_replacement"}, share, "", {0, 2},
                   "cost of a new stack, as a share of the investment");
}

}  // namespace

double electrolyser_volts(double current, double kelvin, double bar) {
  return ElectrolyserCell(kelvin, bar).volts(current);
}

double fuel_cell_volts(double current, double kelvin, double bar) {
  return FuelCell(kelvin, bar).volts(current);
}

void StackInputs::enter(Ledger& ledger, double hours_per_year) const {
  ledger.install(kw, price, life_years(hours_per_year));
  ledger.consume(kw * hours_per_year, running_cost);
}

StackInputs read_electrolyser(InputRow& in, double default_kw) {
  const double kw =
      in.number("electrolyser_kw", default_kw, "kW", kSize, "rated power of the PEM electrolyser");
  StackInputs inputs = read_stack(in, "electrolyser", kw, 30, 80000, {0, 1e5});
  inputs.faraday_efficiency =
      in.number("faraday_efficiency", 1, "", {0.5, 1}, "share of the current that makes hydrogen");
  inputs.price = read_price(in, "electrolyser", "EUR/kW", 1750, 0.04);
  inputs.price.replacement = inputs.price.capex * read_replacement(in, "electrolyser", 0.175);
  inputs.price.ghg = read_ghg(in, "electrolyser", "kg/kW", 212.5);
  return inputs;
}

StackInputs read_fuel_cell(InputRow& in) {
  const double kw = in.number("fuel_cell_kw", 0, "kW", kSize, "rated power of the PEM fuel cell");
  StackInputs inputs = read_stack(in, "fuel_cell", kw, 1, 25000, {0, 15000});
  inputs.price.capex = in.number("fuel_cell_capex", 1950, "EUR/kW", kNonNegative, "investment");
  inputs.running_cost =
      in.number("fuel_cell_opex", 0.09, "EUR/kW/h", kNonNegative, "upkeep for each running hour");
  inputs.price.replacement = inputs.price.capex * read_replacement(in, "fuel_cell", 0.275);
  inputs.price.ghg = read_ghg(in, "fuel_cell", "kg/kW", 52);
  return inputs;
}

Stack<double> make_electrolyser(const StackInputs& inputs, const ConverterInputs& converters,
                                double compression) {
  if (inputs.kw == 0) return sized_stack(0, converters);
  const ElectrolyserCell cell(inputs.kelvin, inputs.bar);
  const double aged = inputs.volts_per_hour * inputs.age_hours;
  // The compressor's power is proportional to the current, as that of a further voltage would be.
  const double compressing = compression * hydrogen_volts_of(inputs);
  const double share = compressing / (cell.volts(kElectrolyserRatedCurrent) + aged);
  Stack<double> stack = sized_stack(inputs.kw * (1 + share), converters);
  stack.volts = fit_by_power(cell, kElectrolyserRatedCurrent, kLeastStackLoad, aged + compressing);
  stack.volts_per_hour = inputs.volts_per_hour;
  stack.hydrogen_volts = hydrogen_volts_of(inputs);
  return stack;
}

Stack<double> make_fuel_cell(const StackInputs& inputs, const ConverterInputs& converters) {
  Stack<double> stack = sized_stack(inputs.kw, converters);
  if (inputs.kw == 0) return stack;
  // At low load a cell has nearly twice its rated voltage, and so half the current.
  stack.volts = fit_by_power(FuelCell(inputs.kelvin, inputs.bar), kFuelCellRatedCurrent,
                             0.6 * kLeastStackLoad, 0);
  stack.volts.terms[0] -= inputs.volts_per_hour * inputs.age_hours;
  stack.volts_per_hour = -inputs.volts_per_hour;
  return stack;
}

OutputCurve<double> make_output_curve(const StackInputs& inputs, double compression) {
  const ElectrolyserCell cell(inputs.kelvin, inputs.bar);
  const double aged = inputs.volts_per_hour * inputs.age_hours;
  const double most =
      inputs.kw * hydrogen_volts_of(inputs) / (cell.volts(kElectrolyserRatedCurrent) + aged);
  return {.most_kwh = most,
          .inverse_most = most > 1e-300 ? 1 / most : 0,
          .volts = interpolate(std::sqrt(kLeastStackLoad), 1, [&](double root) {
            return std::pair(root, cell.volts(root * root * kElectrolyserRatedCurrent) + aged +
                                       compression * hydrogen_volts_of(inputs));
          })};
}

TankInputs read_tank(InputRow& in, double default_kwh, double default_capex) {
  const double kwh = in.number("tank_kwh", default_kwh, "kWh", kSize,
                               "hydrogen that the tank holds, at 33.33 kWh/kg");
  const double cushion =
      in.number("tank_min_level", 0.05, "", {0, 0.95}, "share that must stay in the tank");
  TankInputs inputs{.tank = {.capacity_kwh = kwh, .floor_kwh = kwh * cushion},
                    .price = read_price(in, "tank", "EUR/kWh", default_capex, 0.015)};
  inputs.price.ghg = read_ghg(in, "tank", "kg/kWh", 9);
  return inputs;
}

}  // namespace ballast::models
