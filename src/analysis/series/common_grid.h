#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ballast/evaluate/series.h"
#include "ballast/text/error.h"

namespace ballast::analysis {

/// One series of several runs, on one grid of times.
///
/// That is every time that some run has, or, if those are over twice as many as any run has, the
/// times of the run with the most. It covers only the span that all runs reach, unless the series
/// has a value for missing rows.
class CommonGrid {
 public:
  /// Throws evaluate::ModelError if the runs share no time.
  CommonGrid(std::vector<std::shared_ptr<const evaluate::Series>> runs,
             const evaluate::SeriesOutput& output, const Warn& warn);

  const std::vector<double>& times() const { return times_; }
  bool is_dated() const { return is_dated_; }
  std::size_t runs() const { return runs_.size(); }

  /// Each run's value at one of the times: interpolated linearly, and after a jump.
  std::vector<double> values(std::size_t time) const;

 private:
  std::vector<std::shared_ptr<const evaluate::Series>> runs_;
  std::optional<double> otherwise_;
  std::vector<double> times_;
  bool is_dated_ = false;
};

}  // namespace ballast::analysis
