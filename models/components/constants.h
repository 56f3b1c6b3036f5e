#pragma once

namespace ballast::models {

// CODATA 2018.
constexpr double kGasConstant = 8.314462618;  // J/(mol K)
constexpr double kFaraday = 96485.33212;      // C/mol
constexpr double kVoltsPerKelvin = kGasConstant / kFaraday;
constexpr double kZeroCelsius = 273.15;  // K
constexpr double kStandardKelvin = kZeroCelsius + 25;
constexpr double kJoulesPerKwh = 3.6e6;

constexpr double kHydrogenKgPerMol = 2.01588e-3;
/// The lower heating value. Hydrogen is counted in these kWh everywhere.
constexpr double kHydrogenKwhPerKg = 33.33;
/// The cell voltage at which a kWh of electricity would make, or take, a kWh of hydrogen.
constexpr double kHydrogenVolts =
    kHydrogenKwhPerKg * kJoulesPerKwh * kHydrogenKgPerMol / (2 * kFaraday);

}  // namespace ballast::models
