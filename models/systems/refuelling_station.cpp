// The bus depot of Coppitters (2021), section 3.4.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/components/constants.h"
#include "ballast/models/components/dispensing.h"
#include "ballast/models/hourly_system.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

struct BusInputs {
  double kwh_per_km = 0;
  double capex = 0;
  double eur_per_km = 0;
  double drive_ghg = 0;  ///< kg for each kW
};

BusInputs read_bus(InputRow& in, std::string_view name, BusInputs usual) {
  return {in.number({name, "_consumption"}, usual.kwh_per_km, "kWh/km", {0.01, 100}, "of fuel"),
          in.number({name, "_capex"}, usual.capex, "EUR", kNonNegative, "price of a bus"),
          in.number({name, "_opex"}, usual.eur_per_km, "EUR/km", kNonNegative, "upkeep"),
          in.number({name, "_ghg"}, usual.drive_ghg, "kg/kW", kNonNegative,
                    "CO2-equivalent of making its 200 kW drive")};
}

struct Fleet {
  double hydrogen_share = 0;
  double buses = 0;
  double daily_km = 0;
  BusInputs hydrogen;
  BusInputs diesel;
  double diesel_price = 0;
  double diesel_ghg = 0;
  double delivery_price = 0;
  double delivery_ghg = 0;

  double km() const { return buses * daily_km * kDaysPerYear; }
  double hydrogen_kwh() const { return hydrogen_share * km() * hydrogen.kwh_per_km; }

  void enter(Ledger& ledger, double diesel_price_factor) const {
    constexpr double kDieselKwhPerLitre = 10;
    constexpr double kDriveKw = 200, kDriveLifeYears = 10;
    for (const auto& [share, bus] :
         {std::pair(hydrogen_share, hydrogen), std::pair(1 - hydrogen_share, diesel)}) {
      ledger.install(share * buses, {.capex = bus.capex, .ghg = bus.drive_ghg * kDriveKw},
                     kDriveLifeYears);
      ledger.consume(share * km(), bus.eur_per_km);
    }
    ledger.consume((1 - hydrogen_share) * km() * diesel.kwh_per_km / kDieselKwhPerLitre,
                   diesel_price * diesel_price_factor, diesel_ghg);
  }
};

Fleet read_fleet(InputRow& in) {
  return {
      in.number("hydrogen_share", 0.5, "", kFraction, "share of the buses that run on hydrogen"),
      in.number("buses", 40, "", {1, 1e6}, "size of the fleet"),
      in.number("daily_distance", 250, "km/day", {1, 2000}, "driven by each bus"),
      read_bus(in, "hydrogen_bus", {3.1, 510000, 0.33, 52}),
      read_bus(in, "diesel_bus", {4.1, 235000, 0.28, 21.35}),
      in.number("diesel_price", 1.865, "EUR/l", kNonNegative, "at the pump"),
      in.number("diesel_ghg", 3.23, "kg/l", kNonNegative, "CO2-equivalent, well to wheel"),
      in.number("delivery_price", 30, "EUR/kg", kNonNegative,
                "of hydrogen that is trucked in when the station falls short"),
      in.number("delivery_ghg", 13, "kg/kg", kNonNegative, "CO2-equivalent of that hydrogen")};
}

struct WindInputs {
  double kw = 0;
  double hub_height_m = 0;
  double capacity_factor = 0;
  Price price;

  /// What the year's wind speeds are multiplied by.
  double speed_scale(const Year& year) const {
    if (kw > 0 && year.file_without_wind) {
      throw InputError({*year.file_without_wind},
                       "it has no wind speeds; add a file named \"wind\", or set wind_kw to 0");
    }
    if (capacity_factor == 0) return wind_shear(year.wind_height_m, hub_height_m);
    const double scale = year.wind_yield.scale_for(capacity_factor);
    if (!std::isnan(scale)) return scale;
    if (kw == 0) return 0;
    throw InputError(fmt::format(
        "no scaling of these wind speeds gives a wind_capacity_factor of {}", capacity_factor));
  }
};

WindInputs read_wind_farm(InputRow& in) {
  return {in.number("wind_kw", 0, "kW", kSize, "rated power of the wind turbines"),
          in.number("hub_height", 80, "m", {10, 250}, "of the turbines"),
          in.number("wind_capacity_factor", 0, "", {0, 0.55},
                    "scales the wind speeds to give this; 0 takes them as they are"),
          {.capex = in.number("wind_capex", 710, "EUR/kW", kNonNegative, "investment"),
           .opex = in.number("wind_opex", 27, "EUR/kW/year", kNonNegative, "upkeep"),
           .ghg = read_ghg(in, "wind", "kg/kW", 355.5)}};
}

struct RefuellingStation {
  static constexpr Needs kNeeds = Needs::wind_and_refuelling;
  using Totals = StationTotals<double>;

  Fleet fleet;
  PvInputs pv;
  WindInputs wind;
  StackInputs electrolyser;
  TankInputs tank;
  DispensingInputs dispensing;
  ConverterInputs converters;
  ClimateInputs climate;
  Tariff tariff;
  bool sells_surplus = false;
  Finance finance;
  double electricity_drift = 0;
  double diesel_drift = 0;

