#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::models {

/// The names that a column may have, the best first, in the form that `heading_name` gives.
using Aliases = std::span<const std::string_view>;

/// In lower case, with 2 for ².
std::string letters_and_digits(std::string_view text);

/// The end of a heading that may give its unit: "(W/m²)", or the "_kw" of "load_kw".
std::string_view unit_text(std::string_view heading);

/// A heading's letters and digits in lower case, without its unit: "Dry-bulb (C)" is "drybulb".
std::string heading_name(std::string_view heading);

/// A column's unit, from its heading or the row under it, in the same form: "kwm2" for [kW/m²].
std::string column_unit(const text::Table& table, std::size_t column);

std::optional<std::size_t> find_aliased(const text::Table& table, Aliases aliases);

/// A table of values in time, and the text above it.
struct Sheet {
  text::Table table;
  std::string preamble;
};

/// The header is the line with the most of the `known` names; with none, it is found by shape.
/// Notes under the table are dropped.
Sheet parse_sheet(std::string_view text, const std::string& file,
                  const std::vector<std::string_view>& known, text::TableOptions options = {});

/// The text of a file or a workbook, and what is then known of its layout.
std::pair<std::string, text::TableOptions> read_sheet_text(
    const std::filesystem::path& path, const std::vector<std::string_view>& known);

/// A number with either decimal mark, and none for thousands.
std::optional<double> bare_number(std::string_view text);

/// In a preamble's row of values under a row of names, the value of `key`.
std::optional<std::string> cell_under(std::string_view preamble, std::string_view key);

/// The number that a preamble gives for one of `keys`, whether as "Latitude: 50.85" or in a row of
/// values under a row of names.
std::optional<double> stated_number(std::string_view preamble, Aliases keys);

}  // namespace ballast::models
