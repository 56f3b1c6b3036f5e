#include "ballast/models/components/converter.h"

namespace ballast::models {
namespace {

/// The three losses at full load, as shares of the rating.
struct LossShares {
  double idle;
  double linear;
  double quadratic;
};

constexpr LossShares kDcConverterLosses{0.003, 0.012, 0.020};  // 97.3% at best
constexpr LossShares kInverterLosses{0.006, 0.020, 0.025};     // 95.7% at best

Converter<double> sized_converter(LossShares losses, double scale, double rated_kw) {
  constexpr double kSmallestKw = 1e-9;
  const double gain = 1 + scale * losses.linear;
  return {.idle_kw = scale * losses.idle * rated_kw,
          .gain = gain,
          .inverse_gain = 1 / gain,
          .quadratic = rated_kw > kSmallestKw ? scale * losses.quadratic / rated_kw : 0};
}

}  // namespace

Converter<double> ConverterInputs::dc_converter(double rated_kw) const {
  return sized_converter(kDcConverterLosses, loss_scale, rated_kw);
}

Converter<double> ConverterInputs::inverter(double rated_kw) const {
  return sized_converter(kInverterLosses, loss_scale, rated_kw);
}

ConverterInputs read_converters(InputRow& in, double dcdc_capex, double dcac_capex) {
  return {.dcdc = read_price(in, "dcdc", "EUR/kW", dcdc_capex, 0.03),
          .dcac = dcac_capex > 0 ? read_price(in, "dcac", "EUR/kW", dcac_capex, 0.03) : Price{},
          .loss_scale = in.number("converter_loss_scale", 1, "", {0, 4},
                                  "multiplies the losses of every converter; 0 makes them ideal")};
}

}  // namespace ballast::models
