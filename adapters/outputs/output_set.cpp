#include "ballast/adapters/outputs/output_set.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/text/strings.h"

namespace ballast::adapters {

evaluate::Output output_of(const study::Element& element) {
  return {std::string(text::trim(element.text("name"))), element.find("unit").value_or("")};
}

void OutputSet::add(Entry entry) {
  const std::string& name = entry.output.name;
  const bool taken = std::any_of(entries_.begin(), entries_.end(),
                                 [&](const Entry& other) { return other.output.name == name; });
  const auto variable = variables_->find(name);
  if (entry.shown && variable &&
      variables_->all[*variable].role == study::Variable::Role::earlier_output) {
    throw InputError(entry.place,
                     fmt::format("an earlier stage has an output \"{}\" too; rename one of them. A "
                                 "built-in stage gives all its outputs, unless it lists some with "
                                 "<output name=\"...\"/>",
                                 name));
  }
  if (taken || (entry.shown && variable)) {
    throw InputError(
        entry.place,
        fmt::format("<output name=\"{}\">: {} already has this name; rename one of them", name,
                    taken ? "another output" : "a variable"));
  }
  if (entry.shown) shown_.push_back(entry.output);
  entries_.push_back(std::move(entry));
}

void OutputSet::add_source(evaluate::Output output, std::size_t source, const Place& place,
                           bool shown) {
  add({.output = std::move(output), .place = place, .shown = shown, .source = source});
}

void OutputSet::add_expression(const study::Element& element) {
  element.allow({"name", "expr", "unit"});
  add({.output = output_of(element), .place = element.place, .formula = element.text("expr")});
}

void OutputSet::finish() {
  std::vector<std::string> names;
  const std::size_t first = variables_->all.size();
  std::set<std::size_t> waiting;
  for (const Entry& entry : entries_) names.push_back(entry.output.name);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].source) continue;
    entries_[i].expression = variables_->expression(entries_[i].formula, entries_[i].place, names);
    waiting.insert(first + i);
  }
  while (!waiting.empty()) {
    const auto ready = std::find_if(waiting.begin(), waiting.end(), [&](std::size_t candidate) {
      const std::vector<std::size_t>& used = entries_[candidate - first].expression->used();
      return std::none_of(used.begin(), used.end(),
                          [&](std::size_t name) { return waiting.contains(name); });
    });
    if (ready == waiting.end()) {
      const Entry& stuck = entries_[*waiting.begin() - first];
      throw InputError(
          stuck.place,
          fmt::format(
              "<output name=\"{}\">: its expression is circular; an output cannot depend on itself",
              stuck.output.name));
    }
    order_.push_back(*ready - first);
    waiting.erase(ready);
  }
  const std::vector<std::size_t> needed = needed_sources();
  for (const bool shown : {true, false}) {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (entries_[i].shown == shown &&
          (shown || std::ranges::binary_search(needed, entries_[i].source.value_or(0))))
        values_.push_back(i);
    }
  }
}

evaluate::Structure OutputSet::structure(const std::vector<bool>& inputs) const {
  const std::size_t first = variables_->all.size();
  evaluate::Structure structure;
  for (const std::size_t i : values_) {
    const Entry& entry = entries_[i];
    auto& value =
        structure.values.emplace_back(evaluate::Structure::Value{entry.output.name, entry.formula});
    if (!entry.expression) {
      for (std::size_t v = 0; v < first; ++v) {
        if (inputs[v]) value.arguments.push_back(v);
      }
      continue;
    }
    for (const std::size_t used : entry.expression->used()) {
      const bool is_variable = used < first;
      value.arguments.push_back(
          is_variable ? used
                      : first + (std::ranges::find(values_, used - first) - values_.begin()));
      value.argument_names.push_back(is_variable ? variables_->all[used].name
                                                 : entries_[used - first].output.name);
    }
  }
  return structure;
}

std::vector<std::optional<std::size_t>> OutputSet::sources_of_values() const {
  std::vector<std::optional<std::size_t>> sources;
  sources.reserve(values_.size());
  for (const std::size_t i : values_) sources.push_back(entries_[i].source);
  return sources;
}

std::vector<std::size_t> OutputSet::needed_sources() const {
  std::set<std::size_t> needed;
  const std::size_t first = variables_->all.size();
  for (const Entry& entry : entries_) {
    if (entry.source && entry.shown) needed.insert(*entry.source);
    if (!entry.expression) continue;
    for (const std::size_t name : entry.expression->used()) {
      if (name >= first && entries_[name - first].source)
        needed.insert(*entries_[name - first].source);
    }
  }
  return {needed.begin(), needed.end()};
}

void OutputSet::mark_used(std::vector<bool>& used) const {
  for (const std::size_t entry : order_) {
    for (const std::size_t name : entries_[entry].expression->used()) {
      if (name < used.size()) used[name] = true;
    }
  }
}

evaluate::Outcome OutputSet::outcome(const evaluate::Point& point,
                                     std::span<const double> sources) const {
  std::vector<double> values;
  values.reserve(point.size() + entries_.size());
  if (!order_.empty()) values.assign(point.begin(), point.begin() + std::ssize(variables_->all));
  const std::size_t first = values.size();
  for (const Entry& entry : entries_) values.push_back(entry.source ? sources[*entry.source] : 0);
  for (const std::size_t entry : order_)
    values[first + entry] = (*entries_[entry].expression)(values);

  evaluate::Outcome outcome{.status = evaluate::Outcome::Status::ok};
  outcome.values.reserve(shown_.size());
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (!entries_[i].shown) continue;
    if (!std::isfinite(values[first + i])) {
      return {
          .status = evaluate::Outcome::Status::failed,
          .failure = fmt::format("output \"{}\" is not a finite number", entries_[i].output.name)};
    }
    outcome.values.push_back(values[first + i]);
  }
  for (std::size_t k = shown_.size(); k < values_.size(); ++k)
    outcome.unshown.push_back(values[first + values_[k]]);
  return outcome;
}

std::vector<Origin> OutputSet::origins(const std::function<Origin(std::size_t)>& of_source) const {
  std::vector<Origin> origins;
  for (const Entry& entry : entries_) {
    if (entry.shown)
      origins.push_back(entry.source ? of_source(*entry.source)
                                     : Origin{entry.place, entry.formula});
  }
  return origins;
}

}  // namespace ballast::adapters
