#include "ballast/adapters/outputs/tables/picked_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/columns.h"
#include "ballast/study/table_attributes.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_reader.h"

namespace ballast::adapters {
namespace {

using Cell = text::PackedTable::Cell;

bool has_label(const text::Record& row, const std::string& label) {
  const auto words = std::find_if(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
    return !cell.empty() && !text::whole_number(cell);
  });
  if (words != row.cells.end() && (*words == label || *words == label + ":")) return true;
  const auto number = text::parse_number(label);
  return number && text::parse_number(row.cells[0]) == number;
}

/// The column that gives each row's unit, if the table has one.
std::optional<std::size_t> column_of_units(const text::Table& head) {
  const auto found = head.find_column("unit");
  return found ? found : head.find_column("units");
}

Conditions::Rows labelled_rows(const text::PackedTable& table, const std::string& label) {
  constexpr std::size_t kMostLabels = 2000;
  std::vector<bool> wanted;
  std::vector<std::string> labels;
  table.for_each_row([&](const text::Record& row) {
    wanted.push_back(has_label(row, label));
    if (labels.size() < kMostLabels && (labels.empty() || labels.back() != row.cells[0]))
      labels.push_back(row.cells[0]);
  });
  if (std::find(wanted.begin(), wanted.end(), true) != wanted.end()) return {wanted};
  return {wanted,
          fmt::format("no row starts with \"{}\"{}", label, text::did_you_mean(label, labels))};
}

evaluate::Reading read_cell(const OutputTable& table, const Cell& cell, std::size_t column) try {
  const text::Table& head = table.cells.head;
  const std::size_t width = head.header.cells.size();
  if (text::splits_on_blanks(head.separator) && cell.row_width != width) {
    throw InputError(
        {head.file, cell.line},
        "this row's cells do not line up with the headings; read it with label and chars");
  }
  if (std::ranges::binary_search(table.split_lines, cell.line))
    text::refuse_split_row(head, cell.line, cell.row_width);
  return {.value = head.number(cell.text, column, cell.line), .line = cell.line};
} catch (const InputError& error) {
  return {.line = cell.line, .error = error.what()};
}

/// Orders the points by time. A simulator that stops at events writes a time twice, but most times
/// once; rows that belong to several series share every time, or come out of order.
evaluate::Series in_order(const std::vector<double>& times, const std::vector<double>& values,
                          bool sums, const Place& place) {
  std::vector<std::size_t> order(times.size());
  std::iota(order.begin(), order.end(), 0);
  const bool is_sorted = std::ranges::is_sorted(times);
  if (!is_sorted) std::ranges::stable_sort(order, {}, [&](std::size_t i) { return times[i]; });
  std::vector<double> at;
  evaluate::Series series;
  at.reserve(order.size());
  series.values.reserve(order.size());
  std::size_t repeats = 0;
  for (const std::size_t i : order) {
    const bool is_repeat = !at.empty() && at.back() == times[i];
    if (is_repeat && sums) {
      series.values.back() += values[i];
      continue;
    }
    repeats += is_repeat ? 1 : 0;
    at.push_back(times[i]);
    series.values.push_back(values[i]);
  }
  if (repeats > 0 && (!is_sorted || 2 * repeats >= at.size())) {
    throw InputError(place,
                     "several rows have the same time, so they are not one series; pick one with "
                     "where=\"...\", or in a <series> add them up with reduce=\"sum\"");
  }
  series.at = std::make_shared<const std::vector<double>>(std::move(at));
  return series;
}

}  // namespace

ColumnPicker::ColumnPicker(const study::Element& element, bool combines)
    : wanted_(element.text("column")),
      label_(element.find("row")),
      over_(element.find("over")),
      conditions_(element),
      choice_{"", element.find("after"), element.find("sheet").value_or(""), number_style(element)},
      unit_(text::parse_unit(element.find("unit").value_or(""))),
      summary_rule_(study::summary_rule(element)),
      combines_(combines) {
  const std::vector<std::string> headings = telling_headings(wanted_, conditions_.headings());
  if (!headings.empty()) choice_.heading = headings[0];
  if (label_ && !conditions_.empty()) element.fail("give row or where, not both");
}

