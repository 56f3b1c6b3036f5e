#include "ballast/adapters/inputs/template.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/inputs/placeholder_syntax.h"
#include "ballast/adapters/points.h"
#include "ballast/evaluate/spread.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

double placeholder_value(const Placeholder& placeholder, const evaluate::Point& point) {
  return placeholder.expression ? (*placeholder.expression)(point) : point[placeholder.variable];
}

}  // namespace

Template Template::parse(std::string_view source, const Place& start,
                         const study::Variables& variables, const TemplateSyntax& syntax) {
  Template result(variables);
  Place place = start;
  for (auto open = source.find(syntax.open); open != std::string_view::npos;
       open = source.find(syntax.open)) {
    // In {{{x}}} the outer braces belong to the file's own syntax.
    while (source.substr(open + 1).starts_with(syntax.open) && syntax.open != syntax.close) ++open;
    result.append(source.substr(0, open));
    place.line += text::line_at(source, open) - 1;
    source.remove_prefix(open);
    const std::size_t close = source.find(syntax.close, syntax.open.size());
    if (close == std::string_view::npos || text::line_at(source, close) > 1) {
      throw InputError(
          place,
          fmt::format(
              "{0} is not closed by {1} on its line; if {0} belongs to the file itself, choose "
              "others with delimiters=\"&lt;% %&gt;\"",
              syntax.open, syntax.close));
    }
    Placeholder placeholder = parse_placeholder(
        source.substr(syntax.open.size(), close - syntax.open.size()), place, variables);
    placeholder.source = source.substr(0, close + syntax.close.size());
    placeholder.decimal = syntax.decimal;
    result.append(std::move(placeholder));
    source.remove_prefix(close + syntax.close.size());
  }
  result.append(source);
  return result;
}

void Template::append(Placeholder placeholder) {
  placeholders_.push_back(std::move(placeholder));
  literals_.emplace_back();
}

void Template::append(const Template& other) {
  for (std::size_t i = 0; i < other.placeholders_.size(); ++i) {
    append(other.literals_[i]);
    append(other.placeholders_[i]);
  }
  append(other.literals_.back());
}

bool Template::is_number(const Placeholder& placeholder) const {
  return placeholder.kind == Placeholder::Kind::expression ||
         (placeholder.kind == Placeholder::Kind::variable &&
          variables_->all[placeholder.variable].labels.empty());
}

std::string Template::fill(const Placeholder& placeholder, const evaluate::Point& point,
                           const evaluate::Folders& folders) const {
  std::string filled;
  if (is_number(placeholder)) {
    const double value = placeholder_value(placeholder, point);
    if (!std::isfinite(value)) {
      throw InputError(
          placeholder.place,
          fmt::format("{} evaluates to {} at {}; guard the expression, or narrow the ranges",
                      placeholder.source, value, describe_point(*variables_, point)));
    }
    filled =
        placeholder.write_number ? placeholder.write_number(value) : text::format_number(value);
    std::replace(filled.begin(), filled.end(), '.', placeholder.decimal);
  } else {
    filled = placeholder.kind == Placeholder::Kind::study_dir ? folders.study
             : placeholder.kind == Placeholder::Kind::run_dir
                 ? folders.run
                 : variables_->all[placeholder.variable].text(point[placeholder.variable]);
    if (!placeholder.text_format.empty())
      filled = fmt::format(fmt::runtime(placeholder.text_format), filled);
  }
  if (placeholder.width > 0 && text::count_characters(filled) > placeholder.width) {
    throw InputError(
        placeholder.place,
        fmt::format(
            "{} is {}, too wide for its {} characters, and would shift what follows; widen the "
            "field or write fewer decimals",
            placeholder.source, filled, placeholder.width));
  }
  return filled;
}

std::string Template::render(const evaluate::Point& point, const evaluate::Folders& folders) const {
  std::string result = literals_[0];
  for (std::size_t i = 0; i < placeholders_.size(); ++i)
    result.append(fill(placeholders_[i], point, folders)).append(literals_[i + 1]);
  return result;
}

bool Template::holds_numbers() const {
  return std::any_of(placeholders_.begin(), placeholders_.end(),
                     [&](const Placeholder& one) { return is_number(one); });
}

void Template::mark_used(std::vector<bool>& used) const {
  for (const Placeholder& placeholder : placeholders_) {
    if (placeholder.kind == Placeholder::Kind::variable) used[placeholder.variable] = true;
    if (!placeholder.expression) continue;
    for (const std::size_t variable : placeholder.expression->used()) used[variable] = true;
  }
}

void Template::list_substitutions(const evaluate::Point& point,
                                  std::vector<Substitution>& list) const {
  const evaluate::Folders shown{"(the study's folder)", "(the run's folder)"};
  for (const Placeholder& placeholder : placeholders_) {
    list.push_back({placeholder.place, placeholder.source, fill(placeholder, point, shown)});
  }
}

std::optional<std::string> Template::find_loss(const Placeholder& placeholder,
                                               std::span<const evaluate::Point> points) const {
  evaluate::Spread spread;
  double squared_errors = 0;
  double squared_values = 0;
  std::pair<double, double> worst{0, 0};
  for (const evaluate::Point& point : points) {
    const double value = placeholder_value(placeholder, point);
    if (!std::isfinite(value)) return std::nullopt;
    const double written = text::parse_number(placeholder.write_number(value)).value_or(value);
    if (std::abs(written - value) >= std::abs(worst.second - worst.first)) worst = {value, written};
    spread.add(value);
    squared_errors += (written - value) * (written - value);
    squared_values += value * value;
  }
  const std::string example =
      fmt::format("{} is written as {}", text::format_rounded(worst.first, 6), worst.second);
  if (spread.is_blurred_by(std::sqrt(squared_errors / static_cast<double>(points.size())))) {
    return fmt::format("a visible part of its spread (sd {}): {}",
                       text::format_rounded(spread.sd(), 2), example);
  }
  if (squared_errors > 1e-4 * squared_values) return "over 1% of its value: " + example;
  return std::nullopt;
}

void Template::review(const evaluate::Batch& batch, const Warn& warn) const {
  warned_.resize(placeholders_.size());
  const std::span<const evaluate::Point> points = batch.points;
  const std::size_t group = batch.group > 1 ? batch.group : points.size();
  for (std::size_t i = 0; i < placeholders_.size(); ++i) {
    const Placeholder& placeholder = placeholders_[i];
    if (!placeholder.write_number || !is_number(placeholder)) continue;
    for (std::size_t first = 0; first < points.size() && !warned_[i]; first += group) {
      const auto loss =
          find_loss(placeholder, points.subspan(first, std::min(group, points.size() - first)));
      if (!loss) continue;
      warned_[i] = true;
      warn(located(placeholder.place, fmt::format("rounding in {} loses {}; give it more digits",
                                                  placeholder.source, *loss)));
    }
  }
}

}  // namespace ballast::adapters
