#pragma once

#include "ballast/models/components/economics.h"

namespace ballast::models {

/// Loses `idle_kw + linear * P + quadratic * P²` at an output of P kW, and nothing when off: the
/// form that Rampinelli et al. (2014) fit to measured efficiency curves.
template <typename T>
struct Converter {
  T idle_kw;
  T gain;  ///< 1 + linear
  T inverse_gain;
  T quadratic;
};

struct ConverterInputs {
  Price dcdc;
  Price dcac;
  double loss_scale = 1;

  Converter<double> dc_converter(double rated_kw) const;
  Converter<double> inverter(double rated_kw) const;
};

/// With `dcac_capex` 0 the system has no inverter, and its inputs are not read.
ConverterInputs read_converters(InputRow& in, double dcdc_capex, double dcac_capex);

}  // namespace ballast::models
