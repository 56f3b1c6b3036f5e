#pragma once

#include <string>

#include "support/toy_study.h"

namespace ballast::test {

/// The faults that every type of model must survive. The type is "python", "fmu", "workbook" or
/// "chain". Its study has y = x, a variable `pause` that slows a run, and a variable `fault`.
class ModelFaults : public ToyStudy, public ::testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override;

  void expect_resume_after_kill() const;
  void expect_hang_to_cost_one_run() const;
  void expect_flood_to_do_no_harm() const;
  /// Skips where no small disk can be mounted.
  void expect_full_disk_to_fail_no_run() const;

 private:
  std::string write_model() const;
  /// Expects the results of the study, with no failure.
  void expect_right_results() const;
};

/// The processes that have this folder in their environment, as all that a study there starts do.
std::string processes_of(const Sandbox& sandbox);

}  // namespace ballast::test
