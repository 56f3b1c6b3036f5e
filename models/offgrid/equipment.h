#pragma once

#include "ballast/models/components/economics.h"
#include "ballast/models/offgrid/plant.h"

namespace ballast::models::offgrid {

/// What is bought, and at what price. The defaults are the paper's stochastic optimum.
struct Equipment {
  struct Purchase {
    Price price;  ///< of one
    double life_years = 1;
  };

  int panels = 0;
  double panel_watts = 0;
  Purchase panel;
  int turbines = 0;
  double turbine_watts = 0;
  Purchase turbine;
  int strings = 0;
  double bus_volts = 0;
  double cell_price = 0;
  CellSheet cell;
  ChargeControl control;
  double controller_efficiency = 1;
  Purchase controller_kw;
  Inverter inverter;  ///< a rating of 0 stands for the peak load
  Purchase inverter_kw;
  Generator generator;
  Purchase generator_set;  ///< its life and upkeep are those of running all year
  double fuel_price = 0;
  Finance finance;
  double fuel_price_drift = 0;

  Plant plant(double peak_load_kw) const;
};

Equipment read_equipment(InputRow& in);

struct Costs {
  double investment = 0;
  double annual = 0;
  double net_present = 0;
  double batteries = 0;  ///< their part of `net_present`
};

/// Each part is replaced when it wears out, and the life left at the project's end is salvaged.
Costs costs_of(const Equipment& equipment, const Plant& plant, const Operation& operation);

}  // namespace ballast::models::offgrid
