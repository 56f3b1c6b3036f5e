#include "ballast/study/variables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/numbers/number_token.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/uq/sampling.h"

namespace ballast::study {
namespace {

void set_design(const Design& design, double coordinate, std::vector<double>& point) {
  if (design.kind != Design::Kind::choice) point[design.variable] = coordinate;
  for (const Design::Setting& setting : design.settings) {
    point[setting.variable] = setting.values.at(static_cast<std::size_t>(coordinate));
  }
}

/// The design as it is ordered. What is uncertain is 0, and no <require> reads it.
std::vector<double> intended_point(const Variables& variables,
                                   std::span<const double> coordinates) {
  std::vector<double> values(variables.all.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = variables.all[i].value;
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    set_design(variables.design[i], coordinates[i], values);
  for (const Derived& rule : variables.derived) values[rule.variable] = rule.expression(values);
  return values;
}

void remove_uncertain(Variables& variables, std::size_t axis) {
  variables.uncertain.erase(variables.uncertain.begin() + static_cast<std::ptrdiff_t>(axis));
  std::erase_if(variables.correlations,
                [&](const Correlation& pair) { return pair.a == axis || pair.b == axis; });
  for (Correlation& pair : variables.correlations) {
    if (pair.a > axis) --pair.a;
    if (pair.b > axis) --pair.b;
  }
}

/// Fixes a choice together with the columns of its catalogue.
void fix_choice(Variables& variables, const Design& design, std::string_view value,
                const Place& place) {
  const auto coordinate = design.parse(value);
  if (!coordinate) {
    throw InputError(place, fmt::format("{} has no choice \"{}\"{}", design.name, value,
                                        text::did_you_mean(value, design.choices)));
  }
  for (const Design::Setting& setting : design.settings) {
    variables.orphans.push_back(setting.variable);
    variables.all[setting.variable].role = Variable::Role::fixed;
    variables.all[setting.variable].value = setting.values[static_cast<std::size_t>(*coordinate)];
  }
}

void fix_value(Variable& variable, std::string_view value, const Place& place) {
  if (!variable.labels.empty() && !variable.parse(value)) variable.labels.emplace_back(value);
  const auto number = variable.parse(value);
  if (!number) {
    throw InputError(
        place, fmt::format("{} needs a number, such as 2.5, not \"{}\"", variable.name, value));
  }
  variable.role = Variable::Role::fixed;
  variable.value = *number;
}

/// Whether `name` appears in the formula only as one whole side of == or !=.
bool is_only_compared(std::string_view formula, const std::string& name) {
  const auto ends_side = [](std::string_view beyond, bool is_after) {
    return beyond.empty() ||
           std::string_view("(),?:&|").find(is_after ? beyond.front() : beyond.back()) !=
               std::string_view::npos;
  };
  for (auto at = formula.find(name); at != std::string_view::npos;
       at = formula.find(name, at + 1)) {
    const std::size_t end = at + name.size();
    if ((at > 0 && text::is_word_character(formula[at - 1])) ||
        (end < formula.size() && text::is_word_character(formula[end])))
      continue;
    const std::string_view before = text::trim(formula.substr(0, at));
    const std::string_view after = text::trim(formula.substr(end));
    if (!((after.starts_with("==") || after.starts_with("!=")) && ends_side(before, false)) &&
        !((before.ends_with("==") || before.ends_with("!=")) && ends_side(after, true)))
      return false;
  }
  return true;
}

/// In a point, text is its position among the labels. That is enough to compare words. A label
/// with a number in it, such as "203 mm", would be taken for that number.
void refuse_text(const Variable& variable, std::string_view formula, const Place& place) {
  const std::vector<std::string>& labels = variable.labels;
  const auto has_amount = [](const std::string& label) {
    const auto token = text::find_token(label, 0);
    return token && token->begin == 0;
  };
  if (labels.empty() || (std::none_of(labels.begin(), labels.end(), has_amount) &&
                         is_only_compared(formula, variable.name)))
    return;
  const auto first = static_cast<std::size_t>(std::find_if(labels.begin(), labels.end(),
                                                           [](const std::string& label) {
                                                             return !text::parse_number(label);
                                                           }) -
                                              labels.begin()) %
                     labels.size();
  Place written = variable.place;
  if (first < variable.label_lines.size()) written.line = variable.label_lines[first];
  throw InputError(
      place,
      fmt::format(
          "\"{}\" needs a number for {}, but that is \"{}\" at {}:{}; {}", text::excerpt(formula),
          variable.name, text::excerpt(labels[first]), written.file, written.line,
          has_amount(labels[first]) ? "write a plain number there, without a currency, a unit or %"
          : variable.role == Variable::Role::uncertain
              ? "list numbers as its choices, or let the simulator look the word up"
              : "write a number there, or give each choice its numbers in a catalogue"));
}

}  // namespace

std::string Variable::text(double number) const {
  return labels.empty() ? text::format_number(number) : labels.at(static_cast<std::size_t>(number));
}

std::optional<double> Variable::parse(std::string_view written) const {
  if (labels.empty()) return text::parse_number(written);
  const auto position = text::position_of(labels, written);
  return position ? std::optional(static_cast<double>(*position)) : std::nullopt;
}

double Variable::read(const text::Table& table, const text::Record& row, std::size_t column) const {
  if (labels.empty()) return table.converted(table.number(row, column), column, unit);
  const std::string& cell = row.cells[column];
  if (const auto position = parse(cell)) return *position;
  throw InputError(table.place(row), fmt::format("{} has no choice \"{}\"{}", name, cell,
                                                 text::did_you_mean(cell, labels)));
}

std::string Design::text(double coordinate) const {
  return kind == Kind::choice ? choices.at(static_cast<std::size_t>(coordinate))
                              : text::format_number(coordinate);
}

double Design::count_steps() const {
  // 0.3 / 0.1 is a little below 3.
  return std::floor((max - min) / (step > 0 ? step : 1) * (1 + 1e-12));
}

double Design::after_steps(double steps) const {
  if (step == 0 || steps == 0) return min + steps;
  // Fourteen digits turn 0.30000000000000004 back into the 0.3 that was meant.
  const double largest = std::max(std::abs(min), std::abs(max));
  const int decimals = std::max(0, 13 - static_cast<int>(std::floor(std::log10(largest))));
  const double value = min + steps * step;
  return std::min(max, text::parse_number(fmt::format("{:.{}f}", value, decimals), {.decimal = '.'})
                           .value_or(value)) +
         0.0;
}

double Design::nearest(double coordinate) const {
  if (kind == Kind::real && step == 0) return std::clamp(coordinate, min, max);
  return after_steps(
      std::clamp(std::round((coordinate - min) / (step > 0 ? step : 1)), 0.0, count_steps()));
}

std::string Design::range_text() const {
  return fmt::format("{} from {} to {}{}", kind == Kind::integer ? "whole numbers" : "values", min,
                     max, step > 0 ? fmt::format(" in steps of {}", step) : "");
}

std::optional<double> Design::parse(std::string_view written) const {
  const auto number = text::parse_number(written);
  if (kind != Kind::choice) {
    const bool fits = number && *number >= min && *number <= max &&
                      (kind == Kind::real || *number == std::floor(*number));
    if (!fits || step == 0) return fits ? number : std::nullopt;
    const double on_step = nearest(*number);
    return std::abs(on_step - *number) <= 1e-6 * step ? std::optional(on_step) : std::nullopt;
  }
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (choices[i] == written || (number && text::parse_number(choices[i]) == number)) {
      return static_cast<double>(i);
    }
  }
  return std::nullopt;
}

std::vector<std::string> Variables::names() const { return text::names_of(all); }

std::vector<Group> Variables::groups() const {
  std::vector<Group> found;
  for (std::size_t i = 0; i < uncertain.size(); ++i) {
    if (uncertain[i].group.empty()) continue;
    const auto known = std::ranges::find(found, uncertain[i].group, &Group::name);
    if (known == found.end()) {
      found.push_back({uncertain[i].group, {i}});
    } else {
      known->inputs.push_back(i);
    }
  }
  return found;
}

std::optional<std::size_t> Variables::find(std::string_view name) const {
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].name == name) return i;
  }
  return std::nullopt;
}

