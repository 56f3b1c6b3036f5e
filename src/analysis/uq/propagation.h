#pragma once

#include <memory>
#include <vector>

#include "ballast/analysis/uq/estimator.h"

namespace ballast::analysis {

/// Propagates a study's uncertainty through its model at many designs, by the study's <uq>.
class Propagator {
 public:
  /// Throws InputError if that <uq> cannot work.
  Propagator(const study::Study& study, Context& context);

  /// Before any refinement that order="auto" makes.
  std::size_t runs_per_design() const { return rounds_.front(); }

  /// Each design is coordinates along Variables::design. All their runs of one round go to the
  /// model together, and a further round is made only if the budget allows it. Does not catch
  /// evaluate::Stopped.
  std::vector<DesignStatistics> at(const std::vector<std::vector<double>>& designs);

 private:
  void warn_of_failures(const std::vector<DesignStatistics>& statistics) const;

  const study::UqSection& section_;
  Context& context_;
  std::shared_ptr<const uq::Resampler> resampler_;
  std::vector<std::size_t> rounds_;
  std::vector<std::size_t> of_interest_;
  Experiment experiment_;
  Estimator estimator_;
  bool compares_;
};

}  // namespace ballast::analysis
