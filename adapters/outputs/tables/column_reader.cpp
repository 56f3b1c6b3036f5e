#include <fmt/format.h>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/outputs/tables/picked_columns.h"

namespace ballast::adapters {
namespace {

/// A year in steps of half a minute.
constexpr std::size_t kLongestSeries = 1'100'000;

evaluate::Reading with_warning(evaluate::Reading reading, const ColumnPicker::Picked& picked) {
  if (reading.warning.empty()) reading.warning = picked.warning;
  return reading;
}

class ColumnReader {
 public:
  explicit ColumnReader(const study::Element& output)
      : selection_(output),
        picker_(output, selection_.reduces()),
        otherwise_(output.find_number("default")),
        is_over_time_(output.has("over")) {
    if (is_over_time_ && !selection_.averages() && !selection_.integrates())
      output.fail("over goes with reduce=\"mean\" or reduce=\"integral\"", "over");
  }

  evaluate::Reading operator()(evaluate::Document& document) const {
    const ColumnPicker::Picked picked = picker_.pick(document);
    return with_warning(read(picked, document), picked);
  }

 private:
  evaluate::Reading read(const ColumnPicker::Picked& picked,
                         const evaluate::Document& document) const {
    const OutputTable& table = *picked.table;
    const text::Table& head = table.cells.head;
    if (!picked.problem.empty())
      return default_reading(otherwise_, head.place(head.header), picked.problem);
    if (is_over_time_) return over_time(picked);
    Selection::Chooser matches(selection_);
    picker_.read(
        picked, true, [&](double value) { return matches.would_keep(value); },
        [&](std::size_t, evaluate::Reading reading) { matches.add(std::move(reading)); });
    evaluate::Reading reading =
        matches.choice(document.name(), fmt::format("the column \"{}\"", picker_.wanted()));
    if (reading.source.empty()) reading.source = table.source(reading.line);
    if (selection_.takes_last() && !picker_.has_row_label() &&
        picker_.summary_rule() == text::SummaryRule::check)
      reading.warning = warning_of_last_row(table, picked.columns.back(), reading.line);
    return reading;
  }

  evaluate::Reading over_time(const ColumnPicker::Picked& picked) const {
    const evaluate::Series series = picker_.series(picked, !selection_.integrates(), false);
    const text::Table& head = picked.table->cells.head;
    if (selection_.integrates() && series.at->front() == series.at->back())
      throw InputError(head.place(head.header), "an integral needs rows at two times or more");
    return {.value = selection_.integrates()
                         ? integral_of(series) * picker_.integral_factor(picked, series)
                         : mean_over_time(series),
            .line = head.header.line,
            .source = fmt::format("the {} of {}", selection_.integrates() ? "integral" : "mean",
                                  describe_series(series))};
  }

  static std::string warning_of_last_row(const OutputTable& table, std::size_t column, int line) {
    const std::vector<text::SummaryRow> summaries = table.summaries.find({column});
    if (summaries.empty() || summaries.back().line != line) return "";
    return fmt::format(
        "{}: the last row looks like a total or an average, and it is the row that is read; set "
        "summary=\"keep\" if that is intended, or summary=\"skip\"",
        table.cells.head.file);
  }

  Selection selection_;
  ColumnPicker picker_;
  std::optional<double> otherwise_;
  bool is_over_time_;
};

}  // namespace

ReadFunction column_reader(const study::Element& output) {
  allow_reader(output, {"column", "row", "where", "over", "default", "after", "sheet", "summary"});
  return ColumnReader(output);
}

evaluate::Reading series_reading(evaluate::Series series, int line) {
  const bool is_empty = series.values.empty();
  return {.value = is_empty ? 0 : mean_over_time(series),
          .line = line,
          .source = is_empty ? "no rows" : describe_series(series),
          .series = std::make_shared<const evaluate::Series>(std::move(series))};
}

ReadFunction series_reader(const study::Element& element) {
  element.allow({"name", "unit", "file", "column", "over", "where", "reduce", "default", "after",
                 "sheet", "summary", "decimal", "thousands", "brackets"});
  const bool sums = element.has("reduce") && element.choice("reduce", {"sum"}) == "sum";
  return [picker = ColumnPicker(element, true), otherwise = element.find_number("default"),
          sums](evaluate::Document& document) {
    const ColumnPicker::Picked picked = picker.pick(document);
    const text::Table& head = picked.table->cells.head;
    if (!picked.problem.empty()) {
      evaluate::Reading reading =
          default_reading(otherwise, head.place(head.header), picked.problem);
      reading.series = series_reading({std::make_shared<const std::vector<double>>()}, 0).series;
      return with_warning(reading, picked);
    }
    evaluate::Series series = picker.series(picked, true, sums);
    if (series.values.size() > kLongestSeries) {
      throw InputError(
          {document.name()},
          fmt::format("a series can have {} points; pick fewer rows with where", kLongestSeries));
    }
    return with_warning(series_reading(std::move(series), head.header.line), picked);
  };
}

}  // namespace ballast::adapters
