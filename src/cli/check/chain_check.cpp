#include "ballast/cli/check/chain_check.h"

#include <fmt/format.h>

#include "ballast/cli/check/model_check.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

using Stage = adapters::Chain::Stage;

/// What a stage takes: the study's variables, and the values and files of each earlier stage.
text::TextRows flows_into(const adapters::Chain& chain, const Stage& stage,
                          std::span<const evaluate::Outcome> earlier) {
  const std::vector<study::Variable>& variables = stage.study.variables.all;
  std::vector<bool> used(variables.size());
  stage.model->mark_used(used);
  const std::string arrow = "-> " + stage.name();
  text::TextRows rows;
  std::vector<std::string> names;
  std::size_t variable = 0;
  for (; variable < variables.size() &&
         variables[variable].role != study::Variable::Role::earlier_output;
       ++variable) {
    if (used[variable]) names.push_back(variables[variable].name);
  }
  rows.push_back({"the study", arrow, names.empty() ? "no variable" : text::join(names)});
  for (std::size_t source = 0; source < earlier.size(); ++source) {
    const std::string& from = chain.stages()[source].name();
    for (const double value : earlier[source].values) {
      const study::Variable& output = variables[variable];
      if (!used[variable++]) continue;
      rows.push_back(
          {from, arrow,
           std::string(text::trim(fmt::format("{} = {} {}", output.name,
                                              text::format_rounded(value, 6), output.unit)))});
    }
    for (const study::StageLinks::File& file : stage.study.stage->received) {
      if (file.stage != from) continue;
      const auto bytes = static_cast<double>(chain.passed_file(file, earlier).bytes);
      rows.push_back(
          {from, arrow,
           fmt::format("{} ({})", evaluate::shown_name(file.name), text::format_bytes(bytes))});
    }
  }
  return rows;
}

}  // namespace

adapters::Inspection check_chain(const adapters::Chain& chain, const evaluate::Point& point,
                                 const Warn& warn) {
  std::vector<adapters::Inspection> runs;
  std::vector<evaluate::Outcome> outcomes;
  text::TextRows flows;
  for (const Stage& stage : chain.stages()) {
    print(fmt::format("== Stage {} of {}: {} ({})\n\n", runs.size() + 1, chain.stages().size(),
                      stage.name(), stage.study.model_type));
    std::ranges::move(flows_into(chain, stage, outcomes), std::back_inserter(flows));
    evaluate::within_stage(stage.name(), [&] {
      runs.push_back(check_model(*stage.model, chain.point_of_next(point, outcomes),
                                 [&](const std::string& message) {
                                   warn(fmt::format("stage \"{}\": {}", stage.name(), message));
                                 }));
      const evaluate::Outcome& outcome = outcomes.emplace_back(runs.back().outcome);
      if (!outcome.ok()) throw evaluate::ModelError("the run failed: " + outcome.failure);
    });
  }
  adapters::Inspection whole = chain.sum_up(point, runs);
  print("== The chain\n\n" + check_section("What flows into each stage", flows));
  if (!whole.outcome.ok()) throw evaluate::ModelError("the run failed: " + whole.outcome.failure);
  print(outputs_text(chain.outputs(), whole));
  return whole;
}

}  // namespace ballast::cli
