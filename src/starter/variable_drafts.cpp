#include "ballast/starter/variable_drafts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/starter/xml_text.h"
#include "ballast/text/columns.h"
#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {

std::string VariableDraft::element() const {
  const std::string value = text::format_number(number.value);
  if (role == Role::fixed)
    return xml_tag("fixed", {{"name", name}, {"value", value}, {"unit", number.unit}});
  const bool is_design = role == Role::design;
  return xml_tag(is_design ? "design" : "uncertain",
                 {{"name", name},
                  {"distribution", is_design ? "" : "uniform"},
                  {"min", tidy_number(low)},
                  {"max", tidy_number(high)},
                  {"value", is_design && low <= number.value && number.value <= high ? value : ""},
                  {"unit", number.unit}});
}

void choose_variable(std::vector<VariableDraft>& drafts, const std::string& choice,
                     VariableDraft::Role role) {
  const bool is_design = role == VariableDraft::Role::design;
  const Place place{(is_design ? "--design " : "--uncertain ") + choice};
  const std::size_t equals = choice.find('=');
  const std::string name = choice.substr(0, equals);
  const std::vector<std::string> names = text::names_of(drafts);
  const auto position = text::position_of(names, name);
  if (!position)
    throw InputError(place,
                     "no number in the input has this name" + text::did_you_mean(name, names));

  VariableDraft& draft = drafts[*position];
  draft.role = role;
  const double value = draft.number.value;
  draft.low = std::min(value * (is_design ? 0.5 : 0.9), value * (is_design ? 2 : 1.1));
  draft.high = std::max(value * (is_design ? 0.5 : 0.9), value * (is_design ? 2 : 1.1));
  if (const std::size_t dots = choice.find("..", equals); equals != std::string::npos) {
    draft.low = text::parse_number(choice.substr(equals + 1, dots - equals - 1)).value_or(NAN);
    draft.high =
        dots == std::string::npos ? NAN : text::parse_number(choice.substr(dots + 2)).value_or(NAN);
  }
  if (!(draft.low < draft.high))
    throw InputError(place, fmt::format("give a range from low to high, as in {}=0.5..2", name));
}

std::string list_variables(const std::vector<VariableDraft>& drafts) {
  text::TextRows rows;
  for (const VariableDraft& draft : drafts) {
    rows.push_back({fmt::format("{}:{}", draft.file, draft.number.line),
                    fmt::format("{} = {}", draft.name, text::format_number(draft.number.value)),
                    text::excerpt(draft.number.unit), text::excerpt(draft.number.label, 160)});
  }
  return text::align_columns(rows);
}

}  // namespace ballast::starter
