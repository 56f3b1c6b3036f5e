// A battery that buys in cheap hours what it will deliver in expensive ones.

#if defined(BALLAST_GRID_CHARGING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_GRID_CHARGING_INL_H
#undef BALLAST_GRID_CHARGING_INL_H
#else
#define BALLAST_GRID_CHARGING_INL_H
#endif

#include <vector>

#include "ballast/models/components/storage-inl.h"
#include "ballast/models/weather/clock/calendar.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// What the battery is offered and asked for in an hour, on the DC bus.
struct BatteryOrder {
  Real offered_kw;
  Real wanted_kw;
};

/// Knows the prices, the sun and the load of the next day, and nothing after it.
class ChargePlan {
 public:
  /// `spare_kw(hour)` forecasts the bus's surplus, or the negative of what the battery may serve.
  template <typename Forecast>
  ChargePlan(const Household<Real>& house, const Year& year, Forecast spare_kw)
      : house_(house), prices_(year.import_prices) {
    if (!any(house.grid_charging.is_allowed > 0)) return;
    const Battery<Real>& battery = house.battery;
    most_in_kwh_ = battery.gassing_limit_kw * battery.efficiency;
    const Real most_out_kw = value_at(battery.discharge_limit_kw, 0.5);
    for (std::size_t hour = 0; hour < year.hours(); ++hour) {
      const Real spare = spare_kw(hour);
      const Real in = min(output_of(battery.converter, spare) * battery.efficiency, most_in_kwh_);
      const Real out = min(input_for(battery.converter, -spare), most_out_kw);
      changes_kwh_.push_back(lanes_of(in - out * battery.inverse_efficiency));
    }
  }

  HWY_INLINE bool is_used() const { return !changes_kwh_.empty(); }

  /// Buys while the stored kWh will be worth more than it costs, and holds back what will be worth
  /// more later than now.
  HWY_NOINLINE BatteryOrder adjusted(BatteryOrder order, std::size_t hour, Real stored_kwh) const {
    const Battery<Real>& battery = house_.battery;
    const Mask is_allowed = house_.grid_charging.is_allowed > 0;
    const Real usable_kwh = stored_kwh - battery.floor_kwh;
    const Real bought_kwh = only(is_allowed, stock_worth(cost_at(hour), hour));
    const Real held_kwh = max(only(is_allowed, stock_worth(value_at_hour(hour), hour)), bought_kwh);
    const Real lacking_kw = (bought_kwh - usable_kwh) * battery.inverse_efficiency;
    const Real free_kw = output_of(battery.converter, (usable_kwh - held_kwh) * battery.efficiency);
    return {max(order.offered_kw, input_for(battery.converter, lacking_kw)),
            select(held_kwh > 0, min(order.wanted_kw, free_kw), order.wanted_kw)};
  }

 private:
  HWY_INLINE Real price_at(std::size_t hour) const {
    return prices_[hour] * house_.grid_charging.price_scale + house_.grid_charging.surcharge;
  }
  /// Of putting a kWh into the store.
  HWY_INLINE Real cost_at(std::size_t hour) const {
    return price_at(hour) * inverse_efficiency_in_ + house_.grid_charging.wear;
  }
  /// Of taking a kWh from it.
  HWY_INLINE Real value_at_hour(std::size_t hour) const {
    return price_at(hour) * house_.grid_charging.efficiency_out;
  }

  /// The stock at the end of `hour` whose last kWh is still worth more than `value`: the needs of
  /// more expensive hours, less what the sun and hours that are as cheap can put in before them.
  HWY_INLINE Real stock_worth(Real value, std::size_t hour) const {
    const Real room_kwh = house_.battery.capacity_kwh - house_.battery.floor_kwh;
    Real stock_kwh = 0;
    for (std::size_t ahead = kHoursPerDay; ahead > 0; --ahead) {
      const std::size_t t = hour + ahead - (hour + ahead < prices_.size() ? 0 : prices_.size());
      const Real change = real_of(changes_kwh_[t]);
      const Real gained = select(cost_at(t) > value, max(change, 0), most_in_kwh_);
      const Real needed = only(value_at_hour(t) > value, max(-change, 0));
      stock_kwh = clamp(stock_kwh + needed - gained, 0, room_kwh);
    }
    return stock_kwh;
  }

  const Household<Real>& house_;
  const std::vector<double>& prices_;
  Real inverse_efficiency_in_ = 1 / house_.grid_charging.efficiency_in;
  Real most_in_kwh_ = 0;
  std::vector<LaneValues> changes_kwh_;  ///< of the store, if it took or gave all that it could
};

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
