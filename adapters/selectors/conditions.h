#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/text/tables/packed_table.h"

namespace ballast::adapters {

/// The attribute `where`: conditions on a table's rows that must all hold.
class Conditions {
 public:
  /// With no such attribute, every row is picked.
  explicit Conditions(const study::Element& element);

  struct Rows {
    std::vector<bool> picked;
    /// If none is: the condition that left none, with the nearest value.
    std::string problem;
    /// Of a row that is left out although its cell looks like the wanted one, as Wind and wind do.
    std::string warning;
  };
  /// Throws InputError if the table lacks a column, unless it has no heading at all.
  Rows apply(const text::PackedTable& table) const;

  bool empty() const { return all_.empty(); }
  std::vector<std::string> headings() const;

 private:
  enum class Test : std::uint8_t { differs, at_most, at_least, equals, below, above };
  struct Condition {
    std::string written;
    std::string heading;
    Test test = Test::equals;
    std::vector<std::string> values;  ///< any of which will do
    std::vector<std::optional<double>> numbers;

    bool holds(const text::Table& head, std::size_t column,
               const text::PackedTable::Cell& cell) const;
  };

  std::vector<Condition> all_;
};

}  // namespace ballast::adapters
