#include "ballast/starter/offers/table_outputs.h"

#include <fmt/format.h>

#include "ballast/starter/offers/table_shape.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostRowsByName = 30;

void add_named_rows(const TableShape& shape, const std::string& wanted, const std::string& name,
                    std::vector<TableOutput>& into) {
  const text::Table& table = shape.table;
  const bool is_by_row = shape.identity.size() == 1 && table.rows.size() <= kMostRowsByName &&
                         shape.identity[0] != shape.time;
  // The rows of a list of names and values are different things, which have no sum.
  if (!is_by_row || !name.empty())
    into.push_back({name.empty() ? "" : name + " sum", {{"column", wanted}, {"reduce", "sum"}}});
  for (const std::size_t key : shape.categories) {
    for (const text::Record* row : shape.first_rows(key)) {
      // A long table leaves out the rows that are zero.
      into.push_back({fmt::format("{} {}", name, row->cells[key]),
                      {{"column", wanted},
                       {"where", shape.condition(*row, key)},
                       {"reduce", "sum"},
                       {"default", "0"}}});
    }
  }
  for (const text::Record& row : table.rows) {
    if (!is_by_row) break;
    const std::string& own = row.cells[shape.identity[0]];
    into.push_back({name.empty() ? own : fmt::format("{} {}", name, own),
                    {{"column", wanted}, {"where", shape.condition(row, shape.identity[0])}}});
  }
}

}  // namespace

std::vector<TableOutput> outputs_in_table(std::string_view source) {
  const auto shape = shape_of_table(source, {});
  std::vector<TableOutput> outputs;
  if (!shape || shape->table.header.cells.empty()) return outputs;
  std::vector<TableOutput> series;
  for (const std::size_t column : shape->value_columns) {
    const std::string wanted = shape->column_name(column);
    const std::string name = text::equal_ignoring_case(wanted, "value") ? "" : wanted;
    if (shape->table.rows.size() == 1) {
      outputs.push_back({name, {{"column", wanted}}});
    } else if (shape->has_names) {
      add_named_rows(*shape, wanted, name, outputs);
    } else {
      outputs.push_back({name, {{"column", wanted}, {"reduce", "last"}}});
    }
    if (shape->time && shape->identity == std::vector{*shape->time})
      series.push_back(
          {name, {{"column", wanted}, {"over", shape->column_name(*shape->time)}}, true});
  }
  outputs.insert(outputs.end(), series.begin(), series.end());
  return outputs;
}

}  // namespace ballast::starter
