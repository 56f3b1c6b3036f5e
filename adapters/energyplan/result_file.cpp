#include "ballast/adapters/energyplan/result_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/adapters/energyplan/distributions.h"
#include "ballast/adapters/energyplan/warning_texts.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/numbers/missing.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using Cells = std::vector<std::string_view>;

/// The first `most` cells. Older versions, and some hourly rows, separate them with NUL.
Cells cells_of(std::string_view line, std::size_t most = SIZE_MAX) {
  Cells cells;
  for (std::size_t begin = 0, end = 0; end <= line.size() && cells.size() < most; ++end) {
    if (end < line.size() && line[end] != '\t' && line[end] != '\0') continue;
    cells.push_back(text::trim(line.substr(begin, end - begin)));
    begin = end + 1;
  }
  return cells;
}

/// With single blanks, and no colon at the end.
std::string tidy(std::string_view heading) {
  const Cells words = text::words(heading);
  std::string joined = text::join({words.begin(), words.end()}, " ");
  if (joined.ends_with(':')) joined.pop_back();
  return joined;
}

/// A result, split as far as its hourly rows.
struct ResultTop {
  explicit ResultTop(evaluate::Document& document) : name(document.name()) {
    // It is Windows-1252 unless it has a byte-order mark. Its NULs would look like UTF-16.
    const bool marked =
        document.bytes().starts_with("\xFF\xFE") || document.bytes().starts_with("\xFE\xFF");
    const std::string_view all = marked ? document.text() : document.bytes();
    const std::size_t split = std::min(all.find("HOURLY VALUES"), all.size());
    hourly = all.substr(split);
    utf8 = std::make_shared<std::string>(text::replace_all(all.substr(0, split), {"\0", 1}, "\t"));
    *utf8 = text::decode(*utf8);
    lines = text::lines(*utf8);
    const auto has_cells = [&](std::size_t line) {
      const Cells cells = cells_of(lines[line]);
      return std::count(cells.begin(), cells.end(), "") + 3 < std::ssize(cells);
    };
    for (annual = 0; annual < lines.size() && tidy(cells_of(lines[annual], 1)[0]) != "Annual";)
      ++annual;
    std::vector<std::size_t> header;
    for (std::size_t line = annual; line-- > 0 && annual < lines.size() && header.size() < 2;) {
      if (has_cells(line)) header.push_back(line);
    }
    if (header.size() < 2) return;
    const Cells upper = cells_of(lines[header[1]]);
    Cells lower = cells_of(lines[header[0]]);
    lower.resize(upper.size());
    for (std::size_t i = 0; i < upper.size(); ++i)
      columns.push_back(tidy(fmt::format("{} {}", upper[i], lower[i])));
    while (!columns.empty() && columns.back().empty()) columns.pop_back();
  }

  Place place(std::size_t line) const { return {name, static_cast<int>(line + 1)}; }

  std::string name;
  std::shared_ptr<std::string> utf8;
  Cells lines;
  std::size_t annual = 0;  ///< the table's first row, or the end
  std::vector<std::string> columns;
  std::string_view hourly;
};

const ResultTop& top_of(evaluate::Document& document) {
  return document.once<ResultTop>("energyplan", [&] { return ResultTop(document); });
}

evaluate::Reading energyplan_cell(std::string_view cell, std::string_view source,
                                  const Place& place) {
  return reading_of_cell(cell, {.decimal = cell.find(',') != std::string_view::npos ? ',' : '.'},
                         source, place);
}

std::vector<evaluate::Reading> summary_values(const ResultTop& top, const std::string& label) {
  std::vector<evaluate::Reading> matches;
  std::vector<std::string> labels;
  for (std::size_t line = 0; line < top.annual; ++line) {
    Cells cells = cells_of(top.lines[line], 4);
    // The version of 2013 writes "label = value", and may put a unit after it.
    if (const std::size_t sign = cells[0].find('='); sign != std::string_view::npos) {
      const Cells after = text::words(cells[0].substr(sign + 1));
      cells[0] = text::trim(cells[0].substr(0, sign));
      if (!after.empty()) cells.insert(cells.begin() + 1, after[0]);
    }
    const auto value = std::find_if(cells.begin() + 1, cells.end(), [](std::string_view cell) {
      return energyplan_number(cell) || text::marks_missing(cell);
    });
    if (cells[0].empty() || value == cells.end()) continue;
    if (text::equal_ignoring_case(labels.emplace_back(tidy(cells[0])), label))
      matches.push_back(
          energyplan_cell(*value, fmt::format("{} | {}", cells[0], *value), top.place(line)));
  }
  if (!matches.empty()) return matches;
  throw InputError({top.name}, fmt::format("the summary has no label \"{}\"{}", label,
                                           text::did_you_mean(label, labels)));
}

std::size_t find_result_column(const ResultTop& top, const std::string& heading) {
  if (top.columns.empty()) throw InputError({top.name}, "it has no table with a row \"Annual:\"");
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < top.columns.size(); ++i) {
    if (text::equal_ignoring_case(top.columns[i], heading)) found.push_back(i);
  }
  if (found.size() == 1) return found[0];
  throw InputError(
      {top.name},
      found.empty()
          ? fmt::format("the table has no column \"{}\"{}", heading,
                        text::did_you_mean(heading, top.columns))
          : fmt::format("{} columns are named \"{}\"; give each source a unique name in the case",
                        found.size(), heading));
}

