#include "ballast/models/offgrid/lead_acid.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models::offgrid {
namespace {

// Schiffer et al. (2007), for an OGi cell.
constexpr double kFullVolts = 2.1;
constexpr double kVoltsPerSoc = 0.076;
constexpr double kChargeOhmAh = 0.42;
constexpr double kDischargeOhmAh = 0.699;
constexpr double kChargeTransfer = 0.888;
constexpr double kDischargeTransfer = 0.0464;
constexpr double kChargeCapacity = 1.001;
constexpr double kDischargeCapacity = 1.75;
constexpr double kGassingRate = 0.02 / 100;
constexpr double kGassingVolts = 2.23;
constexpr double kGassingPerVolt = 11;
constexpr double kGassingPerKelvin = 0.06;
constexpr double kReferenceCelsius = 25;
constexpr double kCorrosionDoublingKelvin = 15;
constexpr double kCorrosionVolts = 1.75;
constexpr double kPositiveShareOfSoc = 10.0 / 13;
constexpr double kSlowCorrosionBelowVolts = 1.74;
constexpr double kSlowCorrosionPower = 0.6;
constexpr double kSulphationPerHour = 6.614e-5;
constexpr double kSulphationPerHourAndDepth = 3.307e-3;
constexpr double kLeastBadChargeSoc = 0.9;
constexpr double kReferenceRate = 0.1;
constexpr double kStratificationPerHour = 1.0 / 30;
constexpr double kMixingPerHour = 0.1;
constexpr double kMixingVolts = 2.5;
constexpr double kAcidDiffusionM2PerHour = 20e-9 * 3600;
constexpr double kCellHeightM = 0.2;
constexpr double kMostDegradation = 0.8;
constexpr double kDegradationSteepness = 5;
constexpr double kCyclesWithoutCorrosion = 1.6;

// Values that the papers do not give; docs/off-grid.md gives the reasons.
constexpr double kLastAddedOhmAh = 0.16;
constexpr double kLastGassingGrowth = 5;
constexpr double kCutOffVolts = 1.75;
constexpr double kSlowestRate = 1e-3;
/// The time in which a full cell runs flat by itself at 0.2% a day, which is the middle of the
/// range in Coppitters (2021), table 3.1.
constexpr double kShelfHours = kHoursPerDay / 0.002;

/// The speed of corrosion by the positive electrode's potential: Lander's curve, as Bindner et al.
/// (2005) plot it.
double lander_speed(double volts) {
  constexpr std::array kVolts = {0.5,   1.576, 1.598, 1.664, 1.686, 1.709,
                                 1.739, 1.950, 2.029, 2.099, 2.151, 2.184};
  constexpr std::array kSpeeds = {0.055,  0.347,  0.667, 0.368, 0.347, 0.049,
                                  0.0168, 0.0176, 0.178, 0.615, 2.0,   5.0};
  std::size_t above = 1;
  while (above + 1 < kVolts.size() && kVolts[above] < volts) ++above;
  const double part = (volts - kVolts[above - 1]) / (kVolts[above] - kVolts[above - 1]);
  return std::lerp(kSpeeds[above - 1], kSpeeds[above], std::clamp(part, 0.0, 1.0));
}

/// By the millivolt: the speed, or below kSlowCorrosionBelowVolts the power of it that adds up.
double corrosion_step(double volts) {
  constexpr double kFirstVolts = 1.2;
  constexpr std::size_t kMillivolts = 1000;
  static const auto table = [] {
    std::array<double, kMillivolts> steps{};
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const double middle = kFirstVolts + (i + 0.5) / 1000;
      const double power = middle < kSlowCorrosionBelowVolts ? 1 / kSlowCorrosionPower : 1;
      steps[i] = std::pow(lander_speed(middle), power);
    }
    return steps;
  }();
  return table[static_cast<int>(std::clamp((volts - kFirstVolts) * 1000, 0.0, kMillivolts - 1.0))];
}

double gassing_at(double volts) { return std::exp(kGassingPerVolt * (volts - kGassingVolts)); }

/// The size of the current at which a source of `volts` behind `resistance` takes `power`.
/// A negative resistance means that it delivers the power.
double current_for(double power, double volts, double resistance) {
  return 2 * power / (volts + std::sqrt(std::max(0.0, volts * volts + 4 * resistance * power)));
}

}  // namespace

Warmth::Warmth(double celsius)
    : gassing(std::exp(kGassingPerKelvin * (celsius - kReferenceCelsius))),
      corrosion(std::exp2((celsius - kReferenceCelsius) / kCorrosionDoublingKelvin)),
      slow_corrosion(std::pow(corrosion, 1 / kSlowCorrosionPower)),
      diffusion(std::exp2((celsius - 20) / 10)) {}

LeadAcidCell::LeadAcidCell(const CellSheet& sheet, const ChargeControl& control, double soc)
    : sheet_(sheet),
      control_(control),
      // (12), at the float voltage of data sheets.
      last_layer_(kHoursPerYear * sheet.float_life_years *
                  lander_speed(kCorrosionVolts + (kGassingVolts - kFullVolts) / 2)),
      // (19), over the gassing of (6).
      mixing_by_gas_(kMixingPerHour * std::sqrt(100 / sheet.capacity_ah) *
                     std::exp(kGassingPerVolt * (kGassingVolts - kMixingVolts))),
      float_gassing_(gassing_at(control.float_volts)),
      absorption_gassing_(gassing_at(control.absorption_volts)),
      soc_(soc),
      floating_(soc >= control.full_soc),
      lowest_soc_(soc) {
  age();
}

double LeadAcidCell::open_circuit_volts() const { return kFullVolts - kVoltsPerSoc * (1 - soc_); }

