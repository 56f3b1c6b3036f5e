#include "ballast/models/planning/reach.h"

#include <algorithm>

namespace ballast::models::planning {
namespace {

/// `a` times `first`, plus `b` times `second`.
Margin combined(double a, const Margin& first, double b = 0, const Margin& second = {}) {
  Margin sum{{}, a * first.constant + b * second.constant, a * first.value + b * second.value};
  for (std::size_t i = 0; i < sum.slopes.size(); ++i) {
    sum.slopes[i] = a * first.slopes[i] + b * second.slopes[i];
  }
  return sum;
}

Margin margin_of(const Design& design, int position, double slope) {
  Margin margin{.value = slope * design[position]};
  margin.slopes[position] = slope;
  return margin;
}

}  // namespace

Reach::Reach(const SizingProblem& problem) : problem_(problem) {
  const Conversion& conversion = problem.conversion;
  std::vector<double> rates_kg_per_kwh;
  for (const double rate : {conversion.electrolyser_kg_per_kwh, conversion.fuel_cell_kg_per_kwh}) {
    for (const double in_battery : {conversion.battery.gain(1), -conversion.battery.gain(-1)}) {
      for (const double in_tank : {conversion.tank.gain(1), -conversion.tank.gain(-1)}) {
        rates_kg_per_kwh.push_back(rate * in_tank / in_battery);
      }
    }
  }
  std::ranges::sort(rates_kg_per_kwh, std::greater());
  // Sides are scaled so that every margin is in kWh, or the kWh that make the hydrogen.
  const double kg_per_kwh = conversion.electrolyser_kg_per_kwh;
  sides_.push_back({1, 0});
  for (const double rate : rates_kg_per_kwh) {
    sides_.push_back({rate / (rate + kg_per_kwh), 1 / (rate + kg_per_kwh)});
  }
  sides_.push_back({0, 1 / kg_per_kwh});
  for (const Side& side : sides_) prices_.push_back(corner_prices(side));
}

// By duality, the most that an hour can add to a side is the least value of its surplus and its
// converters, over all prices within the stores' losses of the side's own. That value bends only
// where a converter breaks even, so the least is at one of these corners.
std::vector<Reach::Prices> Reach::corner_prices(const Side& side) const {
  const Conversion& conversion = problem_.conversion;
  const std::array electricity = {side.battery * conversion.battery.efficiency,
                                  side.battery / conversion.battery.efficiency};
  const std::array hydrogen = {side.tank * conversion.tank.efficiency,
                               side.tank / conversion.tank.efficiency};
  std::vector<Prices> corners;
  const auto add = [&](double kwh, double kg) {
    if (kwh < electricity[0] || kwh > electricity[1] || kg < hydrogen[0] || kg > hydrogen[1])
      return;
    if (std::ranges::any_of(
            corners, [&](const Prices& p) { return p.electricity == kwh && p.hydrogen == kg; })) {
      return;
    }
    corners.push_back({kwh, kg, std::max(0.0, kg * conversion.electrolyser_kg_per_kwh - kwh),
                       std::max(0.0, kwh - kg * conversion.fuel_cell_kg_per_kwh)});
  };
  for (const double kwh : electricity) {
    for (const double kg : hydrogen) add(kwh, kg);
  }
  for (const double rate : {conversion.electrolyser_kg_per_kwh, conversion.fuel_cell_kg_per_kwh}) {
    for (const double kwh : electricity) add(kwh, kwh / rate);
    for (const double kg : hydrogen) add(kg * rate, kg);
  }
  return corners;
}

void Reach::add_hour(std::size_t hour, const Design& design, std::vector<Margin>& margins) const {
  const double pv = problem_.pv_per_kw[hour];
  const double wind = problem_.wind_per_kw[hour];
  const double electricity_kw = problem_.electricity_kw[hour];
  const double hydrogen_kg = problem_.hydrogen_kg[hour];
  const double surplus_kw = design[kPv] * pv + design[kWind] * wind - electricity_kw;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const Prices* cheapest = prices_[k].data();
    double least = kUnbounded;
    for (const Prices& prices : prices_[k]) {
      const double worth = prices.electricity * surplus_kw - prices.hydrogen * hydrogen_kg +
                           prices.electrolyser * design[kElectrolyser] +
                           prices.fuel_cell * design[kFuelCell];
      if (worth < least) {
        least = worth;
        cheapest = &prices;
      }
    }
    Margin& margin = margins[k];
    margin.value += least;
    margin.constant -= cheapest->electricity * electricity_kw + cheapest->hydrogen * hydrogen_kg;
    margin.slopes[kPv] += cheapest->electricity * pv;
    margin.slopes[kWind] += cheapest->electricity * wind;
    margin.slopes[kElectrolyser] += cheapest->electrolyser;
    margin.slopes[kFuelCell] += cheapest->fuel_cell;
  }
}

