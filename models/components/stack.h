#pragma once

#include "ballast/models/components/converter.h"
#include "ballast/models/components/polynomial.h"

namespace ballast::models {

/// Cell voltages at a current density in A/cm².
/// A pressurised PEM electrolyser, after Abdin et al.: Coppitters (2021), (3.10) to (3.14).
double electrolyser_volts(double current, double kelvin, double bar);
/// The Ballard Mark V PEM fuel cell: (3.18) to (3.22).
double fuel_cell_volts(double current, double kelvin, double bar);

/// The current densities at which stacks have their rated power.
constexpr double kElectrolyserRatedCurrent = 2;
constexpr double kFuelCellRatedCurrent = 1;
/// The share of the rated power under which a stack stays off.
constexpr double kLeastStackLoad = 0.01;

/// An electrolyser or a fuel cell behind its converter.
template <typename T>
struct Stack {
  T rated_kw;
  T inverse_rating;
  T least_kw;
  Polynomial<T> volts;  ///< of a cell, in the square root of the power over the rating
  T volts_per_hour;     ///< what each running hour adds
  T hydrogen_volts;     ///< kWh of hydrogen for each kWh of electricity, times the cell voltage
  Converter<T> converter;
};

struct StackInputs {
  double kw = 0;
  double kelvin = 0;
  double bar = 0;
  double volts_per_hour = 0;
  double age_hours = 0;
  double life_hours = 0;
  double faraday_efficiency = 1;
  double running_cost = 0;  ///< EUR for each kW of size and running hour
  Price price;

  double life_years(double hours_per_year) const { return life_hours / hours_per_year; }
  void enter(Ledger& ledger, double hours_per_year) const;
};

StackInputs read_electrolyser(InputRow& in, double default_kw);
StackInputs read_fuel_cell(InputRow& in);

/// `compression` is the kWh that a compressor on the same supply takes for each kWh of hydrogen;
/// the stack's powers then include it.
Stack<double> make_electrolyser(const StackInputs& inputs, const ConverterInputs& converters,
                                double compression = 0);
Stack<double> make_fuel_cell(const StackInputs& inputs, const ConverterInputs& converters);

/// The same electrolyser, for making a given amount of hydrogen.
template <typename T>
struct OutputCurve {
  T most_kwh;  ///< of hydrogen in an hour
  T inverse_most;
  Polynomial<T> volts;  ///< in the square root of the output over its most
};

OutputCurve<double> make_output_curve(const StackInputs& inputs, double compression);

template <typename T>
struct Tank {
  T capacity_kwh;
  T floor_kwh;
};

struct TankInputs {
  Tank<double> tank;
  Price price;
};

TankInputs read_tank(InputRow& in, double default_kwh, double default_capex);

}  // namespace ballast::models
