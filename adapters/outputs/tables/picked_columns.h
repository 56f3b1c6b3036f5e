#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ballast/adapters/outputs/output_table.h"
#include "ballast/adapters/selectors/conditions.h"
#include "ballast/evaluate/series.h"
#include "ballast/text/numbers/units.h"

namespace ballast::adapters {

/// The cells that an <output column> or a <series> picks from a run's table.
class ColumnPicker {
 public:
  /// `combines` says that the cells are added up or compared, so that totals must be left out.
  ColumnPicker(const study::Element& element, bool combines);

  struct Picked {
    const OutputTable* table = nullptr;
    std::vector<std::size_t> columns;
    std::vector<bool> rows;
    /// If no row or column matches: why.
    std::string problem;
    std::string warning;
  };
  Picked pick(evaluate::Document& document) const;

  /// Visits each cell's reading, in the element's unit if `converts`. A reading has its resolution
  /// only if `wants_resolution` accepts its value.
  void read(const Picked& picked, bool converts,
            const std::function<bool(double)>& wants_resolution,
            const std::function<void(std::size_t row, evaluate::Reading)>& visit) const;

  /// The cells along the column `over`, or along the count of rows, and those of one time added up
  /// if `sums`. Throws InputError if a cell is not a number, or the rows are not one series.
  evaluate::Series series(const Picked& picked, bool converts, bool sums) const;

  /// What an integral of `series` must be multiplied by, to be in the element's unit.
  double integral_factor(const Picked& picked, const evaluate::Series& series) const;

  const std::string& wanted() const { return wanted_; }
  bool has_row_label() const { return label_.has_value(); }
  text::SummaryRule summary_rule() const { return summary_rule_; }

 private:
  void leave_out_summaries(Picked& picked) const;
  std::vector<double> factors_by_row(const Picked& picked) const;
  std::vector<double> times(const Picked& picked, bool& is_dated) const;

  std::string wanted_;
  std::optional<std::string> label_;
  std::optional<std::string> over_;
  Conditions conditions_;
  TableChoice choice_;
  std::optional<text::Unit> unit_;
  text::SummaryRule summary_rule_;
  bool combines_;
};

/// By the trapezoid rule.
double integral_of(const evaluate::Series& series);
/// Its integral over its length; of a single moment, its value.
double mean_over_time(const evaluate::Series& series);
/// "24 values from 1 to 24"
std::string describe_series(const evaluate::Series& series);

}  // namespace ballast::adapters
