#include "ballast/adapters/workbook/recalculated_cells.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/external/external.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/workbook/office.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/strings.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::adapters {
namespace {

/// Nothing for an empty cell. Throws InputError for an error or for text.
std::optional<double> number_in_cell(const nlohmann::json& value, const std::string& name,
                                     const Place& place) {
  if (value.is_number()) return value.get<double>();
  if (value.is_object()) {
    const std::string source = value.value("from", "");
    throw InputError(
        place, fmt::format("{} is {}{}", name, office_error_text(value),
                           source.empty() || source == name ? "" : ", which starts at " + source));
  }
  const std::string written = value;
  if (written.empty()) return std::nullopt;
  throw InputError(place, fmt::format("{} holds the text \"{}\", not a number", name,
                                      text::excerpt(written, 40)));
}

std::vector<double> numbers_in_cells(const nlohmann::json& values,
                                     const std::vector<std::string>& names, const Place& place) {
  std::vector<double> numbers;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::optional<double> number = number_in_cell(values.at(i), names[i], place);
    if (!number) throw InputError(place, names[i] + " is empty, and a series can have no gaps");
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::vector<text::SheetCell> RecalculatedCells::pick(const study::Element& element,
                                                     const char* attribute) const {
  const std::string reference = element.text(attribute);
  std::vector<text::SheetCell> picked;
  try {
    picked = cells_.pick(reference);
  } catch (const InputError& error) {
    element.fail(error.what(), attribute);
  }
  const auto has_content = [](const text::SheetCell& cell) {
    return cell.has_formula || !cell.text.empty();
  };
  if (std::ranges::none_of(picked, has_content)) {
    element.fail(fmt::format("{} is empty{}", reference,
                             picked.empty() ? "" : cells_.suggest_inputs(picked[0])),
                 attribute);
  }
  return picked;
}

std::string RecalculatedCells::want(const std::vector<std::vector<text::SheetCell>>& groups) {
  nlohmann::json lists = nlohmann::json::array();
  for (const std::vector<text::SheetCell>& group : groups) {
    nlohmann::json& list = lists.emplace_back(nlohmann::json::array());
    for (const text::SheetCell& cell : group)
      list.push_back(office_address(cells_.book(), addresses_.emplace_back(cell.address)));
  }
  std::string file = values_file(json_text(lists));
  wanted_[file] = std::move(lists);
  return file;
}

std::vector<std::string> RecalculatedCells::names_of(
    const std::vector<text::SheetCell>& cells) const {
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const text::SheetCell& cell : cells) names.push_back(cells_.name(cell.address));
  return names;
}

evaluate::Reader RecalculatedCells::output_reader(const study::Element& output) {
  output.allow({"name", "unit", "cell", "expr", "reduce", "default"});
  const std::vector<text::SheetCell> picked = pick(output, "cell");
  const std::string reference = output.text("cell");
  if (picked.size() > 1 && !output.has("reduce")) {
    output.fail(fmt::format("{} has {} cells; add reduce=\"...\", or keep them all with <series>",
                            reference, picked.size()));
  }
  const std::string source =
      picked.size() > 1
          ? reference
          : fmt::format("{} {}", cells_.name(picked[0].address), cells_.label(picked[0].address));
  return {.file = want({picked}),
          .fingerprint = fingerprint_of(output),
          .read = [reference, source, names = names_of(picked), selection = Selection(output),
                   otherwise = output.find_number("default"),
                   place = Place{cells_.book().file()}](evaluate::Document& document) {
            Selection::Chooser numbers(selection);
            for (std::size_t i = 0; i < names.size(); ++i) {
              if (const auto number =
                      number_in_cell(worker_results(document).at(0).at(i), names[i], place))
                numbers.add({.value = *number});
            }
            if (numbers.empty()) return default_reading(otherwise, place, reference + " is empty");
            return evaluate::Reading{.value = numbers.choice(place.file, reference).value,
                                     .source = source};
          }};
}

evaluate::Reader RecalculatedCells::series_reader(const study::Element& series) {
  series.allow({"name", "unit", "cell", "over"});
  const std::vector<text::SheetCell> picked = pick(series, "cell");
  const std::vector<text::SheetCell> times =
      series.has("over") ? pick(series, "over") : std::vector<text::SheetCell>();
  if (!times.empty() && times.size() != picked.size())
    series.fail(fmt::format("cell has {} cells, and over has {}", picked.size(), times.size()));
  // LibreOffice counts days from 30 December 1899, unless the workbook counts from 1904.
  const bool is_dated = !times.empty() && text::parse_date(times[0].text).has_value();
  const double days_before_1970 = cells_.book().counts_from_1904() ? 24'107 : 25'569;
  return {.file = want({picked, times}),
          .fingerprint = fingerprint_of(series),
          .read = [=, names = names_of(picked), time_names = names_of(times),
                   reference = series.text("cell"),
                   place = Place{cells_.book().file()}](evaluate::Document& document) {
            const nlohmann::json& values = worker_results(document);
            std::optional<std::vector<double>> at;
            if (!time_names.empty()) at = numbers_in_cells(values.at(1), time_names, place);
            for (std::size_t i = 0; is_dated && i < at->size(); ++i)
              (*at)[i] = std::round(((*at)[i] - days_before_1970) * 86'400);
            evaluate::Series read =
                checked_series(numbers_in_cells(values.at(0), names, place), at, place, reference);
            read.is_dated = is_dated;
            return series_reading(std::move(read), 0);
          }};
}

}  // namespace ballast::adapters