evaluate::Reading table_value(const ResultTop& top, std::size_t column, const std::string& row) {
  std::vector<std::string> rows;
  for (std::size_t line = top.annual; line < top.lines.size(); ++line) {
    const Cells cells = cells_of(top.lines[line], column + 1);
    if (cells.size() <= column || cells[0].empty()) continue;
    if (!text::equal_ignoring_case(rows.emplace_back(tidy(cells[0])), row)) continue;
    return energyplan_cell(
        cells[column], fmt::format("{} | {} | {}", cells[0], top.columns[column], cells[column]),
        top.place(line));
  }
  throw InputError(
      {top.name}, fmt::format("the table has no row \"{}\"{}", row, text::did_you_mean(row, rows)));
}

std::vector<evaluate::Reading> hourly_values(const ResultTop& top, std::size_t column) {
  std::vector<evaluate::Reading> hours;
  Place place{top.name, text::line_at(*top.utf8, top.utf8->size())};
  for (std::string_view rest = top.hourly; !rest.empty(); ++place.line) {
    const Cells cells = cells_of(text::take_line(rest), column + 1);
    if (text::parse_number(cells[0]) != static_cast<double>(hours.size() + 1)) continue;
    if (cells.size() <= column) throw InputError(place, "this hourly row is incomplete");
    hours.push_back(energyplan_cell(cells[column], cells[column], place));
  }
  if (hours.size() == kEnergyplanHours) return hours;
  throw InputError({top.name},
                   fmt::format("it has {} hourly rows, not {}", hours.size(), kEnergyplanHours));
}

std::vector<std::string> warnings_in(const ResultTop& top) {
  constexpr std::string_view kMark = "WARNING:";
  const std::string_view all = *top.utf8;
  std::vector<std::string> found;
  for (auto at = all.find(kMark); at != std::string_view::npos; at = all.find(kMark, at + 1)) {
    std::string_view rest = text::trim(all.substr(at + kMark.size()));
    rest = text::take_line(rest);
    rest = rest.substr(0, std::min(rest.find(kMark), rest.find("\t\t")));
    if (!rest.starts_with("EnergyPLAN model") && !text::position_of(found, tidy(rest)))
      found.push_back(tidy(rest));
  }
  return found;
}

ReadFunction warning_flag_reader(const study::Element& output) {
  output.allow({"name", "unit", "warning"});
  const std::string wanted = text::lower(tidy(output.text("warning")));
  const auto meant = warning_meant_by(wanted);
  if (meant && text::lower(*meant).find(wanted) == std::string::npos) {
    output.fail(fmt::format(
        "EnergyPLAN's result never contains this text; did you mean warning=\"{}\"?", *meant));
  }
  return [wanted, is_known = meant.has_value()](evaluate::Document& document) {
    for (const std::string& warning : warnings_in(top_of(document))) {
      if (text::lower(warning).find(wanted) != std::string::npos)
        return evaluate::Reading{.value = 1, .source = "WARNING: " + text::excerpt(warning)};
    }
    return evaluate::Reading{
        .source = "no such warning",
        .warning = is_known ? ""
                            : fmt::format("\"{}\" is not in this run's warnings or in any known "
                                          "EnergyPLAN warning; check it against a result file",
                                          text::excerpt(wanted))};
  };
}

}  // namespace

ReadFunction energyplan_reader(const study::Element& output) {
  if (output.has("warning")) return warning_flag_reader(output);
  if (output.has("label")) {
    output.allow({"name", "unit", "label", "occurrence"});
    return [label = tidy(output.text("label")),
            selection = Selection(output)](evaluate::Document& document) {
      return selection.choose(summary_values(top_of(document), label), document.name(),
                              fmt::format("the label \"{}\"", label));
    };
  }
  output.allow({"name", "unit", "label", "warning", "expr", "column", "row", "reduce"});
  if (!output.has("column"))
    output.fail("specify how to read it, with label, column, warning or expr");
  if (output.has("row") == output.has("reduce")) {
    output.fail(
        R"(give a row, such as row="Annual", "June" or an hour, or else reduce="max" over the hours)");
  }
  const std::string row = tidy(output.find("row").value_or(""));
  const long long hour =
      text::parse_number(row) ? *output.find_integer("row", 1, kEnergyplanHours) : 0;
  return [heading = tidy(output.text("column")), row, hour,
          selection = Selection(output)](evaluate::Document& document) {
    const ResultTop& top = top_of(document);
    const std::size_t column = find_result_column(top, heading);
    if (hour > 0) return hourly_values(top, column)[static_cast<std::size_t>(hour - 1)];
    return row.empty() ? selection.choose(hourly_values(top, column), top.name, heading)
                       : table_value(top, column, row);
  };
}

ReadFunction energyplan_series_reader(const study::Element& element) {
  element.allow({"name", "unit", "column"});
  return [heading = tidy(element.text("column"))](evaluate::Document& document) {
    const ResultTop& top = top_of(document);
    const std::vector<evaluate::Reading> rows =
        hourly_values(top, find_result_column(top, heading));
    std::vector<double> hours;
    evaluate::Series series;
    for (const evaluate::Reading& row : rows) {
      if (!row.error.empty()) return row;
      series.values.push_back(row.value);
      hours.push_back(static_cast<double>(series.values.size()));
    }
    series.at = std::make_shared<const std::vector<double>>(std::move(hours));
    return series_reading(std::move(series), rows[0].line);
  };
}

evaluate::Reading energyplan_warnings(evaluate::Document& document) {
  evaluate::Reading reading;
  for (const std::string& warning : warnings_in(top_of(document))) {
    reading.warning +=
        fmt::format("EnergyPLAN warned \"{}\", so the system may not work as designed\n",
                    text::excerpt(warning));
  }
  return reading;
}

}  // namespace ballast::adapters