ColumnPicker::Picked ColumnPicker::pick(evaluate::Document& document) const {
  const OutputTable& table = table_in(document, choice_);
  std::vector<std::string> keys = conditions_.headings();
  if (over_) keys.push_back(*over_);
  Columns columns = columns_named(table.cells, wanted_, keys);
  Conditions::Rows rows = label_ && table.cells.rows() > 0 ? labelled_rows(table.cells, *label_)
                                                           : conditions_.apply(table.cells);
  Picked picked{&table, std::move(columns.picked), std::move(rows.picked),
                columns.problem.empty() ? rows.problem : columns.problem, rows.warning};
  if (picked.problem.empty() && !label_ && (combines_ || summary_rule_ == text::SummaryRule::skip))
    leave_out_summaries(picked);
  return picked;
}

void ColumnPicker::leave_out_summaries(Picked& picked) const {
  const text::SummaryFinder& finder = picked.table->summaries;
  if (!conditions_.empty()) {
    // Conditions may pick the totals themselves, or none of them.
    const auto totals =
        std::ranges::count_if(finder.find(picked.columns),
                              [&](const text::SummaryRow& row) { return picked.rows[row.row]; });
    if (totals == 0 || totals == std::ranges::count(picked.rows, true)) return;
  }
  for (const std::size_t row : finder.left_out(picked.columns, summary_rule_))
    picked.rows[row] = false;
  const text::Table& head = picked.table->cells.head;
  if (std::ranges::count(picked.rows, true) == 0)
    throw InputError(head.place(head.header), "the table has only totals");
}

/// The conversion of each row to the output's unit, where a column gives the rows' units. Empty
/// if no row needs it. Rows in different units cannot be combined without a target unit.
std::vector<double> ColumnPicker::factors_by_row(const Picked& picked) const {
  const OutputTable& table = *picked.table;
  const std::vector<bool>& wanted = picked.rows;
  std::vector<double> factors;
  const auto units = column_of_units(table.cells.head);
  if (!units) return factors;
  std::string written;
  std::optional<text::Unit> own;
  std::optional<text::Unit> first;
  table.cells.for_each_cell(*units, [&](const Cell& cell) {
    if (!wanted[cell.row]) return;
    if (cell.text != written) own = text::parse_unit(written = cell.text);
    if (!own) return;
    if (unit_ && own->measures_same_as(*unit_) && own->offset == unit_->offset) {
      if (own->factor != unit_->factor) factors.resize(wanted.size(), 1);
      if (!factors.empty()) factors[cell.row] = own->convert(1, *unit_);
      return;
    }
    if (!first) first = own;
    if (combines_ && (!own->measures_same_as(*first) || own->factor != first->factor)) {
      throw InputError(
          {table.cells.head.file, cell.line},
          fmt::format("this row is in {}, and an earlier one in another unit; give the output a "
                      "unit=\"...\" that both can be converted to, or pick rows with where=\"...\"",
                      written));
    }
  });
  return factors;
}

void ColumnPicker::read(const Picked& picked, bool converts,
                        const std::function<bool(double)>& wants_resolution,
                        const std::function<void(std::size_t, evaluate::Reading)>& visit) const {
  const OutputTable& table = *picked.table;
  const text::Table& head = table.cells.head;
  const std::vector<double> factors = factors_by_row(picked);
  for (const std::size_t column : picked.columns) {
    const auto stated = text::parse_unit(head.unit_of(column));
    const bool by_heading = converts && unit_ && stated && stated->measures_same_as(*unit_);
    table.cells.for_each_cell(column, [&](const Cell& cell) {
      if (!picked.rows[cell.row]) return;
      evaluate::Reading reading = read_cell(table, cell, column);
      const double factor = by_heading        ? stated->factor / unit_->factor
                            : factors.empty() ? 1
                                              : factors[cell.row];
      reading.value = by_heading ? stated->convert(reading.value, *unit_) : reading.value * factor;
      if (reading.error.empty() && wants_resolution(reading.value)) {
        const auto printed = text::whole_token(cell.text, head.styles[column]);
        reading.resolution = printed ? factor * printed->number.resolution : 0;
      }
      visit(cell.row, std::move(reading));
    });
  }
}

