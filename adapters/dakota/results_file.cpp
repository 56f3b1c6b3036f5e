#include "ballast/adapters/dakota/results_file.h"

#include <fmt/format.h>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

struct LabelledValues {
  std::vector<evaluate::Reading> values;
  std::vector<std::string> labels;  ///< empty where a value has none
};

LabelledValues values_in(evaluate::Document& document) {
  LabelledValues found;
  Place place{document.name()};
  for (const std::string_view line : lines_of(document)) {
    ++place.line;
    for (const std::string_view word : text::words(line)) {
      if (word.starts_with('[')) return found;
      if (const auto number = text::whole_number(word)) {
        found.values.push_back(reading_of_cell(word, {}, line, place));
        found.labels.emplace_back();
      } else if (!found.labels.empty() && found.labels.back().empty()) {
        found.labels.back() = word;
      } else {
        throw InputError(place, fmt::format("\"{}\" is not a value; each line must hold a number, "
                                            "optionally followed by a label",
                                            text::excerpt(word)));
      }
    }
  }
  return found;
}

}  // namespace

bool dakota_reports_failure(evaluate::Document& document) {
  return text::lower(text::trim(document.plain_text()).substr(0, 4)) == "fail";
}

std::vector<evaluate::Reading> read_dakota_results(evaluate::Document& document,
                                                   const std::vector<std::string>& functions,
                                                   bool labeled) {
  const LabelledValues found = values_in(document);
  std::vector<evaluate::Reading> by_label;
  for (const std::string& function : functions) {
    const auto at = text::position_of(found.labels, function);
    if (!at && labeled)
      throw InputError({document.name()}, fmt::format("no value is labelled \"{}\"", function));
    if (at && std::count(found.labels.begin(), found.labels.end(), function) == 1)
      by_label.push_back(found.values[*at]);
  }
  if (by_label.size() == functions.size()) return by_label;

  if (found.values.size() != functions.size()) {
    throw InputError({document.name()},
                     fmt::format("it holds {}, but the study has {}; list one <output> for each "
                                 "value, in the driver's order",
                                 text::count_of(found.values.size(), "value"),
                                 text::count_of(functions.size(), "output")));
  }
  for (std::size_t i = 0; i < functions.size(); ++i) {
    if (text::position_of(functions, found.labels[i]).value_or(i) == i) continue;
    throw InputError({document.name(), found.values[i].line},
                     fmt::format("the value labelled \"{}\" is where \"{}\" was expected; list the "
                                 "outputs in the driver's order",
                                 found.labels[i], functions[i]));
  }
  return found.values;
}

}  // namespace ballast::adapters
