#pragma once

#include <map>
#include <memory>
#include <vector>

#include "ballast/analysis/uq/experiment.h"
#include "ballast/analysis/uq/output_statistics.h"
#include "ballast/uq/fitting/regression.h"

namespace ballast::analysis {

struct DesignStatistics {
  std::vector<OutputStatistics> outputs;  ///< by the model's outputs; empty if too many runs failed
  std::size_t runs = 0;
  std::size_t failed_runs = 0;

  /// The largest error among the fits of these outputs.
  double worst_error(const std::vector<std::size_t>& among) const;
};

/// Turns runs into statistics, by the method of a <uq>.
class Estimator {
 public:
  /// Only the outputs in `fitted` get an expansion; the others get their sample's statistics.
  Estimator(study::UqSection section, std::shared_ptr<const uq::Resampler> resampler,
            std::vector<std::size_t> fitted, int threads);

  /// The designs have equally many runs, made at the first rows of `germs`, which only ever grows.
  /// Throws evaluate::Stopped on an interruption.
  std::vector<DesignStatistics> estimate(const uq::Matrix& germs,
                                         const std::vector<DesignRuns*>& designs);

  /// Whether so many of a design's runs failed that it gets no statistics.
  bool too_many_failed(const DesignRuns& design) const;

 private:
  /// Null if the runs that succeeded do not determine a fit.
  std::shared_ptr<const uq::Regression> regression_for(const uq::Matrix& germs,
                                                       const DesignRuns& design) const;

  study::UqSection section_;
  std::shared_ptr<const uq::Resampler> resampler_;
  std::vector<std::size_t> fitted_;
  int threads_;
  /// By number of runs, for designs at which none failed.
  std::map<std::size_t, std::shared_ptr<const uq::Regression>> shared_;
  std::shared_ptr<const uq::Matrix> germs_;  ///< a copy, for the statistics to keep
};

/// The study's uncertain inputs, with the points at which their expansions are drawn from.
std::shared_ptr<const uq::Resampler> make_resampler(const study::Study& study);

/// The share of an output's variance that a random simulator causes itself. Nothing for another
/// simulator, or where Monte Carlo cannot tell it from the inputs' share.
std::optional<double> noise_share_of(const study::Study& study, const OutputStatistics& output);

/// The rows of `germs` at which the design's runs succeeded.
uq::Matrix successful_points(const uq::Matrix& germs, const DesignRuns& design);

}  // namespace ballast::analysis
