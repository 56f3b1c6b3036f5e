// An hour of the components that keep no state: converters, the PV array and the wind farm.

#if defined(BALLAST_POWER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_POWER_INL_H
#undef BALLAST_POWER_INL_H
#else
#define BALLAST_POWER_INL_H
#endif

#include "ballast/models/components/generation/wind.h"
#include "ballast/models/lanes/batch-inl.h"
#include "ballast/models/lanes/functions-inl.h"
#include "ballast/models/systems/plants.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

HWY_INLINE void add(Flow<Real>& flow, Real kw) {
  flow.kwh += kw;
  flow.peak_kw = max(flow.peak_kw, kw);
}

HWY_INLINE Real input_for(const Converter<Real>& converter, Real output_kw) {
  return only(output_kw > 0,
              converter.idle_kw + output_kw * (converter.gain + converter.quadratic * output_kw));
}

/// The inverse of `input_for`, by a series that is within 0.01% at full load and needs no root.
HWY_INLINE Real output_of(const Converter<Real>& converter, Real input_kw) {
  const Real linear = max(input_kw - converter.idle_kw, 0) * converter.inverse_gain;
  const Real share = min(linear * (converter.quadratic * converter.inverse_gain), 0.25);
  return linear - (linear * share) * (1 - (share + share));
}

HWY_INLINE Real air_celsius(const Sky<Real>& sky, const Year& year, std::size_t hour) {
  return year.temperature[hour] + sky.temperature_offset;
}

HWY_INLINE Real pv_power(const Solar<Real>& solar, const Year& year, std::size_t hour) {
  const Real* c = solar.array.fit;
  const Real g = year.suns[hour] * solar.sky.irradiance_scale;
  const Real l =
      max(year.log_suns[hour] + solar.sky.log_irradiance_scale, PvArray<Real>::kLeastLogSuns);
  const Real t =
      (year.temperature[hour] - 25 + solar.sky.temperature_offset) + solar.array.heating * g;
  const Real at_25_celsius = (c[0] + c[4] * g) + l * (c[1] + l * (c[2] + l * c[3]));
  return max(g * (at_25_celsius + t * ((c[5] + c[6] * l) + (c[7] * g + c[8] * t))), 0);
}

/// What the array gives, and what is left of it after its converter.
struct SolarHour {
  Real pv_kw;
  Real bus_kw;
};

HWY_INLINE SolarHour solar_hour(const Solar<Real>& solar, const Year& year, std::size_t hour,
                                Flow<Real>& total) {
  if (year.suns[hour] == 0) return {0, 0};
  const Real pv_kw = pv_power(solar, year, hour);
  add(total, pv_kw);
  return {pv_kw, output_of(solar.converter, pv_kw)};
}

HWY_INLINE Real wind_capacity_factor(const WindCurve& curve, Real speed) {
  return interpolated(curve.data(), curve.size(), speed * (1 / kWindCurveStep));
}

HWY_INLINE void record_weather(Trace& trace, const Sky<Real>& sky, const Year& year,
                               std::size_t hour) {
  record(trace, {{"hour", static_cast<double>(hour)},
                 {"irradiance_w_per_m2", 1000 * year.suns[hour] * sky.irradiance_scale},
                 {"temperature_c", air_celsius(sky, year, hour)}});
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
