#include "ballast/models/offgrid/plant.h"

#include <algorithm>
#include <optional>

#include "ballast/models/system.h"
#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models::offgrid {
namespace {

struct HourFlows {
  double generator_kw = 0;
  double unserved_kw = 0;
  double to_battery_kw = 0;
  double surplus_kw = 0;
};

/// The plant with its state.
class RunningPlant {
 public:
  RunningPlant(const Plant& plant, double soc)
      : plant_(plant), kw_per_power_(plant.cells * plant.cell.capacity_ah / 1000) {
    if (kw_per_power_ > 0) replace_bank(soc);
  }

  /// A bank brings no energy of its own: it starts at `soc`, or as low as it may be.
  void replace_bank(double soc) {
    cell.emplace(plant_.cell, plant_.control, std::max(soc, plant_.cell.min_soc));
  }

  HourFlows run_hour(const Conditions& conditions, std::size_t hour) {
    return run_hour(plant_.controller_efficiency * plant_.pv_kw * conditions.pv_per_kw[hour] +
                        plant_.wind_kw * conditions.wind_per_kw[hour],
                    conditions.load_kw[hour], conditions.warmth[hour]);
  }

  HourFlows run_hour(double renewable_kw, double load_kw, const Warmth& warmth) {
    const Inverter& inverter = plant_.inverter;
    const Generator& generator = plant_.generator;
    HourFlows flows;
    double inverted_kw = std::min(load_kw, inverter.rated_kw);
    const bool needs_bank = inverter.input_for(inverted_kw) > renewable_kw || inverted_kw < load_kw;
    const double most_dc_kw =
        renewable_kw + (cell && needs_bank ? kw_per_power_ * cell->available() : 0);
    if (inverter.input_for(inverted_kw) > most_dc_kw) inverted_kw = inverter.output_of(most_dc_kw);

    const bool charging = running_ && cell && cell->soc() < generator.stop_soc;
    running_ = generator.max_kw > 0 && (inverted_kw < load_kw || charging);
    double spare_ac_kw = 0;
    if (running_) {
      // The generator supplies the load first, so that the sun and the wind charge the bank.
      const double served_kw = std::min(load_kw, generator.max_kw);
      const double for_bank_kw =
          generator.stop_soc > 0 && cell ? inverter.input_for(inverter.rated_kw) : 0;
      flows.generator_kw =
          std::min(std::max(served_kw + for_bank_kw, generator.min_kw), generator.max_kw);
      spare_ac_kw = flows.generator_kw - served_kw;
      load_kw -= served_kw;
      inverted_kw = std::min(inverted_kw, load_kw);
    }
    flows.unserved_kw = load_kw - inverted_kw;

    const double spare_dc_kw = renewable_kw - inverter.input_for(inverted_kw);
    const double offered_kw = spare_dc_kw + inverter.output_of(spare_ac_kw);
    if (cell && offered_kw < 0) {
      cell->discharge(-offered_kw / kw_per_power_, warmth);
      flows.to_battery_kw = offered_kw;
    } else if (cell) {
      flows.to_battery_kw = kw_per_power_ * cell->charge(offered_kw / kw_per_power_, warmth);
    }
    flows.surplus_kw = std::max(0.0, spare_dc_kw - flows.to_battery_kw);
    if (spare_ac_kw > 0) {
      // The generator throttles back to what the bank accepted, but not below its minimum.
      const double unused_kw = spare_ac_kw - inverter.input_for(flows.to_battery_kw - spare_dc_kw);
      const double spared_kw =
          std::clamp(flows.generator_kw - generator.min_kw, 0.0, std::max(0.0, unused_kw));
      flows.generator_kw -= spared_kw;
      flows.surplus_kw += unused_kw - spared_kw;
    }
    return flows;
  }

  bool generator_runs() const { return running_; }

  /// It stands for all the bank's cells.
  std::optional<LeadAcidCell> cell;

