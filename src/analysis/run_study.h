#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/analysis/compare.h"
#include "ballast/analysis/context.h"
#include "ballast/analysis/front/front.h"
#include "ballast/analysis/screen.h"
#include "ballast/analysis/series/series_band.h"
#include "ballast/analysis/uq/quantification.h"
#include "ballast/study/study.h"

namespace ballast::analysis {

/// The results of a study. If it found nothing, only the status is set.
struct Result {
  Status status = Status::done;
  std::vector<evaluate::Output> outputs;

  // At most one of these is set.
  std::optional<Front> front;
  std::optional<Quantification> quantification;
  std::optional<Screening> screening;
  std::vector<double> values;  ///< of the one run of a study without a method
  std::vector<Result> sweep;   ///< by SweepSection::values, as far as it got

  std::string failure;                        ///< why, for a step of a sweep that failed
  std::optional<ComparedDesigns> comparison;  ///< in place of the others, for <compare>
  std::vector<SeriesBand> series;  ///< by design, then by series; see run_study_with_series
};

/// Checks the study's methods against the model's outputs, before any run is made, and says
/// how many runs they will take at most.
std::size_t plan_study(const study::Study& study, const std::vector<evaluate::Output>& outputs);

/// Runs whatever the study asks for. On evaluate::Stopped it returns the results so far.
Result run_study(const study::Study& study, Context& context);

/// Runs that were made elsewhere: the rows of a model of type "table".
struct FinishedRuns {
  std::vector<evaluate::Output> outputs;
  std::vector<evaluate::Point> points;
  std::vector<evaluate::Outcome> outcomes;
};

/// Fits the study's <uq> to those runs.
Result fit_runs(const study::Study& study, const FinishedRuns& rows, const Warn& warn);

}  // namespace ballast::analysis