/// By row, and 0 for one that is not picked.
std::vector<double> ColumnPicker::times(const Picked& picked, bool& is_dated) const {
  const text::PackedTable& table = picked.table->cells;
  std::vector<double> times(table.rows());
  std::size_t count = 0;
  if (!over_) {
    for (std::size_t row = 0; row < times.size(); ++row)
      times[row] = picked.rows[row] ? static_cast<double>(++count) : 0;
    return times;
  }
  const std::size_t column = column_named(table, *over_);
  table.for_each_cell(column, [&](const Cell& cell) {
    if (!picked.rows[cell.row]) return;
    if (count++ == 0) is_dated = text::parse_date(cell.text).has_value();
    const auto time = is_dated ? text::parse_date(cell.text)
                               : table.head.find_number(cell.text, column, cell.line);
    if (!time) {
      throw InputError({table.head.file, cell.line},
                       fmt::format("over=\"{}\" needs numbers, or dates such as 2030-01-31 12:00, "
                                   "but this row has \"{}\"; for even steps, leave over out",
                                   *over_, text::excerpt(cell.text)));
    }
    times[cell.row] = *time;
  });
  return times;
}

evaluate::Series ColumnPicker::series(const Picked& picked, bool converts, bool sums) const {
  const text::Table& head = picked.table->cells.head;
  if (picked.columns.size() > 1 && !sums) {
    throw InputError(head.place(head.header),
                     fmt::format("\"{}\" picks {} columns; name one, or in a <series> add them up "
                                 "with reduce=\"sum\"",
                                 wanted_, picked.columns.size()));
  }
  bool is_dated = false;
  const std::vector<double> by_row = times(picked, is_dated);
  std::vector<double> at;
  std::vector<double> values;
  read(
      picked, converts, [](double) { return false; },
      [&](std::size_t row, const evaluate::Reading& reading) {
        if (!reading.error.empty()) throw InputError(reading.error);
        at.push_back(by_row[row]);
        values.push_back(reading.value);
      });
  evaluate::Series series = in_order(at, values, sums, head.place(head.header));
  series.is_dated = is_dated;
  return series;
}

double ColumnPicker::integral_factor(const Picked& picked, const evaluate::Series& series) const {
  constexpr double kSecondsPerHour = 3600;
  const text::PackedTable& table = picked.table->cells;
  const text::Table& head = table.head;
  const std::size_t over = column_named(table, over_.value_or(""));
  const bool is_bare = head.unit_of(over).empty() && over < head.header.cells.size();
  const auto time = text::parse_unit(series.is_dated ? "s"
                                     : is_bare && head.header.cells[over].size() > 2
                                         ? std::string_view(head.header.cells[over])
                                         : head.unit_of(over));
  auto product = text::parse_unit(head.unit_of(picked.columns[0]));
  if (!unit_ || !time || !product) return series.is_dated ? 1 / kSecondsPerHour : 1;
  for (std::size_t base = 0; base < text::Unit::kBases; ++base)
    product->powers.at(base) += time->powers.at(base);
  if (product->measures_same_as(*unit_)) return product->factor * time->factor / unit_->factor;
  throw InputError(head.place(head.header),
                   fmt::format("the integral of {} over \"{}\" cannot be converted to the output's "
                               "unit; correct that unit, or leave it out",
                               head.unit_of(picked.columns[0]), over_.value_or("")));
}

double integral_of(const evaluate::Series& series) {
  const std::vector<double>& at = *series.at;
  double sum = 0;
  for (std::size_t i = 1; i < at.size(); ++i)
    sum += (at[i] - at[i - 1]) * (series.values[i] + series.values[i - 1]) / 2;
  return sum;
}

double mean_over_time(const evaluate::Series& series) {
  const double length = series.at->back() - series.at->front();
  return length > 0 ? integral_of(series) / length : series.values.back();
}

std::string describe_series(const evaluate::Series& series) {
  const auto shown = [&](double at) {
    return series.is_dated ? text::format_date(at) : text::format_number(at);
  };
  return fmt::format("{} values from {} to {}", series.values.size(), shown(series.at->front()),
                     shown(series.at->back()));
}

}  // namespace ballast::adapters
