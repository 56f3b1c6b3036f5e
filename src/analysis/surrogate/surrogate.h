#pragma once

#include <map>

#include "ballast/analysis/front/problem.h"
#include "ballast/analysis/surrogate/outputs/emulator.h"

namespace ballast::analysis {

/// An objective or a constraint.
struct Criterion {
  Quantity quantity;
  double sign = 0;  ///< 1 to minimise, -1 to maximise, 0 for a constraint
  study::Limits limits;
  /// How far inside its limits a prediction must lie for the design to be reported.
  double margin = 0;

  bool is_objective() const { return sign != 0; }
  /// How far `value` lies inside the limits; negative outside them.
  double slack(double value) const;
};

/// The model of a problem, fitted to the runs so far: an emulator for each output that an objective
/// or a constraint uses. Once a run has failed, the share of failed runs is one more output, with a
/// constraint of its own.
class Surrogate {
 public:
  /// The arguments must outlive it.
  Surrogate(const study::Study& study, const Problem& problem, const Encoding& encoding,
            Context& context);

  /// Fits the emulators to the campaign's runs, of which at least one must have succeeded.
  void update(const Campaign& campaign);
  bool ready() const { return !emulators_.empty(); }
  /// An emulator for an output that no criterion uses, fitted with less effort.
  Emulator emulate(const Campaign& campaign, std::size_t output) const;

  const study::Study& study() const { return study_; }
  const Problem& problem() const { return problem_; }
  const Encoding& encoding() const { return encoding_; }
  /// By output.
  const std::map<std::size_t, Emulator>& emulators() const { return emulators_; }
  std::size_t failure_output() const { return context_.model.outputs().size(); }
  /// The objectives first.
  const std::vector<Criterion>& criteria() const { return criteria_; }
  void set_margin(std::size_t criterion, double margin) { criteria_[criterion].margin = margin; }

  /// How many draws of an output are used in the search, and in the report.
  std::size_t search_draws(std::size_t output) const;
  std::size_t report_draws(std::size_t output) const;

  /// Each criterion's value, a row for each design.
  optimize::Dense predict(std::span<const optimize::Design> designs, bool for_report = false) const;
  /// The quantity at each design of a forecast. Draws at which a run is expected to fail are within
  /// no limits.
  std::vector<double> values_of(const Quantity& quantity, const Forecast& forecast) const;
  /// The share of runs that may fail at a design of the front.
  double failure_limit() const;
  /// From a row of `predict`.
  optimize::Fitness fitness(std::span<const double> values, bool with_margins = true) const;

 private:
  struct FittedKernel {
    optimize::Kernel kernel;
    std::size_t runs_at_restart = 0;
    /// For the runs that are not censored, if the output has a floor or a ceiling.
    std::optional<optimize::Kernel> uncensored_kernel;
  };

  optimize::Kernel untrained_kernel(std::size_t output) const;
  /// If a probability or a quantile of the output is needed, finds its atoms and imputes the runs
  /// that are on a floor or a ceiling.
  uq::Atoms impute_censored(optimize::Observations& observations, std::size_t output,
                            std::optional<optimize::Kernel>& kernel) const;
  void refit(const optimize::Observations& observations, std::size_t output,
             FittedKernel& fitted) const;

  const study::Study& study_;
  const Problem& problem_;
  const Encoding& encoding_;
  Context& context_;
  std::vector<Criterion> criteria_;
  DrawPoints points_;
  std::map<std::size_t, FittedKernel> kernels_;
  std::map<std::size_t, Emulator> emulators_;
};

}  // namespace ballast::analysis