 private:
  const Plant& plant_;
  double kw_per_power_;
  bool running_ = false;
};

/// The charge with which the series ends, and so begins again. Once a bank has been full, its past
/// no longer counts, so the last days are usually enough to find it.
double soc_at_turn_of_year(const Plant& plant, const Conditions& conditions) {
  constexpr std::size_t kLastHours = 7 * kHoursPerDay;
  const std::size_t hours = conditions.load_kw.size();
  double soc = 0;
  for (const std::size_t first : {hours - std::min(hours, kLastHours), std::size_t{0}}) {
    RunningPlant running(plant, 0);
    if (!running.cell) break;
    bool was_full = false;
    for (std::size_t hour = first; hour < hours; ++hour) {
      running.run_hour(conditions, hour);
      was_full = was_full || running.cell->soc() >= plant.control.full_soc;
    }
    soc = running.cell->soc();
    if (was_full) break;
  }
  return soc;
}

void record_hour(Trace& trace, const Plant& plant, const Conditions& conditions, std::size_t hour,
                 const HourFlows& flows, const std::optional<LeadAcidCell>& cell) {
  append(trace, "pv_kw", plant.controller_efficiency * plant.pv_kw * conditions.pv_per_kw[hour]);
  append(trace, "wind_kw", plant.wind_kw * conditions.wind_per_kw[hour]);
  append(trace, "load_kw", conditions.load_kw[hour]);
  append(trace, "generator_kw", flows.generator_kw);
  append(trace, "to_battery_kw", flows.to_battery_kw);
  append(trace, "unserved_kw", flows.unserved_kw);
  append(trace, "surplus_kw", flows.surplus_kw);
  if (!cell) return;
  append(trace, "soc", cell->soc());
  append(trace, "cell_volts", cell->volts());
  append(trace, "cell_amperes", cell->current() * plant.cell.capacity_ah);
  append(trace, "capacity", cell->capacity());
}

}  // namespace

double Inverter::input_for(double output_kw) const {
  return output_kw > 0 ? idle_share * rated_kw + gain * output_kw : 0;
}

double Inverter::output_of(double input_kw) const {
  return input_kw > 0 ? std::clamp((input_kw - idle_share * rated_kw) / gain, 0.0, rated_kw) : 0;
}

Operation operate(const Plant& plant, const Conditions& conditions, double most_years,
                  Trace* trace) {
  RunningPlant running(plant, soc_at_turn_of_year(plant, conditions));
  std::optional<LeadAcidCell>& cell = running.cell;
  const Generator& generator = plant.generator;
  Operation sums;
  double days = 0, bank_days = 0, worn_banks = 0, worn_days = 0;
  do {
    for (std::size_t hour = 0; hour < conditions.load_kw.size(); ++hour) {
      const HourFlows flows = running.run_hour(conditions, hour);
      sums.load_kwh += conditions.load_kw[hour];
      sums.unserved_kwh += flows.unserved_kw;
      sums.surplus_kwh += flows.surplus_kw;
      if (running.generator_runs()) {
        ++sums.generator_hours;
        sums.fuel_litres += generator.idle_litres_per_kwh * generator.max_kw +
                            generator.litres_per_kwh * flows.generator_kw;
      }
      if (trace != nullptr) record_hour(*trace, plant, conditions, hour, flows, cell);
      if (!cell) continue;
      sums.cycles -= std::min(0.0, cell->current());
      sums.mean_soc += cell->soc() / kHoursPerYear;

      if (hour % kHoursPerDay != kHoursPerDay - 1) continue;
      const double before = cell->capacity();
      cell->age();
      if (cell->capacity() < LeadAcidCell::kEndOfLife) {
        worn_days += bank_days + (before - LeadAcidCell::kEndOfLife) / (before - cell->capacity());
        ++worn_banks;
        bank_days = 0;
        running.replace_bank(cell->soc());
      } else {
        ++bank_days;
      }
    }
    days += static_cast<double>(conditions.load_kw.size()) / kHoursPerDay;
  } while (cell && worn_banks == 0 && days < most_years * kDaysPerYear);

  if (worn_banks > 0) {
    sums.battery_life_years = worn_days / worn_banks / kDaysPerYear;
  } else if (cell) {
    sums.corrosion_per_year = cell->corroded();
    sums.weighted_cycles_per_year = cell->weighted_cycles();
  }
  for (double* sum : {&sums.load_kwh, &sums.unserved_kwh, &sums.surplus_kwh, &sums.fuel_litres,
                      &sums.generator_hours, &sums.cycles, &sums.mean_soc, &sums.corrosion_per_year,
                      &sums.weighted_cycles_per_year}) {
    *sum /= days / kDaysPerYear;
  }
  return sums;
}

}  // namespace ballast::models::offgrid
