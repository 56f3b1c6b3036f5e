#include "ballast/adapters/fmu/input_signal.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/numbers/dates.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::adapters {
namespace {

std::size_t time_column(const text::Table& table, const std::string& over) {
  if (!over.empty()) return table.column(over);
  for (const char* name : {"time", "t", "timestamp", "datetime", "date", "hour", "hours", "day"}) {
    if (const auto column = table.find_column(name)) return *column;
  }
  throw InputError(table.place(table.header),
                   "no column is headed \"time\"; name the column of time with over=\"...\"");
}

/// From the column's unit, or from a heading such as "hour". Otherwise it counts seconds.
double seconds_per_unit(const text::Table& table, std::size_t column) {
  const text::Unit second = *text::parse_unit("s");
  const std::string_view stated = table.unit_of(column);
  const auto unit = text::parse_unit(stated.empty() ? table.header.cells[column] : stated);
  if (unit && unit->measures_same_as(second)) return unit->factor;
  if (stated.empty()) return 1;
  throw InputError(table.place(table.header),
                   fmt::format("the time is in \"{}\"; give it in s, min, h or d", stated));
}

/// Dates are counted from the first row, which is taken to be at `start`.
std::vector<double> times_in(const text::Table& table, std::size_t column, double start) {
  const std::optional<double> first = text::parse_date(table.rows[0].cells[column]);
  const double scale = first ? 1 : seconds_per_unit(table, column);
  std::vector<double> times;
  for (const text::Record& row : table.rows) {
    const std::optional<double> date = first ? text::parse_date(row.cells[column]) : std::nullopt;
    if (first && !date)
      throw InputError(table.place(row), "this row has no date such as 2030-01-31 12:00");
    const double time = first ? *date - *first + start : scale * table.number(row, column);
    if (!times.empty() && time < times.back())
      throw InputError(table.place(row), "the time falls here; sort the rows by time");
    times.push_back(time);
  }
  return times;
}

}  // namespace

bool is_same_time(double a, double b) {
  return std::abs(a - b) <= 1e-12 * std::max(std::abs(a), std::abs(b));
}

InputSignal::InputSignal(const Source& source, const FmuVariable& variable, double start,
                         double stop)
    : variable_(&variable), is_held_(!variable.is_real() || variable.variability != "continuous") {
  const text::Table table = text::read_table(source.file, {.headings = {source.column}});
  const std::size_t column = table.column(source.column);
  if (table.rows.empty()) throw InputError({table.file}, "the table has no rows");
  times_ = times_in(table, time_column(table, source.over), start);
  for (const text::Record& row : table.rows) {
    const bool is_word =
        !variable.is_real() && variable.parse(row.cells[column]) && !table.find_number(row, column);
    values_.push_back(is_word ? *variable.parse(row.cells[column])
                              : table.converted(table.number(row, column), column, variable.unit));
    if (const std::string fault = variable.fault_of(values_.back()); !fault.empty())
      throw InputError(table.place(row), fault);
  }
  // A year of hours has rows for 0 to 8759, or for 1 to 8760, so each end may be one row short.
  const std::size_t last = times_.size() - 1;
  const double earliest = last == 0 ? start : 2 * times_[0] - times_[1];
  const double latest = last == 0 ? stop : 2 * times_[last] - times_[last - 1];
  if ((earliest > start && !is_same_time(earliest, start)) ||
      (latest < stop && !is_same_time(latest, stop))) {
    throw InputError(
        {table.file},
        fmt::format(
            "its times go from {} to {} s, but the simulation from {} to {} s; add rows, or "
            "state the unit in the heading, as in \"time (h)\"",
            text::format_number(times_.front()), text::format_number(times_.back()),
            text::format_number(start), text::format_number(stop)));
  }
}

double InputSignal::at(double time) const {
  auto after = std::ranges::upper_bound(times_, time);
  while (after != times_.end() && is_same_time(*after, time)) ++after;
  const auto next = static_cast<std::size_t>(after - times_.begin());
  if (next == 0) return values_.front();
  if (is_held_ || next == times_.size() || time <= times_[next - 1]) return values_[next - 1];
  const double share = (time - times_[next - 1]) / (times_[next] - times_[next - 1]);
  return values_[next - 1] + share * (values_[next] - values_[next - 1]);
}

std::vector<double> InputSignal::jumps() const {
  std::vector<double> times;
  for (std::size_t i = 1; i < times_.size(); ++i) {
    if (times_[i] == times_[i - 1] || (is_held_ && values_[i] != values_[i - 1]))
      times.push_back(times_[i]);
  }
  return times;
}

}  // namespace ballast::adapters
