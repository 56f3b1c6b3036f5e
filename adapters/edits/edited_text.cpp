#include "ballast/adapters/edits/edited_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr std::size_t kMostValuesShown = 3;

/// Up to `most` bytes of one end of a line, in whole characters.
std::string context_of(std::string_view part, std::size_t most, bool is_before) {
  std::string shown;
  for (const char c : part) {
    if (!text::is_space(c) || !shown.ends_with(' ')) shown += c >= 0 && c < ' ' ? ' ' : c;
  }
  if (is_before && shown.starts_with(' ')) shown.erase(0, 1);
  const std::size_t count = text::count_characters(shown);
  if (count <= most) return shown;
  if (!is_before) return std::string(text::characters(shown, 1, most)) + "...";
  // The start of a row names it, and the end leads to the value.
  return fmt::format("{}...{}", text::characters(shown, 1, most / 2),
                     text::characters(shown, count - most / 2 + 1, count));
}

}  // namespace

EditedText::EditedText(std::string text, std::string file, std::span<const Edit> edits,
                       const std::vector<std::vector<Slot>>& picks)
    : text_(std::move(text)), file_(std::move(file)), edits_(edits) {
  std::vector<std::pair<const Slot*, std::size_t>> all;
  for (std::size_t edit = 0; edit < picks.size(); ++edit) {
    check(edits_[edit], picks[edit]);
    for (const Slot& slot : picks[edit]) all.emplace_back(&slot, edit);
  }
  // Selectors differ in whether they count a number's quotes.
  const auto digits = [](const Slot& slot) {
    return std::pair(slot.begin + slot.lead, slot.end - slot.trail);
  };
  std::ranges::stable_sort(all, {}, [&](const auto& pick) { return digits(*pick.first); });
  for (const auto& [slot, edit] : all) {
    const bool is_same = !targets_.empty() && digits(targets_.back().slot) == digits(*slot);
    if (is_same && steps_.back() == edit) continue;
    if (!is_same && !targets_.empty() && slot->begin < targets_.back().slot.end) {
      edits_[edit].fail(located(
          place_of(*slot),
          fmt::format(
              "its value overlaps that of the edit on line {}; make both pick the same text",
              edits_[steps_.back()].element().place.line)));
    }
    if (!is_same) targets_.push_back({*slot, manner_of(*slot, text_), steps_.size()});
    steps_.push_back(edit);
    targets_.back().end_step = steps_.size();
  }
}

Place EditedText::place_of(const Slot& slot) const {
  return {file_, file_.empty() ? 0 : text::line_at(text_, slot.begin)};
}

std::string_view EditedText::written(const Slot& slot) const {
  return std::string_view(text_).substr(slot.begin, slot.end - slot.begin);
}

void EditedText::check(const Edit& edit, std::span<const Slot> slots) const {
  if (edit.kind() == Edit::Kind::set) return;
  for (const Slot& slot : slots) {
    if (slot.number || slot.is_void) continue;
    edit.fail(located(place_of(slot), fmt::format("\"{}\" is not a number; narrow the selector{}",
                                                  text::excerpt(written(slot), 40),
                                                  text::whole_number(written(slot))
                                                      ? ", or give the <input> its decimal mark"
                                                      : " so that it picks only numbers")));
  }
  if (std::ranges::all_of(slots, &Slot::is_void)) {
    edit.fail(located(slots.empty() ? Place{file_} : place_of(slots[0]),
                      "every value that it picks is empty or infinite; use <set>"));
  }
}

void EditedText::append_in_format(std::string& into, double value, const Slot& slot,
                                  const Edit& edit) const {
  const Placeholder& format = *edit.format();
  const std::string digits = format.write_number(value);
  if (format.width > 0 && digits.size() > format.width) {
    edit.fail(
        fmt::format("{} is too wide for its {} characters, and would shift what follows; "
                    "widen the format or write fewer decimals",
                    digits, format.width));
  }
  // A field takes in the blanks before its number, so that it ends where that did.
  for (std::size_t width = slot.end - slot.begin, at = slot.begin;
       width < format.width && at > 0 && text_[at - 1] == ' ' && into.ends_with(' '); ++width, --at)
    into.pop_back();
  append_formatted(into, digits, slot, text_);
}

