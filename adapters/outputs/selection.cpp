#include "ballast/adapters/outputs/selection.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/adapters/inputs/input_file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using evaluate::Reading;

Reading reduce_readings(const std::vector<Reading>& matches, const std::string& reduction) {
  const auto lower = [](const Reading& a, const Reading& b) { return a.value < b.value; };
  if (reduction == "min") return *std::min_element(matches.begin(), matches.end(), lower);
  if (reduction == "max") return *std::max_element(matches.begin(), matches.end(), lower);
  Reading total{.line = matches.front().line,
                .source = fmt::format("the {} of {} values", reduction, matches.size())};
  for (const Reading& match : matches) total.value += match.value;
  if (reduction == "mean") total.value /= static_cast<double>(matches.size());
  return total;
}

}  // namespace

Selection::Selection(const study::Element& element) {
  if (element.has("reduce") && element.has("occurrence"))
    element.fail("give reduce or occurrence, not both");
  const std::string rule =
      element.has("reduce")
          ? element.choice("reduce", {"sum", "mean", "min", "max", "first", "last"})
          : element.find("occurrence").value_or("");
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

Reading Selection::choose(const std::vector<Reading>& matches, const std::string& file,
                          const std::string& what) const {
  if (occurrence_) {
    if (*occurrence_ > static_cast<long long>(matches.size())) {
      throw InputError({file},
                       fmt::format("occurrence {} of {} is asked for, but there are only {}",
                                   *occurrence_, what, matches.size()));
    }
    return *occurrence_ < 0 ? matches.back() : matches[static_cast<std::size_t>(*occurrence_ - 1)];
  }
  for (const Reading& match : matches) {
    if (!match.error.empty()) return match;
  }
  if (reduces()) return reduce_readings(matches, reduction_);
  const Reading& first = matches.front();
  for (const Reading& other : matches) {
    if (other.value == first.value) continue;
    const auto shown = [](const Reading& one) {
      return text::format_number(one.value) +
             (one.line > 0 ? fmt::format(" on line {}", one.line) : "");
    };
    throw InputError(
        {file},
        fmt::format("{} matches {} times, with different values ({}, {}); choose one with "
                    "occurrence=\"first\", \"last\" or a number, or combine them with reduce",
                    what, matches.size(), shown(first), shown(other)));
  }
  return first;
}

text::NumberStyle number_style(const study::Element& element) {
  text::NumberStyle style{.decimal = decimal_mark(element)};
  if (element.has("thousands"))
    style.thousands = element.find("thousands") == " "
                          ? ' '
                          : element.choice("thousands", {",", ".", " ", "'"})[0];
  if (style.decimal != 0 && style.decimal == style.thousands)
    element.fail("decimal and thousands must differ");
  return style;
}

Reading reading_of(const text::Number& number, std::string_view line, const Place& place) {
  constexpr std::size_t kShownBefore = 70;
  const std::size_t from =
      number.begin > kShownBefore ? line.find(' ', number.begin - kShownBefore) : 0;
  Reading reading{.value = number.value,
                  .resolution = number.resolution,
                  .line = place.line,
                  .source = text::excerpt(line.substr(std::min(from, number.begin)))};
  const std::string_view written = line.substr(number.begin, number.end - number.begin);
  if (number.kind == text::Number::Kind::not_finite) {
    reading.error =
        located(place, fmt::format("{} stands where a number should", text::excerpt(written)));
  }
  if (number.kind == text::Number::Kind::ambiguous) {
    reading.error = located(
        place, fmt::format("\"{}\" is ambiguous; say what its marks are with decimal=\",\" or "
                           "decimal=\".\", and thousands=\"...\"",
                           text::excerpt(written)));
  }
  return reading;
}

Reading reading_of_cell(std::string_view cell, text::NumberStyle style, std::string_view line,
                        const Place& place) {
  cell = text::trim(cell);
  const auto number = text::whole_number(cell, style);
  Reading reading = number ? reading_of(*number, cell, place)
                           : Reading{.line = place.line,
                                     .error = located(place, fmt::format("\"{}\" is not a number",
                                                                         text::excerpt(cell)))};
  reading.source = text::excerpt(line);
  return reading;
}

}  // namespace ballast::adapters