  static RefuellingStation read(InputRow& in) {
    return {.fleet = read_fleet(in),
            .pv = read_pv(in, 2500, 475),
            .wind = read_wind_farm(in),
            .electrolyser = read_electrolyser(in, 3500),
            .tank = read_tank(in, 60000, 12.5),
            .dispensing = read_dispensing(in),
            .converters = read_converters(in, 100, 125),
            .climate = read_climate(in),
            .tariff = read_tariff(in, 74, 0.4),
            .sells_surplus = in.choice("sell_surplus", kNoOrYes,
                                       "whether spare electricity is sold, or curtailed") == 1,
            .finance = read_finance(in, 0.015),
            .electricity_drift = read_drift(in, "electricity"),
            .diesel_drift = read_drift(in, "diesel")};
  }

  double demand_scale(const Year& year) const {
    return fleet.hydrogen_kwh() / year.load.annual_kwh;
  }

  Station<double> plant(const Year& year) const {
    const double compression = dispensing.compression(electrolyser.kelvin);
    const Stack<double> stack = make_electrolyser(electrolyser, converters, compression);
    return {.solar = {climate.sky, pv.array(), converters.dc_converter(pv.kw)},
            .wind_kw = wind.kw,
            .wind_scale = wind.speed_scale(year),
            .rectifier = converters.inverter(wind.kw),
            .inverter =
                converters.inverter(std::max(stack.rated_kw, sells_surplus ? pv.kw + wind.kw : 0)),
            .electrolyser = stack,
            .output = make_output_curve(electrolyser, compression),
            .tank = tank.tank,
            .demand_scale = demand_scale(year),
            .compression = compression,
            .cooling_per_kelvin = dispensing.cooling_per_kelvin(),
            .dispensing_celsius = DispensingInputs::kChilledCelsius};
  }

  Ledger costs(const Totals& totals, const Year& year) const {
    Ledger ledger(finance);
    fleet.enter(ledger, drift_factor(finance, diesel_drift));
    ledger.install(pv.kw, pv.price);
    ledger.install(wind.kw, wind.price);
    electrolyser.enter(ledger, year.yearly(totals.electrolyser.hours));
    ledger.install(tank.tank.capacity_kwh, tank.price);
    ledger.install(totals.most_hydrogen_kw * dispensing.compression(electrolyser.kelvin),
                   dispensing.compressor);
    ledger.install(totals.cooling.peak_kw, dispensing.chiller);
    const double peak_kg = year.load.peak_kw * demand_scale(year) / kHydrogenKwhPerKg;
    ledger.install(peak_kg / dispensing.dispenser_kg_per_hour, dispensing.dispenser);
    ledger.install(totals.pv.peak_kw + totals.electrolyser.peak_kw, converters.dcdc);
    const double grid_kw =
        std::max(totals.imported.peak_kw, sells_surplus ? totals.surplus.peak_kw : 0);
    ledger.install(totals.wind_peak_kw + grid_kw, converters.dcac);
    const double drifted = drift_factor(finance, electricity_drift);
    ledger.consume(year.yearly(totals.imported.kwh), drifted * tariff.buying, tariff.ghg);
    if (sells_surplus) ledger.consume(-year.yearly(totals.surplus.kwh), drifted * tariff.wholesale);
    ledger.consume(year.yearly(totals.delivered) / kHydrogenKwhPerKg, fleet.delivery_price,
                   fleet.delivery_ghg);
    return ledger;
  }

  void report(const Totals& totals, const Year& year, OutputRow& out) const {
    const Ledger ledger = costs(totals, year);
    out.put("lcod", ledger.annual_cost() / fleet.km(), "EUR/km", "levelised cost of driving");
    out.put("carbon_intensity", ledger.annual_emissions() / fleet.km(), "kg/km",
            "CO2-equivalent for each km");
    ledger.report(out);
    out.put("hydrogen", year.yearly(totals.electrolyser.hydrogen) / kHydrogenKwhPerKg, "kg/year",
            "made by the electrolyser");
    out.put("hydrogen_delivered", year.yearly(totals.delivered) / kHydrogenKwhPerKg, "kg/year",
            "trucked in because the tank and the electrolyser fell short");
    out.put("electrolyser_hours", year.yearly(totals.electrolyser.hours), "h/year", "running time");
    out.put("pv_energy", year.yearly(totals.pv.kwh), "kWh/year", "that the array can make");
    out.put("wind_energy", year.yearly(totals.wind) * wind.kw, "kWh/year",
            "that the turbines can make");
    out.put("grid_import", year.yearly(totals.imported.kwh), "kWh/year", "bought from the grid");
    out.put("surplus", year.yearly(totals.surplus.kwh), "kWh/year", "sold or curtailed");
    year.report(climate.sky, out);
  }
};

}  // namespace

SystemSpec refuelling_station() {
  return HourlySystem<RefuellingStation>::spec(
      "refuelling-station", "Wind, PV and hydrogen for a fleet of hydrogen and diesel buses");
}

}  // namespace ballast::models