text::Expression Variables::expression(std::string_view formula, const Place& place,
                                       const std::vector<std::string>& other_names) const {
  std::vector<std::string> known = names();
  known.insert(known.end(), other_names.begin(), other_names.end());
  text::Expression parsed(formula, known, place);
  for (const std::size_t used : parsed.used()) {
    if (used < all.size()) refuse_text(all[used], formula, place);
  }
  return parsed;
}

std::vector<double> Variables::nominal_design() const {
  std::vector<double> coordinates(design.size());
  for (std::size_t i = 0; i < design.size(); ++i) coordinates[i] = design[i].nominal;
  return coordinates;
}

std::vector<double> Variables::nominal_draw() const {
  std::vector<double> draw(uncertain.size());
  for (std::size_t i = 0; i < draw.size(); ++i) draw[i] = uncertain[i].uncertainty.nominal();
  return draw;
}

std::vector<std::vector<double>> Variables::points_of_choices() const {
  std::vector<std::vector<double>> points;
  for (std::size_t i = 0; i < uncertain.size(); ++i) {
    std::vector<double> draw = nominal_draw();
    for (std::size_t k = 0; k < uncertain[i].choices.size(); ++k) {
      draw[i] = static_cast<double>(k);
      points.push_back(point(nominal_design(), draw));
    }
  }
  return points;
}

