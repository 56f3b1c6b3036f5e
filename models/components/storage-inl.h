// An hour of the battery and of the hydrogen stacks.

#if defined(BALLAST_STORAGE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_STORAGE_INL_H
#undef BALLAST_STORAGE_INL_H
#else
#define BALLAST_STORAGE_INL_H
#endif

#include <memory>
#include <vector>

#include "ballast/models/components/power-inl.h"
#include "ballast/models/components/rainflow.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// A power on the bus, and the same power on the far side of a component's converter.
struct Transfer {
  Real bus_kw;
  Real device_kw;
};

/// How many cycles of the rated depth wear one bank as much as these, by Miner's rule.
inline double wear_of(const std::vector<Cycle>& cycles, double exponent) {
  double total = 0;
  for (std::size_t first = 0; first < cycles.size(); first += kLanes) {
    const std::size_t used = std::min(kLanes, cycles.size() - first);
    LaneValues ranges{};
    for (std::size_t i = 0; i < used; ++i) ranges[i] = cycles[first + i].range;
    const Real depth = max(real_of(ranges) * (1 / Battery<Real>::kRatedDepth), 1e-30);
    const LaneValues wear = lanes_of(exp(exponent * log(depth)));
    for (std::size_t i = 0; i < used; ++i) total += cycles[first + i].count * wear[i];
  }
  return total;
}

/// A battery's charge, and the turning points of its history for rainflow counting.
class BatteryState {
 public:
  /// A bank that `follows_air` needs `set_air` in each hour.
  HWY_INLINE BatteryState(const Battery<Real>& battery, LaneValues* history,
                          bool follows_air = false)
      : battery_(battery),
        stored_kwh_(battery.floor_kwh),
        logged_kwh_(battery.floor_kwh),
        trend_(0),
        history_(history),
        follows_air_(follows_air) {}

  HWY_INLINE Real stored_kwh() const { return stored_kwh_; }

  HWY_INLINE void set_air(Real celsius) { warming_ = celsius - kRatedCellCelsius; }

  /// Charges with as much of `offered_kw` as possible.
  HWY_INLINE Transfer charge(Real offered_kw) {
    const Real by_current =
        min(limit_kw(battery_.charge_limit_kw, battery_.charge_limit_per_kelvin),
            battery_.gassing_limit_kw);
    const Real room = (battery_.capacity_kwh - stored_kwh_) * battery_.inverse_efficiency;
    const Real most = min(by_current, room);
    const Real needed = input_for(battery_.converter, most);
    const Real device_kw =
        select(offered_kw < needed, min(output_of(battery_.converter, offered_kw), most), most);
    stored_kwh_ = min(stored_kwh_ + device_kw * battery_.efficiency, battery_.capacity_kwh);
    return {only(device_kw > 0, min(offered_kw, needed)), device_kw};
  }

  /// Gives what it can of `wanted_kw`.
  HWY_INLINE Transfer discharge(Real wanted_kw) {
    const Real usable = (stored_kwh_ - battery_.floor_kwh) * battery_.efficiency;
    const Real most =
        min(limit_kw(battery_.discharge_limit_kw, battery_.discharge_limit_per_kelvin), usable);
    const Real needed = input_for(battery_.converter, wanted_kw);
    const Real device_kw = min(needed, most);
    const Real left =
        max(stored_kwh_ - device_kw * battery_.inverse_efficiency, battery_.floor_kwh);
    stored_kwh_ = select(device_kw < usable, left, battery_.floor_kwh);
    return {select(most < needed, min(output_of(battery_.converter, most), wanted_kw), wanted_kw),
            device_kw};
  }

  HWY_INLINE Mask has_charge() const { return stored_kwh_ > battery_.floor_kwh; }

  /// Records the charge after the last hour, and applies self-discharge.
  HWY_INLINE void start_hour() {
    // If one lane turns, all are recorded. Rainflow counting ignores points between two turns.
    const Real change = stored_kwh_ - logged_kwh_;
    history_[logged_] = lanes_of(logged_kwh_ * battery_.inverse_capacity);
    logged_ += any(change * trend_ < 0) || logged_ == 0 ? 1 : 0;
    trend_ = select(change == 0, trend_, change);
    logged_kwh_ = stored_kwh_;
    stored_kwh_ = max(stored_kwh_ - stored_kwh_ * battery_.hourly_leak, battery_.floor_kwh);
  }

