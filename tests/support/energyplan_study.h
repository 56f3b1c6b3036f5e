#pragma once

#include "support/toy_study.h"

namespace ballast::test {

/// An installation of the EnergyPLAN stand-in in ep/, with the real case denmark-2030.txt. Wind is
/// at half its capacity all year, and every other distribution is a real one of demand.
class EnergyPlanStudy : public ToyStudy {
 protected:
  void SetUp() override;

  /// Copies a case from the shared data to case.txt, and installs the distributions that it names.
  void use_case(const std::string& name) const;
  void write_study(std::string_view model, std::string_view variables = "",
                   std::string_view methods = "", std::string_view attributes = "") const;

  /// Sizes wind under an uncertain demand, and checks every run against the stand-in's formula.
  void optimise(std::string_view attributes) const;
};

}  // namespace ballast::test
