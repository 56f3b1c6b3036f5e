#include "ballast/starter/variable_drafts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/starter/xml_text.h"
#include "ballast/text/columns.h"
#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// Whether a name says that its number counts something.
bool names_a_count(const std::string& name) {
  static const std::vector<std::string_view> signs = text::words(
      "number num n no nr count counts units wells modules panels turbines boreholes stages steps "
      "segments layers floors strings cells iterations years lifetime life periods people "
      "occupants option mode model type flag switch");
  return std::ranges::any_of(text::split(name, '_'), [](std::string_view word) {
    return std::ranges::count(signs, word) > 0;
  });
}

void note_doubts(VariableDraft& draft, bool has_range) {
  const double value = draft.number.value;
  if (has_range && (value < draft.low || value > draft.high)) {
    draft.doubts.push_back(draft.scaled_values > 0
                               ? fmt::format("{} is a factor on {} values, and 1, which leaves "
                                             "them as they are, is outside its range",
                                             draft.name, draft.scaled_values)
                               : fmt::format("the file has {} = {}, which is outside its range; "
                                             "check that it is the number you mean",
                                             draft.name, text::format_number(value)));
  }
  constexpr double kLargestLikelyCount = 100;
  if (draft.is_whole && !draft.is_count && value > 0 &&
      (value <= kLargestLikelyCount || names_a_count(draft.name))) {
    draft.doubts.push_back(
        fmt::format("{} is a whole number in the file, and runs will write fractions; if it is a "
                    "count, add type=\"integer\"",
                    draft.name));
  }
}

}  // namespace

std::vector<const VariableDraft*> edits_of_file(const std::vector<VariableDraft>& drafts,
                                                const std::string& file) {
  std::vector<const VariableDraft*> edits;
  for (const VariableDraft& draft : drafts) {
    if (draft.file == file && draft.role != VariableDraft::Role::left_alone)
      edits.push_back(&draft);
  }
  std::stable_partition(edits.begin(), edits.end(),
                        [](const VariableDraft* draft) { return draft->scaled_values == 0; });
  return edits;
}

std::string VariableDraft::edit() const {
  Attributes attributes = selector;
  attributes.emplace_back(scaled_values > 0 ? "by" : "value", "{{" + name + "}}");
  attributes.emplace_back("format", number.format == "#" ? "" : number.format);
  return xml_tag(scaled_values > 0 ? "scale" : "set", attributes);
}

std::string VariableDraft::element() const {
  const std::string value = text::format_number(number.value);
  if (role == Role::fixed) {
    const bool is_from_input = !selector.empty() && scaled_values == 0 && !is_typed;
    return xml_tag("fixed", {{"name", name},
                             {is_from_input ? "from" : "value", is_from_input ? "input" : value},
                             {"unit", number.unit}});
  }
  const bool is_design = role == Role::design;
  return xml_tag(is_design ? "design" : "uncertain",
                 {{"name", name},
                  {"type", is_count ? "integer" : ""},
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
  if (!draft.is_typed) draft.is_count = draft.is_whole && names_a_count(name);
  if (draft.is_count) {
    draft.low = std::max(std::min(std::round(draft.low), value - 1), std::min(value, 1.0));
    draft.high = std::max(std::round(draft.high), value + 1);
  }
  draft.low = std::max(draft.low, draft.least);
  draft.high = std::min(draft.high, draft.most);
  if (const std::size_t dots = choice.find("..", equals); equals != std::string::npos) {
    draft.low = text::parse_number(choice.substr(equals + 1, dots - equals - 1)).value_or(NAN);
    draft.high =
        dots == std::string::npos ? NAN : text::parse_number(choice.substr(dots + 2)).value_or(NAN);
  }
  if (!(draft.low < draft.high))
    throw InputError(place, fmt::format("give a range from low to high, as in {}=0.5..2", name));
  draft.is_count =
      draft.is_count && draft.low == std::floor(draft.low) && draft.high == std::floor(draft.high);
  note_doubts(draft, equals != std::string::npos);
}

std::string list_variables(const std::vector<VariableDraft>& drafts) {
  text::TextRows rows;
  for (const VariableDraft& draft : drafts) {
    rows.push_back(
        {draft.number.line > 0 ? fmt::format("{}:{}", draft.file, draft.number.line) : draft.file,
         draft.scaled_values > 0
             ? draft.name + " (factor)"
             : fmt::format("{} = {}", draft.name, text::format_number(draft.number.value)),
         text::excerpt(draft.number.unit), text::excerpt(draft.number.label, 160)});
  }
  return text::align_columns(rows);
}

}  // namespace ballast::starter
