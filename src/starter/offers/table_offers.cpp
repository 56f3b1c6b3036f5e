#include <fmt/format.h>

#include "ballast/starter/offers/offers.h"
#include "ballast/starter/offers/table_shape.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// A longer table is offered only by columns and categories.
constexpr std::size_t kMostRowsByCell = 2000;

class TableOfferer {
 public:
  explicit TableOfferer(const TableShape& shape) : shape_(shape), table_(shape.table) {}

  Offers offers;

  /// `wanted` is the attribute that picks `columns`. `name` is empty for the whole table.
  void add_factors(const std::string& wanted, const std::vector<std::size_t>& columns,
                   const std::string& name) {
    const std::string what = wanted == "*" ? "the table" : "column " + wanted;
    if (table_.rows.size() > 1 || columns.size() > 1)
      offer_factor({name}, what, {{"column", wanted}}, values_in(columns, nullptr, 0), wanted,
                   offers);
    std::vector<std::size_t> keys = shape_.categories;
    // In a table with a column for each year, a row is a series of its own.
    if (columns.size() > 1 && shape_.identity.size() == 1 && shape_.has_names && is_by_year())
      keys.push_back(shape_.identity[0]);
    for (const std::size_t key : keys) {
      for (const text::Record* row : shape_.first_rows(key)) {
        const std::vector<double> values = values_in(columns, row, key);
        const std::string where = shape_.condition(*row, key);
        if (values.size() < 2 || row->cells[key].empty()) continue;
        offer_factor({fmt::format("{} {}", name, row->cells[key]),
                      fmt::format("{} {} {}", name, shape_.column_name(key), row->cells[key])},
                     fmt::format("{} where {}", what, where),
                     {{"column", wanted}, {"where", where}}, values, wanted, offers);
      }
    }
  }

  void add_cells(std::size_t column, const std::string& name) {
    if (table_.rows.size() > 1 &&
        (shape_.identity.empty() || !shape_.has_names || table_.rows.size() > kMostRowsByCell))
      return;
    const auto units = table_.find_column("unit");
    for (const text::Record& row : table_.rows) {
      const auto value = table_.find_number(row, column);
      if (!value) continue;
      std::vector<std::string> conditions;
      std::string own = name;
      for (const std::size_t key : shape_.identity) {
        conditions.push_back(shape_.condition(row, key));
        if (table_.rows.size() > 1 || name.empty()) own += ' ' + row.cells[key];
      }
      const std::string wanted = shape_.column_name(column);
      const std::string where = text::join(conditions);
      offers.push_back(offer_of_number(
          {own}, where.empty() ? wanted : fmt::format("{} where {}", wanted, where),
          {{"column", wanted}, {"where", where}}, *value, row.cells[column], row.line));
      offers.back().draft.number.unit = units ? row.cells[*units] : table_.unit_of(column);
      offers.back().draft.group = is_by_year() ? "*" : wanted;
    }
  }

  bool is_by_year() const {
    return !table_.header.cells.empty() &&
           text::parse_number(table_.header.cells[shape_.value_columns.back()]);
  }

 private:
  /// Of the rows that have the cell of `like` in the column `key`; of all if it is null.
  std::vector<double> values_in(const std::vector<std::size_t>& columns, const text::Record* like,
                                std::size_t key) const {
    std::vector<double> values;
    for (const text::Record& row : table_.rows) {
      if (like != nullptr && row.cells[key] != like->cells[key]) continue;
      for (const std::size_t column : columns) {
        if (const auto value = table_.find_number(row, column)) values.push_back(*value);
      }
    }
    return values;
  }

  const TableShape& shape_;
  const text::Table& table_;
};

}  // namespace

Offers offers_in_table(std::string_view source, const text::TableOptions& options) {
  const auto shape = shape_of_table(source, options);
  if (!shape) return {};
  TableOfferer offerer(*shape);
  const std::vector<std::size_t>& columns = shape->value_columns;
  // Columns of different things, such as a cost and an efficiency, have no factor in common.
  if (columns.size() > 1 && (offerer.is_by_year() || !shape->has_names) &&
      shape->table.rows.size() > 1)
    offerer.add_factors("*", columns, "");
  for (const std::size_t column : columns) {
    const std::string wanted = shape->column_name(column);
    std::string name(text::split_heading(shape->column_title(column)).name);
    if (columns.size() == 1 &&
        (wanted.starts_with('#') || text::equal_ignoring_case(name, "value")))
      name.clear();
    if (!offerer.is_by_year() || columns.size() == 1) offerer.add_factors(wanted, {column}, name);
    offerer.add_cells(column, name);
  }
  return std::move(offerer.offers);
}

}  // namespace ballast::starter
