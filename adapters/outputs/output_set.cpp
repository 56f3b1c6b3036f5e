#include "ballast/adapters/outputs/output_set.h"

#include <fmt/core.h>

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