// (4).
double LeadAcidCell::discharge_resistance() const {
  const double depth = 1 - soc_;
  return (kDischargeOhmAh + added_resistance_) *
         (1 + kDischargeTransfer * depth / (kDischargeCapacity - (1 - capacity()) - depth));
}

double LeadAcidCell::charge(double offered, const Warmth& warmth) {
  // (3).
  const double rest = open_circuit_volts();
  const double resistance =
      (kChargeOhmAh + added_resistance_) * (1 + kChargeTransfer * soc_ / (kChargeCapacity - soc_));
  const double limit = floating_ ? control_.float_volts : control_.absorption_volts;
  const double at_limit = (limit - rest) / resistance;
  current_ = std::min(sheet_.max_rate, at_limit);
  if (current_ * (rest + resistance * current_) > offered) {
    current_ = offered > 0 ? current_for(offered, rest, resistance) : 0;
  }
  volts_ = rest + resistance * current_;

  // (5), (6) and (27). Most hours of charge are at one of the controller's two limits.
  const double by_volts = current_ <= 0         ? 0
                          : current_ < at_limit ? gassing_at(volts_)
                          : floating_           ? float_gassing_
                                                : absorption_gassing_;
  const double gassing = gassing_growth_ * warmth.gassing * by_volts;
  finish_hour(volts_ - rest, mixing_by_gas_ * gassing, warmth);
  const double stored = std::max(0.0, current_ - kGassingRate * gassing);
  soc_ = std::min(1.0, soc_ + stored);
  is_charging_ = is_charging_ || stored > 0;
  floating_ = soc_ >= control_.full_soc;

  if (floating_) {
    partial_hours_ = 0;
    lowest_soc_ = soc_;
    bad_charges_ = 0;
    bad_charge_factor_ = 1;
  }
  return volts_ * current_;
}

double LeadAcidCell::available() const {
  const double rest = open_circuit_volts();
  const double resistance = discharge_resistance();
  const double most =
      std::min({sheet_.max_rate, soc_ - sheet_.min_soc, (rest - kCutOffVolts) / resistance});
  return most > 0 ? most * (rest - resistance * most) : 0;
}

void LeadAcidCell::discharge(double power, const Warmth& warmth) {
  const double rest = open_circuit_volts();
  const double resistance = discharge_resistance();
  const double rate = current_for(power, rest, -resistance);
  current_ = -rate;
  volts_ = rest - resistance * rate;

  if (soc_ >= control_.full_soc) {
    slow_current_factor_ = std::sqrt(kReferenceRate / std::max(rate, kSlowestRate));
  } else if (is_charging_ && soc_ > kLeastBadChargeSoc) {
    // (15) and (16). The bound only keeps the factor finite: the cell is dead long before.
    bad_charges_ += 1 - std::pow((0.95 - soc_) / 0.05, 2);
    bad_charge_factor_ = std::exp(std::min(bad_charges_ / 3.6 / 3, 50.0));
  }
  is_charging_ = false;
  finish_hour(volts_ - rest, 0, warmth);
  soc_ -= rate;
  lowest_soc_ = std::min(lowest_soc_, soc_);
  floating_ = soc_ >= control_.full_soc;

  // (18), (13), (22) and (23).
  const double depth = 1 - lowest_soc_;
  stratification_ +=
      kStratificationPerHour * depth * std::exp(-3 * stratification_) * rate / kReferenceRate;
  const double by_soc = 1 + (kSulphationPerHour + kSulphationPerHourAndDepth * depth) *
                                slow_current_factor_ * bad_charge_factor_ * partial_hours_;
  weighted_cycles_ += rate * by_soc * (1 + stratification_ * slow_current_factor_);
}

void LeadAcidCell::finish_hour(double overvoltage, double mixing, const Warmth& warmth) {
  if (!floating_) ++partial_hours_;

  // (17), (20) and (21).
  constexpr double kDiffusion = 8 * kAcidDiffusionM2PerHour / (kCellHeightM * kCellHeightM);
  stratification_ = std::max(0.0, stratification_ * (1 - kDiffusion * warmth.diffusion) - mixing);

  // (7) to (9).
  const double potential =
      kCorrosionVolts - kPositiveShareOfSoc * kVoltsPerSoc * (1 - soc_) + overvoltage / 2;
  if (potential < kSlowCorrosionBelowVolts) {
    new_slow_layer_ += corrosion_step(potential) * warmth.slow_corrosion;
  } else {
    new_layer_ += corrosion_step(potential) * warmth.corrosion;
  }
  float_layer_ += warmth.corrosion;
}

void LeadAcidCell::age() {
  // (9): at a low potential it is the layer's power 1 / 0.6 that grows evenly with time.
  layer_ = new_layer_ + std::pow(std::pow(layer_, 1 / kSlowCorrosionPower) + new_slow_layer_,
                                 kSlowCorrosionPower);
  new_layer_ = new_slow_layer_ = 0;
  // That power lets a layer all but stop growing, yet no use is gentler than float.
  layer_ = std::max(layer_, last_layer_ * float_layer_ / (kHoursPerYear * sheet_.float_life_years));
  // (10), (11), (24) and (27).
  added_resistance_ = kLastAddedOhmAh * corroded();
  gassing_growth_ = 1 + (kLastGassingGrowth - 1) * corroded();
  corrosion_loss_ = (1 - kEndOfLife) * corroded();
  const double worn = weighted_cycles_ / (kCyclesWithoutCorrosion * sheet_.cycles);
  degradation_loss_ = kMostDegradation * std::exp(-kDegradationSteepness * std::max(0.0, 1 - worn));
  // (23) has no wear without current. But a cell that is never filled sulphates for good.
  if (partial_hours_ > kShelfHours) degradation_loss_ = kMostDegradation;
}

}  // namespace ballast::models::offgrid
