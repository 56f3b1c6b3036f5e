// Shim (2023), chapter 4.

#include <fmt/format.h>

#include <cmath>

#include "ballast/models/planning/microgrid.h"
#include "ballast/models/planning/stack_schedule.h"
#include "ballast/models/planning/steady_supply.h"
#include "ballast/models/solved_system.h"
#include "ballast/models/systems/systems.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::models::planning {
namespace {

constexpr std::array<std::string_view, 5> kSplitNames = {"single", "large-small", "halves",
                                                         "half-quarters", "quarters"};
/// Each split's stacks, in quarters of the whole.
constexpr std::array<std::array<int, 4>, kSplitNames.size()> kSplits = {
    {{4}, {3, 1}, {2, 2}, {2, 1, 1}, {1, 1, 1, 1}}};

struct MultiStack {
  struct Site : MicrogridSite {
    using MicrogridSite::MicrogridSite;
    static std::vector<FileSpec> files() {
      std::vector<FileSpec> used = MicrogridSite::files();
      std::erase_if(used, [](const FileSpec& file) { return file.name == "wind"; });
      return used;
    }
  };

  struct Result {
    StackPlant plant;
    std::vector<double> first_levels;
    Course course;
    std::vector<ScheduledHour> hours;
    std::shared_ptr<const Year> year = std::make_shared<Year>();
    Shortfall lasting_shortfall;
  };

  ByUnit<double> sizes{};
  ByUnit<int> splits{};
  ByUnit<UnitPrice> prices{};
  double scale_exponent = 1;
  std::size_t first_day = 0;
  std::size_t days = 0;
  int scenario = 0;
  ScheduleOptions options;
  double first_level = 0;
  double hydrogen_value = 0;
  double shortfall_cost = 0;
  SeriesInputs series;
  Conversion conversion;
  ProjectTerms terms;

  static MultiStack read(InputRow& in) {
    constexpr ByUnit<double> kSizes = {500, 0, 2000, 1000, 2000, 1000};
    MultiStack model;
    for (const Unit unit : kUnits) {
      if (unit == kWind) continue;
      model.sizes[unit] =
          in.number({kSizeNames[unit], ""}, kSizes[unit], kSizeUnits[unit], {0, 1e7}, "whole size");
      if (unit != kPv) {
        model.splits[unit] = in.choice({kUnitNames[unit], "_split"}, kSplitNames,
                                       "its stacks: 1, 3:1, 1:1, 2:1:1 or 1:1:1:1");
      }
      model.prices[unit] = read_unit_price(in, unit);
    }
    model.scale_exponent =
        in.number("scale_exponent", 0.6, "", {0.1, 1}, "a stack costs its share to this power");
    model.first_day = in.integer("first_day", 121, {1, 365}, "day of the year to start on") - 1;
    model.days = in.integer("days", 3, {1, 3650}, "how many to run, all in first_day's season");
    model.scenario = in.integer("scenario", 1, {0, 1e9}, "which random sun; 0 is the recorded one");
    model.options.risk = in.number("risk", 0.05, "", {1e-6, 0.5},
                                   "allowed chance that an hour takes a battery past a limit");
    model.options.horizon_hours =
        in.integer("horizon", 6, {1, 72}, "hours that a plan looks ahead");
    model.options.exact_hours =
        in.integer("exact_hours", 1, {1, 72}, "of those, hours with stacks wholly on or off");
    model.options.time_limit_s = in.number("time_limit", 10, "s", kNonNegative, "for each plan");
    model.first_level = in.number("first_level", 0.5, "", kFraction,
                                  "how full the stores start, between their limits");
    model.hydrogen_value = in.number("hydrogen_value", 20, "USD/kg", {0, 1e4},
                                     "worth of what is in store when a plan or the run ends");
    model.shortfall_cost = in.number("shortfall_cost", 1000, "USD/kWh", {0, 1e6},
                                     "what a plan would pay to meet a demand");
    model.series = read_series(in);
    model.conversion = read_conversion(in);
    model.terms = read_terms(in);
    return model;
  }

  /// Of one stack, by equations 4.1 and 4.2.
  double yearly_cost(Unit unit, double size, double duty) const {
    if (size == 0) return 0;
    return sizes[unit] * std::pow(size / sizes[unit], scale_exponent) *
           annual_cost(prices[unit].price, prices[unit].life_years, terms, duty);
  }

