#include "ballast/adapters/chain/chain_structure.h"

#include <algorithm>
#include <map>
#include <set>

namespace ballast::adapters {

ChainStructure::ChainStructure(std::size_t variables, std::span<const Stage> stages,
                               const OutputSet& outputs)
    : whole(outputs.structure(std::vector<bool>(variables))) {
  const std::vector<std::optional<std::size_t>> sources = outputs.sources_of_values();
  // By a stage's variable, which may be an earlier output: its position as an argument.
  std::vector<std::size_t> known(variables);
  for (std::size_t v = 0; v < variables; ++v) known[v] = v;
  std::map<std::string, std::set<std::size_t>> inputs_of_stage;
  for (std::size_t s = 0; s < stages.size(); ++s) {
    const study::StageLinks& links = stages[s].study->stage.value();
    std::vector<bool> used(known.size());
    stages[s].model->mark_inputs(used);
    std::set<std::size_t>& inputs = inputs_of_stage[links.name];
    for (std::size_t v = 0; v < used.size(); ++v) {
      if (used[v]) inputs.insert(known[v]);
    }
    for (const study::StageLinks::File& file : links.received)
      inputs.insert(inputs_of_stage[file.stage].begin(), inputs_of_stage[file.stage].end());

    evaluate::Structure own = stages[s].model->structure();
    const std::size_t first = known.size();
    const std::size_t shown = stages[s].model->outputs().size();
    for (std::size_t k = 0; k < own.values.size(); ++k) {
      const auto as_source = k < shown
                                 ? std::ranges::find(sources, std::optional(first - variables + k))
                                 : sources.end();
      if (as_source != sources.end()) {
        known.push_back(variables + (as_source - sources.begin()));
        continue;
      }
      known.push_back(variables + whole.values.size());
      whole.values.emplace_back();
      further.push_back({s, k});
    }
    for (std::size_t k = 0; k < own.values.size(); ++k) {
      evaluate::Structure::Value& value = own.values[k];
      for (std::size_t& argument : value.arguments) argument = known[argument];
      if (value.formula.empty()) value.arguments.assign(inputs.begin(), inputs.end());
      whole.values[known[first + k] - variables] = std::move(value);
    }
    known.resize(first + shown);
  }
}

}  // namespace ballast::adapters
