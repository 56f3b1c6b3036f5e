#pragma once

#include <filesystem>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/study/study.h"
#include "ballast/text/tables/table.h"

namespace ballast::cli {

/// The CSV file of --points: a row for each run, a column for each variable that is to
/// differ from its nominal value. Columns of results are ignored, so that evaluations.csv and
/// pareto.csv can be given back.
class PointsFile {
 public:
  /// Adds to the study the inputs of a built-in model, and the words, that only the file names.
  PointsFile(const std::filesystem::path& file, study::Study& study);

  /// `overridden` are the variables that --set has fixed, whose columns are ignored.
  std::vector<evaluate::Point> points(const study::Variables& variables,
                                      const std::vector<evaluate::Output>& outputs,
                                      const std::vector<std::string>& overridden,
                                      const Warn& warn) const;

  /// Each row's coordinates along Variables::design, for `predict`. They must lie in its ranges,
  /// and no other variable may differ from what the study gives it.
  std::vector<std::vector<double>> designs(const study::Variables& variables,
                                           const std::vector<evaluate::Output>& outputs,
                                           const Warn& warn) const;

  Place place(std::size_t row) const { return table_.place(table_.rows[row]); }

 private:
  void refuse_misspelt_columns(const study::Variables& variables,
                               const std::vector<evaluate::Output>& outputs,
                               const Warn& warn) const;
  double choice(const study::Design& design, const text::Record& row, std::size_t column) const;

  text::Table table_;
  std::vector<std::string> known_;  ///< the names that a column can set
};

}  // namespace ballast::cli
