#pragma once

#include "ballast/analysis/surrogate/search/knowledge.h"

namespace ballast::analysis {

/// The designs that a study with <uq> reports.
struct ReportedDesigns {
  std::vector<optimize::Design> designs;
  std::size_t within_errors = 0;  ///< see Front::designs_within_errors
};

/// A dense front of the last fit.
ReportedDesigns designs_to_report(const Knowledge& knowledge);

/// Puts these designs into `front`, with their predictions and the history of the search.
void report_predictions(const Knowledge& knowledge, const ReportedDesigns& reported,
                        const Context& context, Front& front);

/// The same without <uq>, for the best of the runs.
void report_runs(const Knowledge& knowledge, Front& front);

/// Warns of runs that failed, or that were set aside.
void warn_of_lost_runs(const Knowledge& knowledge, const Context& context);

}  // namespace ballast::analysis