  /// Everything but the hours.
  std::pair<Result, Sunshine> prepare(const Site& site) const {
    Series hourly = site.series(series);
    Result result{.plant = {{}, conversion, hydrogen_value, shortfall_cost}, .year = hourly.year};
    for (const Unit unit : kStackedUnits) {
      for (const int quarters : kSplits[splits[unit]]) {
        const double size = sizes[unit] * quarters / 4;
        if (size == 0) continue;
        const Stack stack{
            unit, size, (yearly_cost(unit, size, 1) - yearly_cost(unit, size, 0)) / kHoursPerYear};
        const Store& store = result.plant.store_of(stack);
        result.plant.stacks.push_back(stack);
        result.first_levels.push_back(
            is_store(unit) ? size * std::lerp(store.min_level, store.max_level, first_level) : 0);
      }
    }

    for (double& power : hourly.pv_per_kw) power *= sizes[kPv];
    Sunshine sunshine(hourly.pv_per_kw, first_day);
    const std::size_t hours = days * kHoursPerDay;
    result.course = {scenario == 0 ? stretch(hourly.pv_per_kw, first_day, hours)
                                   : sunshine.draw(hours, scenario),
                     stretch(hourly.electricity_kw, first_day, hours + options.horizon_hours),
                     stretch(hourly.hydrogen_kg, first_day, hours + options.horizon_hours)};
    return {std::move(result), std::move(sunshine)};
  }

  /// What these days would lack without the stores' first contents. A plant may draw on its stores
  /// in cloudy weather, or for a season, so this is the lesser shortfall of two mean days: the
  /// season's and the year's.
  Shortfall lasting_shortfall(const Site& site) const {
    const Series hourly = site.series(series);
    const auto on_mean_day = [&](std::size_t from_day, std::size_t day_count) {
      std::vector<HourOutlook> day(kHoursPerDay);
      const std::size_t years = hourly.pv_per_kw.size() / kHoursPerYear;
      const double share = 1.0 / static_cast<double>(day_count * years);
      for (std::size_t year = 0; year < years; ++year) {
        for (std::size_t hour = 0; hour < day_count * kHoursPerDay; ++hour) {
          const std::size_t t =
              year * kHoursPerYear + (from_day * kHoursPerDay + hour) % kHoursPerYear;
          HourOutlook& mean = day[hour % kHoursPerDay];
          mean.pv_kw.mean += share * sizes[kPv] * hourly.pv_per_kw[t];
          mean.electricity_kw += share * hourly.electricity_kw[t];
          mean.hydrogen_kg += share * hourly.hydrogen_kg[t];
        }
      }
      return steady_shortfall(sizes, conversion, day);
    };
    constexpr std::size_t kReach = Sunshine::kDaysEitherSide;
    const Shortfall season = on_mean_day(first_day + kDaysPerYear - kReach, 2 * kReach + 1);
    if (season.electricity_kwh == 0 && season.hydrogen_kg == 0) return {};
    const Shortfall year = on_mean_day(0, kDaysPerYear);
    return {days * std::min(season.electricity_kwh, year.electricity_kwh),
            days * std::min(season.hydrogen_kg, year.hydrogen_kg)};
  }

  /// Brings the outputs of Ballast 0.1 up to date.
  void amend(const Site& site, const OutputSlotByName& output) const {
    const Shortfall lasting = lasting_shortfall(site);
    output("unmet_electricity") = std::max(output("unmet_electricity"), lasting.electricity_kwh);
    output("unmet_hydrogen") = std::max(output("unmet_hydrogen"), lasting.hydrogen_kg);
    output("operating_saving") = operating_saving(output("operating_cost"),
                                                  output("always_on_cost") - output("annual_cost"));
  }

  static double operating_saving(double spent, double saved) {
    return spent + saved > 0 ? saved / (spent + saved) : 0;
  }

  Result solve(const Site& site) const {
    auto [result, sunshine] = prepare(site);
    result.lasting_shortfall = lasting_shortfall(site);
    result.hours =
        schedule_stacks(result.plant, result.first_levels, sunshine, result.course, options);
    return result;
  }

  /// Returns the share of the operating cost that switching off saves.
  double report_costs(const Result& result, OutputRow& out) const {
    double scheduled = yearly_cost(kPv, sizes[kPv], 1);
    double idle = scheduled;
    double always_on = scheduled;
    double stored = 0;
    ByUnit<double> duties{};
    for (std::size_t i = 0; i < result.plant.stacks.size(); ++i) {
      const Stack& stack = result.plant.stacks[i];
      const double hours_on = std::ranges::count_if(
          result.hours, [&](const ScheduledHour& hour) { return hour.plan.orders[i].on; });
      const double duty = hours_on / result.hours.size();
      scheduled += yearly_cost(stack.unit, stack.size, duty);
      idle += yearly_cost(stack.unit, stack.size, 0);
      always_on += yearly_cost(stack.unit, stack.size, 1);
      duties[stack.unit] += duty * stack.size / sizes[stack.unit];
      stored += result.plant.stored_value(stack) *
                (result.hours.back().levels[i] - result.first_levels[i]) * kDaysPerYear / days;
    }
    out.put("net_cost", scheduled - stored, "USD/year", "annual_cost less stored_value");
    out.put("annual_cost", scheduled, "USD/year", "if the whole year ran like these days");
    out.put("operating_cost", scheduled - idle, "USD/year", "its part due to stacks being on");
    out.put("always_on_cost", always_on, "USD/year", "annual_cost if no stack were ever off");
    out.put("stored_value", stored, "USD/year", "the gain in what the stores hold, at that pace");
    for (const Unit unit : kStackedUnits) {
      out.put(std::string(kUnitNames[unit]) + "_duty", duties[unit], "",
              "share of its size that is on, on average");
    }
    return operating_saving(scheduled - idle, always_on - scheduled);
  }

