#include <fmt/core.h>

#include <algorithm>

#include "ballast/adapters/outputs/output_table.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/study/table_attributes.h"
#include "ballast/text/numbers/units.h"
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

class ColumnReader {
 public:
  explicit ColumnReader(const study::Element& output)
      : choice_{output.text("column"), output.find("after"), output.find("sheet").value_or(""),
                number_style(output)},
        label_(output.find("row")),
        unit_(text::parse_unit(output.find("unit").value_or(""))),
        summary_rule_(study::summary_rule(output)),
        selection_(output) {}

  evaluate::Reading operator()(evaluate::Document& document) const {
    const OutputTable& table = table_in(document, choice_);
    const text::Table& head = table.cells.head;
    const std::size_t column = head.column(choice_.heading);
    if (table.cells.rows() == 0) throw InputError(head.place(head.header), "the table has no rows");
    const std::vector<bool> wanted = wanted_rows(table, column);
    const std::vector<double> factors = factors_by_row(table, wanted);
    const auto stated = text::parse_unit(head.unit_of(column));
    const bool converts = unit_ && stated && stated->measures_same_as(*unit_);
    Selection::Chooser matches(selection_);
    table.cells.for_each_cell(column, [&](const Cell& cell) {
      if (!wanted[cell.row]) return;
      evaluate::Reading reading = read_cell(table, cell, column);
      const double factor = converts          ? stated->factor / unit_->factor
                            : factors.empty() ? 1
                                              : factors[cell.row];
      reading.value = converts ? stated->convert(reading.value, *unit_) : reading.value * factor;
      if (reading.error.empty() && matches.would_keep(reading.value)) {
        const auto printed = text::whole_token(cell.text, head.styles[column]);
        reading.resolution = printed ? factor * printed->number.resolution : 0;
      }
      matches.add(std::move(reading));
    });
    if (matches.empty()) throw InputError(head.place(head.header), "the table has only totals");
    evaluate::Reading reading =
        matches.choice(document.name(), fmt::format("the column \"{}\"", choice_.heading));
    if (reading.source.empty()) reading.source = table.source(reading.line);
    if (selection_.takes_last() && !label_ && summary_rule_ == text::SummaryRule::check)
      reading.warning = warning_of_last_row(table, column, reading.line);
    return reading;
  }

 private:
  std::vector<bool> wanted_rows(const OutputTable& table, std::size_t column) const {
    if (label_) return labelled_rows(table.cells, *label_);
    std::vector<bool> wanted(table.cells.rows(), true);
    if (!selection_.reduces() && summary_rule_ != text::SummaryRule::skip) return wanted;
    for (const std::size_t row : table.summaries.left_out({column}, summary_rule_))
      wanted[row] = false;
    return wanted;
  }

  static std::vector<bool> labelled_rows(const text::PackedTable& table, const std::string& label) {
    constexpr std::size_t kMostLabels = 2000;
    std::vector<bool> wanted;
    std::vector<std::string> labels;
    table.for_each_row([&](const text::Record& row) {
      wanted.push_back(has_label(row, label));
      if (labels.size() < kMostLabels && (labels.empty() || labels.back() != row.cells[0]))
        labels.push_back(row.cells[0]);
    });
    if (std::find(wanted.begin(), wanted.end(), true) != wanted.end()) return wanted;
    throw InputError({table.head.file}, fmt::format("no row starts with \"{}\"{}", label,
                                                    text::did_you_mean(label, labels)));
  }

  /// The conversion of each row to the output's unit, where a column gives the rows' units. Empty
  /// if no row needs it. Rows in different units cannot be combined without a target unit.
  std::vector<double> factors_by_row(const OutputTable& table,
                                     const std::vector<bool>& wanted) const {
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
      if (selection_.reduces() &&
          (!own->measures_same_as(*first) || own->factor != first->factor)) {
        throw InputError(
            {table.cells.head.file, cell.line},
            fmt::format("this row is in {}, and an earlier one in another unit; give the output a "
                        "unit=\"...\" that both can be converted to, or pick rows with row=\"...\"",
                        written));
      }
    });
    return factors;
  }

  static evaluate::Reading read_cell(const OutputTable& table, const Cell& cell,
                                     std::size_t column) try {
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

  static std::string warning_of_last_row(const OutputTable& table, std::size_t column, int line) {
    const std::vector<text::SummaryRow> summaries = table.summaries.find({column});
    if (summaries.empty() || summaries.back().line != line) return "";
    return fmt::format(
        "{}: the last row looks like a total or an average, and it is the row that is read; set "
        "summary=\"keep\" if that is intended, or summary=\"skip\"",
        table.cells.head.file);
  }

  TableChoice choice_;
  std::optional<std::string> label_;
  std::optional<text::Unit> unit_;
  text::SummaryRule summary_rule_;
  Selection selection_;
};

}  // namespace

ReadFunction column_reader(const study::Element& output) {
  allow_reader(output, {"column", "row", "after", "sheet", "summary"});
  return ColumnReader(output);
}

}  // namespace ballast::adapters
