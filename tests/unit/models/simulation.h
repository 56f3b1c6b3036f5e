#pragma once

#include <map>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include "ballast/models/system.h"
#include "ballast/text/strings.h"

namespace ballast::test {

using Named = std::map<std::string, double>;
using Series = std::map<std::string, std::vector<double>>;

/// A built-in system with inputs and outputs by name.
class Simulation {
 public:
  explicit Simulation(const std::string& name, const models::Files& files = {})
      : spec(models::all_systems().at(position(models::all_systems(), name))),
        system(spec.load(files, [](const std::string&) {})) {}

  std::vector<double> row(const Named& inputs) const {
    std::vector<double> values;
    values.reserve(spec.inputs.size());
    for (const models::InputSpec& input : spec.inputs) values.push_back(input.default_value);
    for (const auto& [name, value] : inputs) values[position(spec.inputs, name)] = value;
    return values;
  }

  std::vector<double> run_rows(const std::vector<double>& rows, int threads = 1) const {
    std::vector<double> outputs(rows.size() / spec.inputs.size() * spec.outputs.size());
    system->run(rows, outputs, threads);
    return outputs;
  }

  Named run(const Named& inputs = {}) const {
    const std::vector<double> values = run_rows(row(inputs));
    Named outputs;
    for (std::size_t i = 0; i < values.size(); ++i) outputs[spec.outputs[i].name] = values[i];
    return outputs;
  }

  Series trace(const Named& inputs = {}) const {
    models::Trace flows = system->trace(row(inputs));
    Series series;
    for (std::size_t i = 0; i < flows.names.size(); ++i)
      series[flows.names[i]] = std::move(flows.series[i]);
    return series;
  }

  const models::SystemSpec& spec;
  std::unique_ptr<models::System> system;

 private:
  template <typename Items>
  static std::size_t position(const Items& items, const std::string& name) {
    if (const auto found = text::position_of(text::names_of(items), name)) return *found;
    throw std::invalid_argument("nothing is named " + name);
  }
};

inline double total(const std::vector<double>& series) {
  return std::accumulate(series.begin(), series.end(), 0.0);
}

/// `inputs` with some of them changed.
inline Named with(const Named& inputs, Named changes) {
  changes.insert(inputs.begin(), inputs.end());
  return changes;
}

}  // namespace ballast::test
