#pragma once

#include "support/data/own_and_real.h"
#include "support/toy_study.h"

namespace ballast::test {

/// A study around the EnergyPLAN stand-in.
class EnergyPlanStudy : public ToyStudy {
 protected:
  /// Puts the stand-in in ep/, with our own case or the real denmark-2030.txt.
  void install(Origin origin);

  /// Writes case.txt, and installs the distributions that it names. `wind_file` is at half its
  /// capacity all year, and every other distribution is one of demand.
  void use_case(std::string_view bytes) const;
  void write_study(std::string_view model, std::string_view variables = "",
                   std::string_view methods = "", std::string_view attributes = "") const;

  /// Sizes wind under an uncertain demand, and checks every run against the stand-in's formula.
  void optimise(std::string_view attributes) const;

  // What the installed case says.
  std::string wind_file;
  int wind_capacity_mw = 0;

 private:
  std::string demand_distribution_;
};

}  // namespace ballast::test
