// The hourly loop of pv-electrolyser.

#if defined(BALLAST_PV_ELECTROLYSER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_PV_ELECTROLYSER_INL_H
#undef BALLAST_PV_ELECTROLYSER_INL_H
#else
#define BALLAST_PV_ELECTROLYSER_INL_H
#endif

#include <limits>

#include "ballast/models/components/constants.h"
#include "ballast/models/components/storage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

struct CoupledHour {
  Real available_kw;
  Real stack_kw;
  Real hydrogen_kw;
};

/// The array's curve in one hour: V = knee + thermal ln(1 - share) - drop share, where `share` is
/// the current over that of the light.
struct ArrayCurve {
  Real light_amps;
  Real knee;
  Real thermal;
  Real drop;
};

/// By a fixed-point iteration on the power's slope. The power is flat there, so three steps are
/// enough.
HWY_INLINE Real maximum_watts(const ArrayCurve& array) {
  Real share = 0.93;
  Real volts = array.knee - 2.66 * array.thermal - array.drop * share;
  for (int step = 0; step < 3; ++step) {
    const Real rest = array.thermal / (max(volts - array.drop * share, 0) + 1.1 * array.thermal);
    share = 1 - rest;
    volts = array.knee + array.thermal * log(rest) - array.drop * share;
  }
  return max(volts, 0) * share * array.light_amps;
}

/// Where the array's curve meets the stack's. In z = ln(share / (1 - share)) their difference is
/// straight towards both ends, so Newton's method converges from the middle.
HWY_INLINE Real meeting_share(const ArrayCurve& array, Real stack_volts_at_light, Real tafel,
                              Real stack_drop) {
  constexpr int kSteps = 5;
  constexpr double kFarthest = 40;
  const Real gap = array.knee - stack_volts_at_light;
  const Real drop = array.drop + stack_drop;
  Real z = 0, share = 0.5, log_rest = -std::numbers::ln2;
  for (int step = 0; step < kSteps; ++step) {
    const Real difference = gap + array.thermal * log_rest - tafel * (z + log_rest) - drop * share;
    const Real slope = array.thermal * share + (tafel + drop * share) * (1 - share);
    z = clamp(z + difference / slope, -kFarthest, kFarthest);
    const Real odds = exp(z);
    share = odds / (1 + odds);
    if (step + 1 < kSteps) log_rest = -log(1 + odds);
  }
  return share;
}

/// The stack is switched off in an hour that would drive it past its limiting current.
HWY_INLINE CoupledHour couple_directly(const SolarHydrogen<Real>& plant, const Year& year,
                                       std::size_t hour, Real running_hours) {
  const DirectCoupling<Real>& pair = plant.direct;
  const Sky<Real>& sky = plant.solar.sky;
  const Real suns = year.suns[hour] * sky.irradiance_scale;
  const Real log_suns = year.log_suns[hour] + sky.log_irradiance_scale;
  const Real warming = air_celsius(sky, year, hour) + pair.heating * suns - 25;
  const Real one_sun_amps = pair.short_circuit_amps + pair.amps_per_kelvin * warming;
  const Real thermal = pair.thermal_volts_per_kelvin * (kStandardKelvin + warming);
  const Real light_amps = suns * one_sun_amps;
  const ArrayCurve array{
      .light_amps = light_amps,
      .knee = pair.open_circuit_volts + pair.volts_per_kelvin * warming + thermal * log_suns,
      .thermal = thermal,
      .drop = pair.array_ohms * light_amps};

  const Real volts_at_one_amp = pair.volts_at_one_amp + pair.volts_per_hour * running_hours;
  const Real share =
      meeting_share(array, volts_at_one_amp + pair.tafel_volts * (log(one_sun_amps) + log_suns),
                    pair.tafel_volts, pair.stack_ohms * light_amps);
  const Real amps = share * light_amps;
  const Real volts = volts_at_one_amp + pair.tafel_volts * log(max(amps, pair.least_amps)) +
                     pair.stack_ohms * amps;
  const Mask on = amps > pair.least_amps && amps < pair.most_amps;
  const Real stack_kw = only(on, amps * volts * 1e-3);
  return {max(maximum_watts(array) * 1e-3, stack_kw), stack_kw,
          only(on, amps * pair.hydrogen_kw_per_amp)};
}

HWY_INLINE CoupledHour couple_by_converter(const SolarHydrogen<Real>& plant, const Year& year,
                                           std::size_t hour, Real running_hours) {
  const Real pv_kw = pv_power(plant.solar, year, hour);
  const StackHour made = electrolyse(plant.electrolyser, min(pv_kw, plant.converter_kw),
                                     std::numeric_limits<double>::max(), running_hours);
  return {pv_kw, made.stack_kw, made.hydrogen_kw};
}

inline SolarHydrogenTotals<Real> run_solar_hydrogen(const Year& year,
                                                    const SolarHydrogen<Real>& plant,
                                                    Trace* trace) {
  SolarHydrogenTotals<Real> totals{};
  const Mask direct = plant.is_direct == 1;
  for (std::size_t hour = 0; hour < year.hours(); ++hour) {
    CoupledHour flows{0, 0, 0};
    if (year.suns[hour] > 0) {
      if (any(plant.is_direct == 0)) flows = couple_by_converter(plant, year, hour, totals.hours);
      if (any(direct)) {
        const CoupledHour wired = couple_directly(plant, year, hour, totals.hours);
        flows = {select(direct, wired.available_kw, flows.available_kw),
                 select(direct, wired.stack_kw, flows.stack_kw),
                 select(direct, wired.hydrogen_kw, flows.hydrogen_kw)};
      }
      totals.available += flows.available_kw;
      totals.used += flows.stack_kw;
      totals.hydrogen += flows.hydrogen_kw;
      totals.hours += only(flows.hydrogen_kw > 0, 1);
    }
    if (trace != nullptr) [[unlikely]] {
      record_weather(*trace, plant.solar.sky, year, hour);
      record(*trace, {{"pv_kw", flows.available_kw},
                      {"electrolyser_kw", flows.stack_kw},
                      {"unused_kw", flows.available_kw - flows.stack_kw},
                      {"hydrogen_made_kw", flows.hydrogen_kw}});
    }
  }
  return totals;
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