void EditedText::append(std::string& into, const Target& target,
                        std::span<const Edit::Operand> operands) const {
  const Slot& slot = target.slot;
  std::optional<double> value = slot.number;
  const Edit::Operand* set = nullptr;
  const Edit* last = nullptr;
  for (std::size_t step = target.first_step; step < target.end_step; ++step) {
    const Edit& edit = edits_[steps_[step]];
    const Edit::Operand& operand = operands[steps_[step]];
    if (edit.kind() == Edit::Kind::set) {
      value = operand.number;
      set = &operand;
    } else if (value) {
      const double by = operand.number.value_or(0);
      const double result = edit.kind() == Edit::Kind::scale ? *value * by : *value + by;
      if (!std::isfinite(result))
        edit.fail(located(place_of(slot), "the result is too large for a number"));
      value = result == *value ? result : without_round_off(result);
      set = nullptr;
    } else {
      continue;
    }
    last = &edit;
  }
  if (last == nullptr || (value && value == slot.number)) {
    into += written(slot);
  } else if (!value) {
    if (slot.number && last->operand_template().holds_numbers() && last->selector() != "regex") {
      last->fail(
          located(place_of(slot),
                  fmt::format("\"{}\" would replace a number; arithmetic goes inside the braces",
                              text::excerpt(set->text))));
    }
    append_text(into, set->text, slot, text_, last->element().place);
  } else if (last->format() != nullptr) {
    append_in_format(into, *value, slot, *last);
  } else if (set != nullptr && set->is_spelt) {
    append_formatted(into, text::trim(set->text), slot, text_);
  } else {
    append_number(into, *value, slot, target.manner, text_);
  }
}

std::string EditedText::render(std::span<const Edit::Operand> operands) const {
  constexpr std::size_t kRoomForDigits = 16;
  std::string result;
  result.reserve(text_.size() + kRoomForDigits * targets_.size());
  std::size_t copied = 0;
  for (const Target& target : targets_) {
    result.append(text_, copied, target.slot.begin - copied);
    append(result, target, operands);
    copied = target.slot.end;
  }
  result.append(text_, copied);
  return result;
}

std::vector<Slot> EditedText::slots_of(std::size_t edit) const {
  std::vector<Slot> slots;
  for (const Target& target : targets_) {
    const auto steps =
        std::span(steps_).subspan(target.first_step, target.end_step - target.first_step);
    if (std::ranges::count(steps, edit) > 0 &&
        (!target.slot.is_void || edits_[edit].kind() == Edit::Kind::set))
      slots.push_back(target.slot);
  }
  return slots;
}

Difference EditedText::difference(std::size_t edit, std::span<const Edit::Operand> operands) const {
  constexpr std::size_t kReach = 400;
  const std::vector<Slot> slots = slots_of(edit);
  Difference difference{edits_[edit].element().place, edits_[edit].title(),
                        std::string(text::trim(operands[edit].text)), slots.size()};
  for (std::size_t i = 0; i < std::min(slots.size(), kMostValuesShown); ++i) {
    // The last value shows how far the edit reaches.
    const Slot& slot = i + 1 < kMostValuesShown ? slots[i] : slots.back();
    std::string after;
    append(after,
           *std::ranges::lower_bound(targets_, slot.begin, {},
                                     [](const Target& target) { return target.slot.begin; }),
           operands);
    std::string_view start = std::string_view(text_).substr(0, slot.begin);
    start.remove_prefix(start.find_last_of("\r\n") + 1);
    std::string_view rest = std::string_view(text_).substr(slot.end, kReach);
    difference.values.push_back({place_of(slot), context_of(start, 36, true),
                                 text::excerpt(written(slot), 40), text::excerpt(after, 60),
                                 context_of(text::take_line(rest), 14, false)});
  }
  return difference;
}

}  // namespace ballast::adapters