void Variables::follow_derived(std::vector<bool>& used) const {
  std::for_each(derived.rbegin(), derived.rend(), [&](const Derived& rule) {
    for (const std::size_t input : rule.expression.used())
      used[input] = used[input] || used[rule.variable];
  });
  for (const Design& axis : design) {
    for (const auto& setting : axis.settings)
      used[axis.variable] = used[axis.variable] || used[setting.variable];
  }
}

std::vector<double> Variables::point(std::span<const double> coordinates,
                                     std::span<const double> draw) const {
  std::vector<double> values(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) values[i] = all[i].value;
  for (std::size_t i = 0; i < design.size(); ++i) set_design(design[i], coordinates[i], values);
  for (std::size_t i = 0; i < uncertain.size(); ++i) {
    double& value = values[uncertain[i].variable];
    if (uncertain[i].effect == Uncertain::Effect::replaces) value = draw[i];
    if (uncertain[i].effect == Uncertain::Effect::adds) value += draw[i];
    if (uncertain[i].effect == Uncertain::Effect::scales) value *= 1 + draw[i];
    if (!uncertain[i].values.empty())
      value = uncertain[i].values.at(static_cast<std::size_t>(draw[i]));
    if (all[uncertain[i].variable].is_count) value = std::round(value) + 0.0;
  }
  for (const Derived& rule : derived) values[rule.variable] = rule.expression(values);
  return values;
}

double Variables::violation(std::span<const double> coordinates) const {
  const std::vector<double> values = intended_point(*this, coordinates);
  double sum = 0;
  for (const Condition& condition : conditions) sum += condition.violation(values);
  return sum;
}

std::optional<std::string> Variables::find_breach(std::span<const double> coordinates) const {
  const std::vector<double> values = intended_point(*this, coordinates);
  for (const Condition& condition : conditions) {
    if (condition.violation(values) == 0) continue;
    std::vector<std::string> read;
    for (const std::size_t v : condition.used()) {
      const std::string each =
          fmt::format("{} = {}", all[v].name, text::excerpt(all[v].text(values[v])));
      if (!text::position_of(read, each)) read.push_back(each);
    }
    return fmt::format("the design{}{} breaks the <require> \"{}\" at {}:{}",
                       read.empty() ? "" : " with ", text::join(read),
                       text::excerpt(condition.formula()), condition.place().file,
                       condition.place().line);
  }
  return std::nullopt;
}

