// The PV-electrolyser of Coppitters (2021), section 2.4, and the same through a converter.

#include <algorithm>
#include <array>

#include "ballast/models/components/constants.h"
#include "ballast/models/hourly_system.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

struct PvElectrolyser {
  static constexpr Needs kNeeds = Needs::nothing;
  using Totals = SolarHydrogenTotals<double>;

  bool is_direct = true;
  PvInputs pv;
  StackInputs electrolyser;
  DirectCouplingInputs direct;
  double converter_kw = 0;
  ConverterInputs converters;
  ClimateInputs climate;
  Finance finance;

  static PvElectrolyser read(InputRow& in) {
    static constexpr std::array<std::string_view, 2> kCouplings{"direct", "converter"};
    return {.is_direct = in.choice("coupling", kCouplings,
                                   "60 W panels wired to atmospheric cells, or modern modules "
                                   "and a pressurised stack through a converter") == 0,
            .pv = read_pv(in, 4.32, 780),
            .electrolyser = read_electrolyser(in, 4),
            .direct = read_direct_coupling(in),
            .converter_kw = in.number("converter_kw", 4, "kW", kSize,
                                      "through a converter: the most that it takes"),
            .converters = read_converters(in, 150, 0),
            .climate = read_climate(in),
            .finance = read_finance(in, 0.02)};
  }

  SolarHydrogen<double> plant(const Year& /*year*/) const {
    SolarHydrogen<double> made{.is_direct = is_direct ? 1.0 : 0.0,
                               .direct = direct.couple(pv, electrolyser),
                               .solar = {.sky = climate.sky, .array = pv.array()},
                               .converter_kw = converter_kw,
                               .electrolyser = make_electrolyser(electrolyser, converters)};
    made.electrolyser.converter = converters.dc_converter(converter_kw);
    return made;
  }

  void report(const Totals& totals, const Year& year, OutputRow& out) const {
    Ledger ledger(finance);
    ledger.install(pv.kw, pv.price);
    electrolyser.enter(ledger, year.yearly(totals.hours));
    ledger.install(is_direct ? 0 : converter_kw, converters.dcdc);

    // An optimiser must be able to try a design that makes nothing, and find it bad.
    constexpr double kLeastKg = 1e-3;
    const double kg = year.yearly(totals.hydrogen) / kHydrogenKwhPerKg;
    const double available = pv.kw > 0 ? totals.available : 0;
    out.put("lcoh", ledger.annual_cost() / std::max(kg, kLeastKg), "EUR/kg",
            "levelised cost of hydrogen; a plant that makes none is charged for a gram a year");
    out.put("hydrogen", kg, "kg/year", "made by the electrolyser");
    out.put("carbon_intensity", ledger.annual_emissions() / std::max(kg, kLeastKg), "kg/kg",
            "CO2-equivalent for each kg of hydrogen");
    out.put("coupling_efficiency", available > 0 ? totals.used / available : 0, "",
            "share of the array's greatest possible energy that reaches the stack");
    ledger.report(out);
    out.put("pv_energy", year.yearly(available), "kWh/year", "at the maximum power point");
    out.put("electrolyser_hours", year.yearly(totals.hours), "h/year", "running time");
    year.report(climate.sky, out);
  }
};

}  // namespace

SystemSpec pv_electrolyser() {
  return HourlySystem<PvElectrolyser>::spec(
      "pv-electrolyser", "PV coupled to an electrolyser, directly or through a converter");
}

}  // namespace ballast::models
