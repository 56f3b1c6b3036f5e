#pragma once

#include <map>

#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// The predicted distributions of a model's outputs at some designs. An output that is a formula is
/// worked out draw by draw from the forecasts of its sources (Astudillo and Frazier 2019). Nothing
/// is computed before it is asked for, or twice.
class JointForecast {
 public:
  /// `surrogate` must outlive it.
  JointForecast(const Surrogate& surrogate, std::span<const optimize::Design> designs,
                bool for_report);
  /// For a value that the surrogate does not learn. `emulator` must outlive it.
  void add_emulator(std::size_t value, const Emulator& emulator) { emulators_[value] = &emulator; }

  /// From this design on, the question is how much better each may be than predicted. A slope is
  /// then taken on its flatter side, since a shortfall that may be large cannot fall below 0.
  void set_first_challenger(std::size_t design) { first_challenger_ = design; }

  /// Null for an output that is worked out from others.
  const Emulator* emulator_of(std::size_t output) const;
  /// The quantity that the draws of its output give a measure by; see Quantity::under.
  Quantity quantity_of(const Measure& measure) const;

  /// For a formula, only `sites` and `draws` are set.
  const Forecast& of(std::size_t output);
  /// The same, with `unexplained` too.
  const Forecast& with_residuals(std::size_t output);
  /// Frees the memory of an output that is no longer needed. The forecasts of its sources stay.
  void release(std::size_t output) { worked_.erase(output); }
  /// By design, the root-mean-square error of a predicted run.
  const std::vector<double>& run_errors(std::size_t output);

  std::vector<double> values(const Quantity& quantity);
  /// The quantity at each design, linearised in each of the values that are learned for it.
  std::map<std::size_t, optimize::Functionals> linearize(const Quantity& quantity);
  /// The posterior covariance between the designs, from those.
  optimize::Dense covariance(const Quantity& quantity);
  std::vector<double> variances(const Quantity& quantity);
  /// Widened as Calibration says, and with the errors of the residual and of the draws too.
  std::vector<double> standard_errors(const Quantity& quantity);

  /// The output in one run at each design, with the uncertain inputs of `runs`.
  std::vector<double> runs(std::size_t output, std::span<const PlannedRun> runs) const;
  /// The output at each design, at nominal values, if its sources have these warped values: by
  /// source, a row for each case and a column for each design.
  optimize::Dense outcomes(std::size_t output,
                           const std::map<std::size_t, optimize::Dense>& warped) const;

 private:
  class Composition;
  /// What is known of an output, beside the forecasts of the emulators.
  struct Worked {
    Forecast forecast;
    /// By source, the derivatives of the draws in its warped draws.
    std::map<std::size_t, optimize::Dense> slopes;
    std::vector<double> run_errors;
  };

  std::size_t draws_of(std::size_t output) const;
  /// Whether an emulator's own forecast and slopes serve.
  bool is_plain(std::size_t output) const;
  const Forecast& learned(std::size_t value, std::size_t draws);
  Worked& worked(std::size_t output);
  Worked& with_slopes(std::size_t output);

  const Surrogate& surrogate_;
  bool for_report_;
  std::size_t first_challenger_ = SIZE_MAX;
  optimize::Dense sites_;
  std::vector<std::vector<double>> coordinates_;
  std::map<std::size_t, const Emulator*> emulators_;
  std::map<std::pair<std::size_t, std::size_t>, Forecast> learned_;  ///< by value and draws
  std::map<std::size_t, Worked> worked_;
};

}  // namespace ballast::analysis
