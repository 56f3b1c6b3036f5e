#include "ballast/adapters/outputs/selection.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/inputs/input_file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
using evaluate::Reading;

Selection::Selection(const study::Element& element) {
  if (element.has("reduce") && element.has("occurrence"))
    element.fail("give reduce or occurrence, not both");
  const std::string rule =
      element.has("reduce")
          ? element.choice("reduce", {"sum", "mean", "min", "max", "first", "last", "integral"})
          : element.find("occurrence").value_or("");
  if (rule == "integral" && !element.has("over"))
    element.fail("an integral needs a column, and over=\"...\", the column of time", "reduce");
  if (rule == "first" || rule == "last") {
    occurrence_ = rule == "first" ? 1 : -1;
  } else if (element.has("reduce")) {
    reduction_ = rule;
  } else if (element.has("occurrence")) {
    if (!text::parse_number(rule))
      element.fail("occurrence must be first, last or a number from 1", "occurrence");
    occurrence_ = element.find_integer("occurrence", 1, 1'000'000'000);
  }
}

bool Selection::Chooser::would_keep(double value) const {
  if (const auto occurrence = selection_.occurrence_)
    return *occurrence < 0 || static_cast<std::size_t>(*occurrence) == count_ + 1;
  return count_ == 0 || (value < chosen_.value && selection_.reduction_ == "min") ||
         (value > chosen_.value && selection_.reduction_ == "max");
}

void Selection::Chooser::add(Reading match) {
  const bool is_kept = would_keep(match.value);
  ++count_;
  if (selection_.occurrence_) {
    if (is_kept) chosen_ = std::move(match);
    return;
  }
  if (!chosen_.error.empty()) return;
  sum_ += match.value;
  if (is_kept || !match.error.empty()) {
    chosen_ = std::move(match);
  } else if (!selection_.reduces() && !different_ && match.value != chosen_.value) {
    different_ = std::move(match);
  }
}

Reading Selection::Chooser::choice(const std::string& file, const std::string& what) const {
  if (const auto occurrence = selection_.occurrence_; occurrence > static_cast<long long>(count_)) {
    throw InputError({file}, fmt::format("occurrence {} of {} was requested, but there are only {}",
                                         *occurrence, what, count_));
  }
  if (!chosen_.error.empty()) return chosen_;
  if (const std::string& reduction = selection_.reduction_;
      reduction == "sum" || reduction == "mean") {
    return {.value = reduction == "sum" ? sum_ : sum_ / static_cast<double>(count_),
            .line = chosen_.line,
            .source = fmt::format("the {} of {} values", reduction, count_),
            .warning = chosen_.warning};
  }
  if (!different_) return chosen_;
  const auto shown = [](const Reading& one) {
    return text::format_number(one.value) +
           (one.line > 0 ? fmt::format(" on line {}", one.line) : "");
  };
  throw InputError(
      {file}, fmt::format("{} matches {} times, with different values ({}, {}); choose one with "
                          "occurrence=\"first\", \"last\" or a number, or combine them with reduce",
                          what, count_, shown(chosen_), shown(*different_)));
}

Reading Selection::choose(const std::vector<Reading>& matches, const std::string& file,
                          const std::string& what) const {
  Chooser chooser(*this);
  for (const Reading& match : matches) chooser.add(match);
  return chooser.choice(file, what);
}

Reading default_reading(std::optional<double> otherwise, const Place& place,
                        const std::string& problem) {
  if (!otherwise) throw InputError(place, problem);
  return {.value = *otherwise,
          .line = place.line,
          .source = "the default: " + text::excerpt(problem, 160)};
}

text::NumberStyle number_style(const study::Element& element) {
  text::NumberStyle style{.decimal = decimal_mark(element)};
  if (element.has("thousands"))
    style.thousands = element.find("thousands") == " "
                          ? ' '
                          : element.choice("thousands", {",", ".", " ", "'"})[0];
  if (style.decimal != 0 && style.decimal == style.thousands)
    element.fail("decimal and thousands must differ");
  if (element.has("brackets")) {
    using Brackets = text::NumberStyle::Brackets;
    const bool negative = element.choice("brackets", {"negative", "ignore"}) == "negative";
    style.brackets = negative ? Brackets::negative : Brackets::ignored;
  }
  return style;
}

Reading reading_of(const text::Number& number, std::string_view line, const Place& place) {
  return reading_of(text::NumberToken{number, {}, number.begin, number.end}, line, place);
}

Reading reading_of(const text::NumberToken& token, std::string_view line, const Place& place) {
  const text::Number& number = token.number;
  constexpr std::size_t kShownBefore = 70;
  const std::size_t from =
      number.begin > kShownBefore ? line.find(' ', number.begin - kShownBefore) : 0;
  Reading reading{.value = number.value,
                  .resolution = number.resolution,
                  .line = place.line,
                  .source = text::excerpt(line.substr(std::min(from, number.begin)))};
  if (!token.is_sure()) reading.error = located(place, text::describe_doubt(token, line));
  return reading;
}

Reading reading_of_cell(std::string_view cell, text::NumberStyle style, std::string_view line,
                        const Place& place) {
  cell = text::trim(cell);
  const auto number = text::whole_token(cell, style);
  Reading reading = number ? reading_of(*number, cell, place)
                           : Reading{.line = place.line,
                                     .error = located(place, fmt::format("\"{}\" is not a number",
                                                                         text::excerpt(cell)))};
  reading.source = text::excerpt(line);
  return reading;
}

}  // namespace ballast::adapters