  void report(const Result& result, OutputRow& out) const {
    const double saving = report_costs(result, out);
    double sunny = 0, broken = 0, unmet_kwh = 0, unmet_kg = 0, gap = 0;
    bool optimal = true;
    for (const ScheduledHour& hour : result.hours) {
      sunny += hour.pv_kw.high > 0 || hour.breaks_limits() ? 1 : 0;
      broken += hour.breaks_limits() ? 1 : 0;
      unmet_kwh += hour.plan.unmet_electricity_kw;
      unmet_kg += hour.plan.unmet_hydrogen_kg;
      gap = std::max(gap, hour.plan.gap);
      optimal = optimal && hour.plan.optimal;
    }
    out.put("violation_rate", sunny > 0 ? broken / sunny : 0, "",
            "share of daylight hours that took a battery to a limit and would have gone past");
    constexpr std::string_view kUnmet =
        "not supplied, or taken from stores that cannot be refilled";
    const Shortfall& lasting = result.lasting_shortfall;
    out.put("unmet_electricity", std::max(lasting.electricity_kwh, unmet_kwh), "kWh", kUnmet);
    out.put("unmet_hydrogen", std::max(lasting.hydrogen_kg, unmet_kg), "kg", kUnmet);
    out.put("optimal", optimal ? 1 : 0, "", "1 if every plan was proven best, else 0");
    out.put("gap", gap, "USD", "the most that a better plan could have saved over its horizon");
    result.year->report(series.climate.sky, out);
    out.put("operating_saving", saving, "",
            "share of operating_cost that is saved against stacks that are never off");
  }

  Trace trace(const Site& site) const {
    const Result result = solve(site);
    Trace flows;
    for (std::size_t t = 0; const ScheduledHour& hour : result.hours) {
      append(flows, "pv_kw", result.course.pv_kw[t]);
      append(flows, "pv_low_kw", hour.pv_kw.low);
      append(flows, "pv_mean_kw", hour.pv_kw.mean);
      append(flows, "pv_high_kw", hour.pv_kw.high);
      append(flows, "load_kw", result.course.electricity_kw[t]);
      append(flows, "hydrogen_demand_kg", result.course.hydrogen_kg[t]);
      append(flows, "unmet_electricity_kw", hour.plan.unmet_electricity_kw);
      append(flows, "unmet_hydrogen_kg", hour.plan.unmet_hydrogen_kg);
      append(flows, "overflow_kwh", hour.overflow_kwh);
      append(flows, "underflow_kwh", hour.underflow_kwh);
      ByUnit<int> counts{};
      for (std::size_t i = 0; const Stack& stack : result.plant.stacks) {
        const std::string name = fmt::format("{}{}_", kUnitNames[stack.unit], ++counts[stack.unit]);
        const StackOrder& order = hour.plan.orders[i];
        append(flows, name + "on", order.on ? 1 : 0);
        append(flows, name + text::lower(kSizeUnits[stack.unit]),
               is_store(stack.unit) ? hour.levels[i] : order.flow);
        if (stack.unit == kBattery) append(flows, name + "pv_share", order.pv_share);
        ++i;
      }
      ++t;
    }
    return flows;
  }

  /// That of the first hour.
  std::string program(const Site& site) const {
    const auto [start, sunshine] = prepare(site);
    return lp_format(
        program_at(0, start.plant, start.first_levels, sunshine, start.course, options).program());
  }

  std::string remark(const Site& /*site*/, const OutputByName& output) const {
    std::vector<std::string> parts;
    if (output("optimal") == 0) {
      parts.push_back(
          fmt::format("time_limit ran out: some hours follow the best plan found, up to {} USD "
                      "from the optimum",
                      text::format_rounded(output("gap"), 3)));
    }
    for (const std::string demand : {"electricity", "hydrogen"}) {
      if (output("unmet_" + demand) == 0) continue;
      parts.push_back(
          fmt::format("the {0} demand cannot be met in every hour, or only until the stores are "
                      "empty: see unmet_{0}",
                      demand));
    }
    return text::join(parts, "; ");
  }
};

}  // namespace
}  // namespace ballast::models::planning

ballast::models::SystemSpec ballast::models::multi_stack() {
  return SolvedSystem<planning::MultiStack>::spec(
      "multi-stack", "On-off scheduling of stacks under chance constraints, in a receding horizon");
}
