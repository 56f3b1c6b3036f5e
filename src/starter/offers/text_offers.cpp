#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/starter/offers/offers.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// The slots that a <set> with these attributes picks; none if it is refused.
std::vector<adapters::Slot> try_selector(const Attributes& selector,
                                         adapters::EditSource& source) try {
  study::Element edit{.tag = "set"};
  for (const auto& [name, value] : selector) {
    if (!value.empty()) edit.attributes.push_back({name, value});
  }
  return edit.has("regex") ? adapters::pick_by_regex(edit, source)
                           : adapters::pick_in_text(edit, source);
} catch (const InputError&) {
  return {};
}

std::string without_marks(std::string_view words) {
  const std::size_t begin = std::min(words.find_first_not_of(" \t\"'{[(,;"), words.size());
  words.remove_prefix(begin);
  return std::string(words.substr(0, words.find_last_not_of(" \t\"'=:,;.[") + 1));
}

/// The ways to find a number by the words on its line, the best first.
std::vector<Attributes> ways_by_words(const adapters::EditSource& source,
                                      const InputNumber& number) {
  constexpr std::size_t kLongestLabel = 80;
  constexpr int kMostFields = 16;
  const std::size_t start = source.lines.start(number.line);
  const std::string_view before = source.text.substr(start, number.begin - start);
  const std::string_view after =
      source.text.substr(number.end, source.lines.end(number.line) - number.end);
  std::vector<Attributes> ways;
  std::vector<std::string> labels;
  if (before.find(number.label) != std::string_view::npos) labels.push_back(number.label);
  labels.push_back(without_marks(before));
  for (const std::string& label : labels) {
    if (label.size() > kLongestLabel || std::ranges::none_of(label, text::is_letter)) continue;
    if (&label == &labels[0] || before.find_first_of("0123456789") == std::string_view::npos)
      ways.push_back({{"label", label}});
    if (&label == &labels.back() && before.find_first_of("0123456789") == std::string_view::npos)
      ways.push_back({{"regex", fmt::format(R"(^\W*{}[\s"'=:,]+([-+.\d][-+.\deEdD]*))",
                                            regex_literal(label))}});
    for (int field = 2; field <= kMostFields && &label == &labels[0]; ++field)
      ways.push_back({{"label", label}, {"field", std::to_string(field)}});
  }
  if (text::trim(before).empty() && std::ranges::any_of(after, text::is_letter) &&
      after.size() < 2 * kLongestLabel) {
    // The name follows the number, as in EnergyPlus, where the label starts with the object's.
    const std::size_t colon = number.label.rfind(": ");
    const std::string field = number.label.substr(colon == std::string::npos ? 0 : colon + 2);
    if (colon != std::string::npos)
      ways.push_back(
          {{"after", number.label.substr(0, colon) + ','}, {"until", ";"}, {"label", field}});
    ways.push_back({{"label", field}});
    const std::string_view name = text::trim(after.substr(after.find_first_not_of(" \t,;")));
    ways.push_back(
        {{"regex", fmt::format(R"(([-+.\d][-+.\deEdD]*)[\s,;]*{}\s*$)", regex_literal(name))}});
  }
  return ways;
}

}  // namespace

Offers offers_in_text(std::string_view source) {
  InputNumbers found = find_input_numbers(source);
  Offers offers;
  for (InputNumber& number : found.numbers) {
    const std::string_view written = source.substr(number.begin, number.end - number.begin);
    Offer& offer = offers.emplace_back(offer_of_number({number.label}, "", {}, 0, written, 0));
    offer.draft.group = number.label.substr(0, number.label.rfind(": "));
    offer.draft.number = std::move(number);
    offer.draft.decimal = found.decimal;
  }
  return offers;
}

Attributes selector_in_text(std::string_view source, const VariableDraft& draft) {
  constexpr int kMostFields = 100;
  const InputNumber& number = draft.number;
  adapters::EditSource edited{source, draft.file, {.decimal = draft.decimal}};
  const auto is_it = [&](const adapters::Slot& slot) { return slot.end == number.end; };
  std::vector<Attributes> by_occurrence;
  for (Attributes& way : ways_by_words(edited, number)) {
    const std::vector<adapters::Slot> slots = try_selector(way, edited);
    const auto found = std::ranges::find_if(slots, is_it);
    if (found == slots.end()) continue;
    if (slots.size() == 1) return way;
    way.emplace_back("occurrence", std::to_string(found - slots.begin() + 1));
    by_occurrence.insert(way[0].first == "after" ? by_occurrence.begin() : by_occurrence.end(),
                         way);
  }
  if (!by_occurrence.empty()) return by_occurrence[0];
  for (int field = 1; field <= kMostFields; ++field) {
    Attributes way{{"line", std::to_string(number.line)},
                   {"field", field > 1 ? std::to_string(field) : ""}};
    if (std::ranges::any_of(try_selector(way, edited), is_it)) return way;
  }
  return {};
}

}  // namespace ballast::starter
