// Shim (2023), chapter 3.

#include <fmt/format.h>

#include <cmath>

#include "ballast/models/components/generation/cubic_turbine.h"
#include "ballast/models/planning/dispatch.h"
#include "ballast/models/planning/microgrid.h"
#include "ballast/models/planning/sizing.h"
#include "ballast/models/solved_system.h"
#include "ballast/models/systems/systems.h"
#include "ballast/text/numbers/number.h"

namespace ballast::models::planning {
namespace {

struct MicrogridSizing {
  using Site = MicrogridSite;

  struct Result {
    Sizing sizing;
    double pv_yield = 0;
    double wind_yield = 0;
    double electricity_kwh = 0;
    double hydrogen_kg = 0;
    std::shared_ptr<const Year> year = std::make_shared<Year>();
  };

  SeriesInputs series;
  CubicTurbine turbine;
  Conversion conversion;
  ProjectTerms terms;
  ByUnit<UnitPrice> prices{};
  ByUnit<double> min_sizes{};
  ByUnit<double> max_sizes{};
  double time_limit_s = 0;

  static MicrogridSizing read(InputRow& in) {
    MicrogridSizing model{read_series(in), read_cubic_turbine(in, {2.8, 20, 25, 50}),
                          read_conversion(in), read_terms(in)};
    for (const Unit unit : kUnits) {
      model.prices[unit] = read_unit_price(in, unit);
      model.min_sizes[unit] = in.number({"min_", kSizeNames[unit]}, 0, kSizeUnits[unit], {0, 1e12},
                                        "least size allowed");
      model.max_sizes[unit] = in.number({"max_", kSizeNames[unit]}, 1e12, kSizeUnits[unit],
                                        {0, 1e12}, "largest size allowed");
    }
    model.time_limit_s =
        in.number("time_limit", 60, "s", kNonNegative, "after it, the best sizes so far are given");
    return model;
  }

  SizingProblem problem(Series hourly) const {
    SizingProblem made{.pv_per_kw = std::move(hourly.pv_per_kw),
                       .wind_per_kw = turbine.outputs(*hourly.year),
                       .electricity_kw = std::move(hourly.electricity_kw),
                       .hydrogen_kg = std::move(hourly.hydrogen_kg),
                       .conversion = conversion,
                       .min_sizes = min_sizes,
                       .max_sizes = max_sizes};
    for (const Unit unit : kUnits) {
      made.annual_costs[unit] = annual_cost(prices[unit].price, prices[unit].life_years, terms);
    }
    return made;
  }

  /// What is wrong with the inputs taken together, if anything.
  std::string contradiction() const {
    for (const Unit unit : kUnits) {
      if (min_sizes[unit] > max_sizes[unit]) {
        return fmt::format("min_{0} ({1}) is above max_{0} ({2})", kSizeNames[unit],
                           min_sizes[unit], max_sizes[unit]);
      }
      if (annual_cost(prices[unit].price, prices[unit].life_years, terms) < 0) {
        return fmt::format(
            "the salvage of {} is worth more than it costs, so no size is the cheapest; raise "
            "discount_rate above inflation",
            kUnitNames[unit]);
      }
    }
    return {};
  }

  Sizing sizing_for(const SizingProblem& posed) const {
    return contradiction().empty() ? least_cost_sizes(posed, time_limit_s) : Sizing{};
  }

  Result solve(const Site& site) const {
    const Series hourly = site.series(series);
    const SizingProblem posed = problem(hourly);
    return {sizing_for(posed),
            mean_of(posed.pv_per_kw) * kHoursPerYear,
            mean_of(posed.wind_per_kw) * kHoursPerYear,
            mean_of(posed.electricity_kw) * kHoursPerYear,
            mean_of(posed.hydrogen_kg) * kHoursPerYear,
            hourly.year};
  }

  void report(const Result& result, OutputRow& out) const {
    const Sizing& sizing = result.sizing;
    const double or_failed = sizing.has_sizes() ? 1 : NAN;
    out.put("annual_cost", or_failed * sizing.annual_cost, "USD/year", "all costs, annualised");
    out.put("net_present_cost", or_failed * sizing.annual_cost * annuity_worth(terms.finance),
            "USD", "of the whole project");
    double investment = 0;
    for (const Unit unit : kUnits) {
      out.put(kSizeNames[unit], or_failed * sizing.design[unit], kSizeUnits[unit],
              "least-cost size");
      investment += sizing.design[unit] * prices[unit].price.capex;
    }
    out.put("investment", or_failed * investment, "USD", "paid at the start");
    out.put("optimal", sizing.status == Sizing::Status::optimal ? 1 : 0, "",
            "1 if proven least-cost, 0 if the time limit came first");
    out.put("gap", sizing.gap, "", "the most that other sizes could save, as a share of the cost");
    out.put("pv_yield", result.pv_yield, "kWh/kW/year", "that a kW of PV can make");
    out.put("wind_yield", result.wind_yield, "kWh/kW/year", "that a kW of turbine can make");
    out.put("electricity_demand", result.electricity_kwh, "kWh/year", "that is met");
    out.put("hydrogen_demand", result.hydrogen_kg, "kg/year", "that is met");
    result.year->report(series.climate.sky, out);
  }

  Trace trace(const Site& site) const {
    const SizingProblem posed = problem(site.series(series));
    const Sizing sizing = sizing_for(posed);
    Trace flows;
    if (!sizing.has_sizes()) return flows;
    for (std::size_t t = 0; const DispatchHour& hour : dispatch(posed, sizing.design)) {
      append(flows, "pv_kw", sizing.design[kPv] * posed.pv_per_kw[t]);
      append(flows, "wind_kw", sizing.design[kWind] * posed.wind_per_kw[t]);
      append(flows, "load_kw", posed.electricity_kw[t]);
      append(flows, "hydrogen_demand_kg", posed.hydrogen_kg[t]);
      append(flows, "electrolyser_kw", hour.electrolyser_kw);
      append(flows, "fuel_cell_kw", hour.fuel_cell_kw);
      append(flows, "to_battery_kw", hour.battery_kw);
      append(flows, "to_tank_kg", hour.tank_kg_per_h);
      append(flows, "curtailed_kw", hour.curtailed_kw);
      append(flows, "battery_kwh", hour.battery_kwh);
      append(flows, "tank_kg", hour.tank_kg);
      ++t;
    }
    return flows;
  }

  std::string program(const Site& site) const {
    return lp_format(sizing_program(problem(site.series(series))));
  }

  std::string remark(const Site& site, const OutputByName& output) const {
    if (std::isnan(output("annual_cost"))) {
      std::string why = contradiction();
      if (why.empty()) why = unmet_demand(problem(site.series(series)));
      return why.empty() ? "the solver did not converge; `ballast model --program` exports the "
                           "program for another"
                         : why;
    }
    if (output("optimal") == 0) {
      return fmt::format(
          "time_limit ran out: these sizes meet both demands, but others may cost up to {}% less",
          text::format_rounded(100 * output("gap"), 3));
    }
    if (output("wind_yield") > 0 || max_sizes[kWind] == 0) return {};
    const std::optional<std::string> file = site.series(series).year->file_without_wind;
    if (!file) return {};
    return *file +
           " has no wind speeds, so no turbines are sized; add a wind file, or set "
           "max_wind_kw to 0";
  }
};

}  // namespace
}  // namespace ballast::models::planning

ballast::models::SystemSpec ballast::models::microgrid_sizing() {
  return SolvedSystem<planning::MicrogridSizing>::spec(
      "microgrid-sizing",
      "Least-cost sizes for electricity and hydrogen demands, by linear programming");
}