void require_nominal_design(const Variables& variables) {
  if (const auto breach = variables.find_breach(variables.nominal_design())) {
    throw InputError(
        fmt::format("{}; give the design variables a value that meets it, or use --set", *breach));
  }
}

void settle_nominal_design(Variables& variables) {
  constexpr std::size_t kTries = 4096;
  std::vector<Design>& axes = variables.design;
  std::vector<double> design = variables.nominal_design();
  if (variables.conditions.empty() || variables.violation(design) == 0) return;
  uq::Matrix shares = uq::sample_unit_cube(uq::Sampling::random, axes.size(), kTries, 0);
  // With many variables, only the neighbourhood of a corner may meet a limit on their sum.
  for (int sixteenth = 0; sixteenth <= 16; ++sixteenth)
    shares.append(std::vector<double>(axes.size(), sixteenth / 16.0));
  double least = HUGE_VAL;
  for (std::size_t r = 0; r < shares.rows(); ++r) {
    double distance = 0;
    for (std::size_t k = 0; k < axes.size(); ++k) {
      if (axes[k].has_value) continue;
      // Sixteenths of a range make numbers that are easy to read.
      const double share =
          axes[k].is_continuous() ? std::round(16 * shares(r, k)) / 16 : shares(r, k);
      design[k] = axes[k].nearest(std::lerp(axes[k].min, axes[k].max, share));
      distance += (share - 0.5) * (share - 0.5);
    }
    if (distance >= least || variables.violation(design) > 0) continue;
    least = distance;
    for (std::size_t k = 0; k < axes.size(); ++k) axes[k].nominal = design[k];
  }
}

void Variables::fix(std::string_view name, std::string_view value, const Place& place) {
  const auto found = find(name);
  if (!found) {
    throw InputError(
        place, fmt::format("no variable named \"{}\"{}", name, text::did_you_mean(name, names())));
  }
  const auto sets_it = [&](const auto& item) { return item.variable == *found; };
  const auto axis = std::find_if(design.begin(), design.end(), sets_it);
  const bool is_whole = axis != design.end()
                            ? axis->kind == Design::Kind::integer
                            : all[*found].is_count && all[*found].role != Variable::Role::fixed;
  const auto input = std::find_if(uncertain.begin(), uncertain.end(), sets_it);
  if (input != uncertain.end() && !input->choices.empty()) {
    const Design listed{.name = input->name,
                        .kind = Design::Kind::choice,
                        .choices = input->choices,
                        .settings = {{*found, input->values}}};
    fix_choice(*this, listed, value, place);
  } else if (axis != design.end() && axis->kind == Design::Kind::choice) {
    fix_choice(*this, *axis, value, place);
  } else {
    fix_value(all[*found], value, place);
  }
  if (is_whole && all[*found].value != std::floor(all[*found].value)) {
    throw InputError(place, fmt::format("{} takes whole numbers, not {}", name, value));
  }
  all[*found].is_set = true;
  if (seed == found) seed.reset();
  all[*found].is_from_input = false;
  std::erase_if(design, sets_it);
  if (const auto rule = std::find_if(derived.begin(), derived.end(), sets_it);
      rule != derived.end()) {
    orphans.insert(orphans.end(), rule->expression.used().begin(), rule->expression.used().end());
    derived.erase(rule);
  }
  for (Design& other : design) std::erase_if(other.settings, sets_it);
  if (input != uncertain.end() && input->effect == Uncertain::Effect::replaces) {
    remove_uncertain(*this, static_cast<std::size_t>(input - uncertain.begin()));
  }
}

}  // namespace ballast::study
