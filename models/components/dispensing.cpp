#include "ballast/models/components/dispensing.h"

#include <cmath>

#include "ballast/models/components/constants.h"

namespace ballast::models {
namespace {

constexpr double kHeatCapacityRatio = 1.4;
constexpr double kHydrogenKwhPerKgKelvin = kHeatCapacityRatio / (kHeatCapacityRatio - 1) *
                                           kGasConstant / kHydrogenKgPerMol / kJoulesPerKwh;
constexpr double kBusBar = 350;
constexpr double kStorageOverDispensing = 440 / kBusBar;

}  // namespace

double compression_kwh_per_kg(double inlet_kelvin, double inlet_bar, double outlet_bar,
                              double efficiency) {
  const double heating = std::pow(outlet_bar / inlet_bar, 1 - 1 / kHeatCapacityRatio) - 1;
  return kHydrogenKwhPerKgKelvin * inlet_kelvin * heating / efficiency;
}

double DispensingInputs::compression(double inlet_kelvin) const {
  return compression_kwh_per_kg(inlet_kelvin, inlet_bar, dispensing_bar * kStorageOverDispensing,
                                compressor_efficiency) /
         kHydrogenKwhPerKg;
}

double DispensingInputs::cooling_per_kelvin() const {
  return dispensing_bar > kBusBar ? kHydrogenKwhPerKgKelvin / chiller_cop / kHydrogenKwhPerKg : 0;
}

DispensingInputs read_dispensing(InputRow& in) {
  DispensingInputs inputs{
      .inlet_bar = in.number("compressor_inlet_pressure", 20, "bar", {1, 100}, "of the hydrogen"),
      .dispensing_bar = in.number("dispensing_pressure", kBusBar, "bar", {100, 900},
                                  "above 350 the hydrogen is chilled to -40 degC"),
      .compressor_efficiency = in.number("compressor_efficiency", 0.85, "", {0.2, 1}, "isentropic"),
      .compressor = read_price(in, "compressor", "EUR/kW", 1250, 0.015)};
  inputs.compressor.ghg = read_ghg(in, "compressor", "kg/kW", 100);
  inputs.chiller_cop = in.number("chiller_cop", 1, "", {0.1, 10}, "coefficient of performance");
  inputs.chiller = read_price(in, "chiller", "EUR/kW", 5000, 0.03);
  inputs.dispenser_kg_per_hour =
      in.number("dispenser_rate", 33.33, "kg/h", kPositive, "what one dispenser can deliver");
  inputs.dispenser = read_price(in, "dispenser", "EUR", 55000, 0.015);
  return inputs;
}

}  // namespace ballast::models
