// <uq> for a study in which some uncertain inputs reach only formulas, as prices often do.

#pragma once

#include <optional>

#include "ballast/analysis/formulas.h"
#include "ballast/analysis/uq/estimator.h"

namespace ballast::analysis {

/// The study as its simulator sees it: with only the uncertain inputs that reach it, and with the
/// seed of their sample. Nothing if that is all of them or none, or if the simulator is random.
std::optional<study::Study> simulated_part(const study::Study& study, const evaluate::Model& model);

/// Fits the values that are read from the simulator in the inputs that reach it. The expansion of a
/// formula is then fitted to a sample of those fits, which takes no runs.
class FormulaFit {
 public:
  /// The arguments must outlive it. Only the outputs in `fitted` get an expansion.
  FormulaFit(const study::Study& study, const evaluate::Model& model,
             std::shared_ptr<const uq::Resampler> resampler, std::vector<std::size_t> fitted,
             int threads);

  /// The design's runs were made at the first rows of `sample`, and hold every value of the model's
  /// structure.
  DesignStatistics estimate(const uq::Sample& sample, const DesignRuns& design);

  /// Of the last estimate: the largest error of a value that is read, and the largest error of an
  /// output that more runs would reduce.
  double error_of_sources() const { return error_of_sources_; }
  double error_from_runs() const { return error_from_runs_; }

 private:
  using Fits = std::map<std::size_t, uq::Fit>;

  /// Their expansions are in all the germs. Throws uq::Underdetermined.
  Fits fit_sources(const uq::Matrix& germs, const DesignRuns& design) const;
  /// Nothing if the formula is not finite at every point of the sample.
  std::optional<uq::Fit> fit_formula(std::size_t output, const DesignRuns& design,
                                     const Fits& sources) const;
  /// Gives that fit the errors that it has at the runs. Returns those that come from its sources.
  double add_errors(std::size_t output, const uq::Sample& sample, const DesignRuns& design,
                    const Fits& sources, uq::Fit& fit) const;

  const study::Study& study_;
  Formulas formulas_;
  std::size_t outputs_;
  std::shared_ptr<const uq::Resampler> resampler_;
  std::vector<std::size_t> fitted_;
  int threads_;
  std::vector<std::size_t> simulated_;  ///< positions among the germs
  uq::Sample free_sample_;
  uq::Regression free_regression_;
  double error_of_sources_ = 0;
  double error_from_runs_ = 0;
};

}  // namespace ballast::analysis