// Neither level is negative, so neither can exceed the point at which a side meets its axis.
void Reach::keep_above_empty(std::vector<Margin>& margins) const {
  for (std::size_t k = 1; k + 1 < sides_.size(); ++k) {
    const double to_battery = 1 / sides_[k].battery;
    const double to_tank = sides_.back().tank / sides_[k].tank;
    if (to_battery * margins[k].value < margins.front().value) {
      margins.front() = combined(to_battery, margins[k]);
    }
    if (to_tank * margins[k].value < margins.back().value) {
      margins.back() = combined(to_tank, margins[k]);
    }
  }
}

// Once the two outer sides have moved in, moves each other side in until it touches the polygon.
// A side is a sum of an outer side and its neighbour towards the far one.
void Reach::tighten(std::vector<Margin>& margins) const {
  const auto lower = [&](std::size_t k, double a, std::size_t i, double b, std::size_t j) {
    if (a * margins[i].value + b * margins[j].value < margins[k].value) {
      margins[k] = combined(a, margins[i], b, margins[j]);
    }
  };
  const std::size_t last = sides_.size() - 1;
  for (std::size_t k = last - 1; k > 0; --k) {
    const double share = sides_[k].tank / sides_[k + 1].tank;
    lower(k, share, k + 1, sides_[k].battery - share * sides_[k + 1].battery, 0);
  }
  for (std::size_t k = 1; k < last; ++k) {
    const double share = sides_[k].battery / sides_[k - 1].battery;
    lower(k, share, k - 1, (sides_[k].tank - share * sides_[k - 1].tank) / sides_[last].tank, last);
  }
}

std::vector<Margin> Reach::shortages(const Design& design, std::vector<double>* history) const {
  const Conversion& conversion = problem_.conversion;
  const Margin full_battery = margin_of(design, kBattery, conversion.battery.usable());
  const Margin full_tank = margin_of(design, kTank, sides_.back().tank * conversion.tank.usable());
  const double tolerance_kwh = 1e-8 + 1e-12 * (full_battery.value + full_tank.value);

  std::vector<Margin> first;
  for (const Side& side : sides_) {
    first.push_back(combined(1, margin_of(design, kFirstBatteryLevel, side.battery), 1,
                             margin_of(design, kFirstTankLevel, side.tank)));
  }
  std::vector<Margin> margins = first;
  std::vector<Margin> found;
  bool in_shortage = false;
  for (std::size_t hour = 0; hour < problem_.hours(); ++hour) {
    if (history != nullptr) {
      for (const Margin& margin : margins) history->push_back(margin.value);
    }
    add_hour(hour, design, margins);
    // Consecutive hours of shortage give one constraint, from the worst of them.
    const Margin& worst = *std::ranges::min_element(margins, {}, &Margin::value);
    if (worst.value < -tolerance_kwh) {
      if (!in_shortage) found.push_back(worst);
      if (worst.value < found.back().value) found.back() = worst;
    }
    in_shortage = worst.value < -tolerance_kwh;
    if (!in_shortage) keep_above_empty(margins);
    if (full_battery.value < margins.front().value) margins.front() = full_battery;
    if (full_tank.value < margins.back().value) margins.back() = full_tank;
    tighten(margins);
  }
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const Margin refill = combined(1, margins[k], -1, first[k]);
    if (refill.value < -tolerance_kwh) found.push_back(refill);
  }
  std::ranges::stable_sort(found, {}, &Margin::value);
  return found;
}

}  // namespace ballast::models::planning
