#include "ballast/analysis/formulas.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace ballast::analysis {

Formulas::Formulas(const study::Variables& variables, evaluate::Structure structure,
                   std::size_t outputs)
    : variables_(variables), values_(std::move(structure.values)) {
  if (values_.empty()) {
    std::vector<std::size_t> all(variables.all.size());
    std::iota(all.begin(), all.end(), 0);
    values_.assign(outputs, {.arguments = all});
  }
  for (std::size_t value = 0; value < size(); ++value) {
    std::vector<std::size_t>& sources = sources_.emplace_back(needed_by(value, false));
    std::erase_if(sources, [&](std::size_t each) { return is_formula(each); });
    std::sort(sources.begin(), sources.end());
  }
}

std::vector<std::size_t> Formulas::needed_by(std::size_t value, bool through_sources) const {
  const std::size_t first = variables_.all.size();
  std::vector<std::size_t> order;
  std::vector<bool> is_seen(size());
  const std::function<void(std::size_t)> visit = [&](std::size_t each) {
    if (is_seen[each]) return;
    is_seen[each] = true;
    for (const std::size_t argument : values_[each].arguments) {
      if (argument >= first && (through_sources || is_formula(each))) visit(argument - first);
    }
    order.push_back(each);
  };
  visit(value);
  return order;
}

std::vector<bool> Formulas::variables_reaching(std::size_t value) const {
  std::vector<bool> used(variables_.all.size());
  for (const std::size_t each : needed_by(value, true)) {
    for (const std::size_t argument : values_[each].arguments) {
      if (argument < used.size()) used[argument] = true;
    }
  }
  variables_.follow_derived(used);
  return used;
}

std::vector<bool> Formulas::designs_reaching(std::size_t value) const {
  const std::vector<bool> used = variables_reaching(value);
  std::vector<bool> reaching;
  for (const study::Design& axis : variables_.design) reaching.push_back(used[axis.variable]);
  return reaching;
}

std::vector<bool> Formulas::inputs_among(const std::vector<bool>& used) const {
  std::vector<bool> reaching;
  for (const study::Uncertain& input : variables_.uncertain)
    reaching.push_back(used[input.variable]);
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const study::Correlation& pair : variables_.correlations) {
      if (reaching[pair.a] != reaching[pair.b])
        has_grown = reaching[pair.a] = reaching[pair.b] = true;
    }
  }
  return reaching;
}

std::vector<bool> Formulas::inputs_reaching(std::size_t value) const {
  return inputs_among(variables_reaching(value));
}

std::vector<bool> Formulas::simulated_inputs() const { return inputs_among(simulated_variables()); }

std::vector<bool> Formulas::simulated_variables() const {
  std::vector<bool> simulated(variables_.all.size());
  for (std::size_t value = 0; value < size(); ++value) {
    if (is_formula(value)) continue;
    const std::vector<bool> own = variables_reaching(value);
    for (std::size_t v = 0; v < own.size(); ++v) simulated[v] = simulated[v] || own[v];
  }
  return simulated;
}

Formulas::Evaluator::Evaluator(const Formulas& formulas, std::size_t value)
    : variables_(formulas.variables_),
      result_(variables_.all.size() + value),
      numbers_(variables_.all.size() + formulas.size()) {
  for (study::Derived& rule : variables_.derived) rule.expression = rule.expression.separate();
  const std::size_t first = variables_.all.size();
  for (const std::size_t source : formulas.sources_of(value)) sources_.push_back(first + source);
  for (const std::size_t each : formulas.needed_by(value, false)) {
    if (!formulas.is_formula(each)) continue;
    const evaluate::Structure::Value& step = formulas.values_[each];
    std::vector<std::string> names(numbers_.size());
    for (std::size_t k = 0; k < step.arguments.size(); ++k)
      names[step.arguments[k]] = step.argument_names[k];
    steps_.push_back({first + each, {step.formula, names, {}}});
  }
}

void Formulas::Evaluator::move_to(std::span<const double> coordinates,
                                  std::span<const double> draw) {
  move_to(variables_.point(coordinates, draw));
}

void Formulas::Evaluator::move_to(std::span<const double> point) {
  std::ranges::copy(point, numbers_.begin());
}

double Formulas::Evaluator::operator()(std::span<const double> sources) {
  for (std::size_t k = 0; k < sources_.size(); ++k) numbers_[sources_[k]] = sources[k];
  for (const study::Derived& step : steps_) numbers_[step.variable] = step.expression(numbers_);
  return numbers_[result_];
}

}  // namespace ballast::analysis
