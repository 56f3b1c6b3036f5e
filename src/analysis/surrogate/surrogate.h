#pragma once

#include <map>

#include "ballast/analysis/formulas.h"
#include "ballast/analysis/front/problem.h"
#include "ballast/analysis/surrogate/outputs/emulator.h"
#include "ballast/analysis/surrogate/outputs/learner.h"

namespace ballast::analysis {

/// Failure is fitted as 1 and success as 0, so above this a run is more likely to fail than not.
inline constexpr double kExpectedFailure = 0.5;

/// An objective or a constraint.
struct Criterion {
  Quantity quantity;
  double sign = 0;  ///< 1 to minimise, -1 to maximise, 0 for a constraint
  study::Limits limits;
  /// How far inside its limits a prediction must lie for the design to be reported.
  double margin = 0;
  double range = 0;  ///< of an objective, along the front
  /// The factor by which its errors have proved larger than the emulators say; see Calibration.
  double widening = 1;
  double unit = 1;  ///< that a violation is measured in

  bool is_objective() const { return sign != 0; }
  /// How far `value` lies inside the limits; negative outside them.
  double slack(double value) const;
};

/// The model of a problem, fitted to the runs so far: an emulator for each source of the outputs
/// that objectives and constraints use, and the formulas that lead from those to the outputs. Once
/// a run has failed, the share of failed runs is one more output, with a constraint of its own.
class Surrogate {
 public:
  /// The arguments must outlive it. Each output is learned itself, over every variable.
  Surrogate(const study::Study& study, const Problem& problem, const Encoding& encoding,
            Context& context);
  /// The same, but the formulas of `structure` are worked out from their sources.
  Surrogate(const study::Study& study, const Problem& problem, const Encoding& encoding,
            Context& context, evaluate::Structure structure);

  /// Fits the emulators to the campaign's runs, of which at least one must have succeeded.
  void update(const Campaign& campaign);
  bool ready() const { return fitted_runs_ > 0; }
  std::size_t fitted_runs() const { return fitted_runs_; }
  /// From now on each output is learned itself, over every variable.
  void forget_formulas();
  /// What is learned for an output: its sources, or itself.
  std::vector<std::size_t> learned_for(const Campaign& campaign, std::size_t output) const;
  /// An emulator for a value that no criterion uses, fitted with less effort.
  Emulator emulate(const Campaign& campaign, std::size_t output) const;

  const study::Study& study() const { return study_; }
  const Problem& problem() const { return problem_; }
  const Encoding& encoding() const { return encoding_; }
  const Formulas& formulas() const { return *formulas_; }
  const DrawPoints& points() const { return points_; }
  int threads() const { return context_.threads; }
  /// By value; see evaluate::Structure. Without one, that is by output.
  const std::map<std::size_t, Emulator>& emulators() const { return emulators_; }
  std::size_t failure_output() const { return formulas_->size(); }
  /// The objectives first.
  const std::vector<Criterion>& criteria() const { return criteria_; }
  void set_margin(std::size_t criterion, double margin) { criteria_[criterion].margin = margin; }
  void set_range(std::size_t criterion, double range) { criteria_[criterion].range = range; }
  void set_widening(std::size_t criterion, double factor) {
    criteria_[criterion].widening = factor;
  }
  /// That of its criterion. Any other quantity gets the largest.
  double widening(const Quantity& quantity) const;
  /// The error that the study allows in a quantity with these draws, at 95% confidence.
  double tolerance(const Quantity& quantity, std::span<const double> draws) const;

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

  /// All that `update` found.
  void pack(evaluate::Packer& fields) const;
  /// In place of `update`, with the same runs.
  void unpack(const Campaign& campaign, evaluate::Unpacker& fields);

  /// The same for a search, with each objective made worse by `caution` of its standard errors.
  optimize::Dense predict_cautiously(std::span<const optimize::Design> designs,
                                     double caution) const;

 private:
  optimize::Dense criteria_at(std::span<const optimize::Design> designs, bool for_report,
                              double caution) const;
  Learner learner_of(std::size_t value) const;
  bool needs_tails(std::size_t value) const;
  optimize::Observations observations_of(const Campaign& campaign, std::size_t value) const;
  /// Sets the criteria, and returns the values that they need to have learned.
  std::vector<std::size_t> prepare(const Campaign& campaign);
  void condition(const Campaign& campaign, const std::vector<std::size_t>& values, bool trains);

  const study::Study& study_;
  const Problem& problem_;
  const Encoding& encoding_;
  Context& context_;
  std::vector<Criterion> criteria_;
  DrawPoints points_;
  std::shared_ptr<const Formulas> formulas_;
  std::map<std::size_t, Learner> learners_;
  std::map<std::size_t, Emulator> emulators_;
  std::size_t fitted_runs_ = 0;
};

}  // namespace ballast::analysis
