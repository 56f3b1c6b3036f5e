#pragma once

#include <map>
#include <string>

#include "ballast/report/results.h"
#include "ballast/text/tables/csv.h"

namespace ballast::report {

/// The bytes of result files, by name.
using Files = std::map<std::string, std::string>;

/// summary.json: what the study found.
std::string summary_json(const study::Study& study, const analysis::Result& result,
                         const RunFacts& facts);

/// study.json: what was studied, with units and ranges, and by which programs.
std::string study_json(const study::Study& study, const analysis::Result& result,
                       const RunFacts& facts);

/// sobol.csv, interactions.csv, density.csv, predictions.csv and convergence.csv, where they have
/// rows.
Files quantification_files(const study::Study& study, const analysis::Result& result);

/// sweep.csv and, for a sweep of expansions, sobol.csv.
Files sweep_files(const study::Study& study, const analysis::Result& result);

/// screen_errors.csv, screen_inputs.csv and screened.xml.
Files screening_files(const study::Study& study, const analysis::Result& result);

/// boxes.csv and epistemic.csv, for a front under probability boxes.
Files front_box_files(const study::Study& study, const analysis::Front& front);

/// The cell of one design variable: a number, or the name of a choice.
void write_coordinate(const study::Design& axis, double coordinate, text::CsvWriter& csv);

/// The name of a quantile, such as "q05".
std::string quantile_name(double level);

/// What stands for one of Front::references in a column "design".
std::string reference_id(std::size_t position);

/// A sentence on what the bounds of the study's probability boxes are taken over.
std::string bounds_in_words(const study::Study& study);

}  // namespace ballast::report