  /// Ends the history, and returns its equivalent full cycles.
  HWY_INLINE Real finish() {
    history_[logged_++] = lanes_of(logged_kwh_ * battery_.inverse_capacity);
    history_[logged_++] = lanes_of(stored_kwh_ * battery_.inverse_capacity);
    return cycles_in({history_, logged_}, battery_.wear_exponent);
  }

  static std::unique_ptr<LaneValues[]> new_history(const Year& year) {
    return std::make_unique_for_overwrite<LaneValues[]>(year.hours() + 2);
  }

 private:
  HWY_INLINE Real soc() const {
    return max(stored_kwh_ * battery_.inverse_capacity, Battery<Real>::kLeastFittedSoc);
  }

  HWY_INLINE Real limit_kw(const Polynomial<Real>& rated,
                           const Polynomial<Real>& per_kelvin) const {
    const Real kw = value_at(rated, soc());
    return follows_air_ ? max(kw + warming_ * value_at(per_kelvin, soc()), 0) : kw;
  }

  HWY_NOINLINE static Real cycles_in(std::span<const LaneValues> history, Real wear_exponent) {
    LaneValues cycles = lanes_of(wear_exponent);
    std::vector<double> soc(history.size());
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (std::size_t i = 0; i < soc.size(); ++i) soc[i] = history[i][lane];
      cycles[lane] = wear_of(count_cycles(soc), cycles[lane]);
    }
    return real_of(cycles);
  }

  const Battery<Real>& battery_;
  Real stored_kwh_;
  Real logged_kwh_;
  Real trend_;
  LaneValues* history_;
  std::size_t logged_ = 0;
  bool follows_air_;
  Real warming_ = 0;
};

struct StackHour {
  Real bus_kw;
  Real stack_kw;
  Real hydrogen_kw;
};

HWY_INLINE void add(StackTotals<Real>& totals, const StackHour& hour) {
  totals.hydrogen += hour.hydrogen_kw;
  totals.hours += only(hour.hydrogen_kw > 0, 1);
  totals.peak_kw = max(totals.peak_kw, hour.stack_kw);
}

HWY_INLINE Real cell_volts(const Stack<Real>& stack, Real kw, Real running_hours) {
  // A fuel cell that ran for decades of weather would reach 0 V; it would be replaced long before.
  constexpr double kLeastVolts = 0.2;
  const Real root = sqrt(max(kw * stack.inverse_rating, kLeastStackLoad));
  return max(value_at(stack.volts, root) + stack.volts_per_hour * running_hours, kLeastVolts);
}

/// Makes hydrogen from what it can of `offered_kw`. If `room_kwh` fills, it runs a part of the
/// hour.
HWY_INLINE StackHour electrolyse(const Stack<Real>& stack, Real offered_kw, Real room_kwh,
                                 Real running_hours) {
  const Real supplied = output_of(stack.converter, offered_kw);
  const Real kw = min(supplied, stack.rated_kw);
  const Real yield = stack.hydrogen_volts / cell_volts(stack, kw, running_hours);
  Real hydrogen_kw = kw * yield;
  Real stack_kw = kw;
  if (const Mask fills = room_kwh < hydrogen_kw; any(fills)) {
    stack_kw = select(fills, room_kwh / yield, kw);
    hydrogen_kw = min(hydrogen_kw, room_kwh);
  }
  const Mask on = stack_kw > stack.least_kw;
  const Real bus_kw = select(stack_kw < supplied,
                             min(input_for(stack.converter, stack_kw), offered_kw), offered_kw);
  return {only(on, bus_kw), only(on, stack_kw), only(on, hydrogen_kw)};
}

/// Gives what it can of `wanted_kw`. If `fuel_kwh` runs out, it runs a part of the hour.
HWY_INLINE StackHour generate(const Stack<Real>& stack, Real wanted_kw, Real fuel_kwh,
                              Real running_hours) {
  const Real needed = input_for(stack.converter, wanted_kw);
  const Real kw = min(needed, stack.rated_kw);
  const Real consumption = stack.hydrogen_volts / cell_volts(stack, kw, running_hours);
  Real hydrogen_kw = kw * consumption;
  Real stack_kw = kw;
  if (const Mask empties = fuel_kwh < hydrogen_kw; any(empties)) {
    stack_kw = select(empties, fuel_kwh / consumption, kw);
    hydrogen_kw = min(hydrogen_kw, fuel_kwh);
  }
  const Mask on = stack_kw > stack.least_kw;
  const Real bus_kw =
      select(stack_kw < needed, min(output_of(stack.converter, stack_kw), wanted_kw), wanted_kw);
  return {only(on, bus_kw), only(on, stack_kw), only(on, hydrogen_kw)};
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
