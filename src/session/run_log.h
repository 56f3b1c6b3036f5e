#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/report/results.h"
#include "ballast/study/variables.h"

namespace ballast::session {

/// Counts a study's runs, and works out where the failed ones lie.
class RunLog {
 public:
  explicit RunLog(const study::Variables& variables);

  void add(const evaluate::Point& point, const evaluate::Outcome& outcome);
  void fill(report::RunFacts& facts) const;

  /// How many failed, in which corner of the space, and why the first did; empty if none.
  std::string describe_failures() const;

 private:
  struct Extent {
    double min = HUGE_VAL;
    double max = -HUGE_VAL;
  };

  const study::Variables& variables_;
  std::size_t runs_ = 0;
  std::size_t failures_ = 0;
  std::vector<evaluate::Point> failed_points_;
  std::string first_reason_;
  std::vector<Extent> of_all_;
  std::vector<Extent> of_failed_;
};

}  // namespace ballast::session
