#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "ballast/report/files/front_files.h"
#include "ballast/report/files/result_files.h"
#include "ballast/report/terminal/comparison_text.h"
#include "ballast/report/terminal/front_answer.h"

namespace ballast::report {
namespace {

using Json = nlohmann::ordered_json;

std::string dump_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

const char* status_name(analysis::Status status) {
  using analysis::Status;
  return status == Status::done          ? "done"
         : status == Status::interrupted ? "interrupted"
         : status == Status::budget      ? "budget"
                                         : "failed";
}

const char* uq_method_name(study::UqSection::Method method) {
  using Method = study::UqSection::Method;
  return method == Method::pce          ? "pce"
         : method == Method::sparse_pce ? "sparse-pce"
                                        : "monte-carlo";
}

Json range_json(const uq::Range& range, bool imprecise) {
  return imprecise ? Json{{"lower", range.lower}, {"upper", range.upper}} : Json(range.lower);
}

Json output_json(const study::Study& study, const analysis::OutputAnalysis& output) {
  const bool imprecise = study::is_imprecise(study.variables);
  const std::vector<study::Uncertain>& inputs = study.variables.uncertain;
  Json json = {{"mean", range_json(output.mean, imprecise)},
               {"sd", range_json(output.sd, imprecise)}};
  if (output.fit) json["loo"] = output.fit->loo;
  for (std::size_t i = 0; i < output.sobol_first.size(); ++i) {
    json["sobol_first"][inputs[i].name] = range_json(output.sobol_first[i], imprecise);
    json["sobol_total"][inputs[i].name] = range_json(output.sobol_total[i], imprecise);
    if (!imprecise) continue;
    json["epistemic_first"][inputs[i].name] = output.epistemic.first[i];
    json["epistemic_total"][inputs[i].name] = output.epistemic.total[i];
    json["epistemic_sd_first"][inputs[i].name] = output.epistemic_of_sd.first[i];
    json["epistemic_sd_total"][inputs[i].name] = output.epistemic_of_sd.total[i];
  }
  const std::vector<study::Group> groups = study.variables.groups();
  for (std::size_t g = 0; g < output.group_first.size(); ++g) {
    json["sobol_first"][groups[g].name] = range_json(output.group_first[g], imprecise);
    json["sobol_total"][groups[g].name] = range_json(output.group_total[g], imprecise);
  }
  if (output.noise_share) json["noise_share"] = *output.noise_share;
  for (std::size_t k = 0; k < output.quantiles.size(); ++k) {
    json[quantile_name(study.uq->quantiles[k])] = range_json(output.quantiles[k], imprecise);
  }
  for (std::size_t k = 0; k < output.probabilities.size(); ++k) {
    if (!output.probabilities[k]) continue;
    const std::string name = study.uq->probabilities[k].limits.probability_name();
    json[name] = range_json(*output.probabilities[k], imprecise);
    const std::optional<uq::Proportion>& estimate = output.probability_errors[k];
    if (estimate) json[name + "_se"] = estimate->standard_error;
    if (estimate && !imprecise)
      json[name + "_ci"] = {estimate->interval.lower, estimate->interval.upper};
  }
  if (output.confidence) {
    json["mean_ci"] = {output.confidence->mean.lower, output.confidence->mean.upper};
    json["sd_ci"] = {output.confidence->sd.lower, output.confidence->sd.upper};
  }
  if (output.constant) json["note"] = "the output does not vary";
  if (!output.fit) return json;
  json["fit"] = {{"order", output.fit->truncation.order},
                 {"q", output.fit->truncation.q},
                 {"terms", output.fit->terms},
                 {"error", output.fit->error},
                 {"target_met", !output.fit->poor},
                 {"mean_of_runs", output.of_runs.mean},
                 {"sd_of_runs", output.of_runs.sd}};
  if (output.noise_share) json["fit"]["within_noise"] = output.fit->is_within_noise;
  return json;
}

void add_quantification(const study::Study& study, const analysis::Result& result, Json& json) {
  const analysis::Quantification& found = *result.quantification;
  if (found.outputs.empty()) return;
  for (const analysis::OutputAnalysis& output : found.outputs) {
    json["outputs"][result.outputs[output.output].name] = output_json(study, output);
  }
  json["uq"] = {{"samples", found.runs}, {"failed", found.failed_runs}};
  for (std::size_t k = 0; k < found.design.size(); ++k) {
    const study::Design& axis = study.variables.design[k];
    json["design"][axis.name] = axis.kind == study::Design::Kind::choice
                                    ? Json(axis.text(found.design[k]))
                                    : Json(found.design[k]);
  }
}

Json screening_json(const study::Study& study, const analysis::Screening& screening) {
  Json json = {{"designs", screening.designs.size()},
               {"target", screening.target},
               {"threshold", study.screen->threshold},
               {"target_met", screening.met_target()}};
  if (!screening.best) return json;
  const analysis::Screening::Trial& best = screening.trials[*screening.best];
  json["order"] = best.order;
  json["worst_loo"] = best.worst_error;
  json["samples"] = best.runs_per_design;
  json["negligible"] = Json::array();
  for (std::size_t i = 0; i < screening.inputs.size(); ++i) {
    const std::string& name = study.variables.uncertain[i].name;
    json["largest_total"][name] = screening.inputs[i].largest;
    if (screening.inputs[i].negligible) json["negligible"].push_back(name);
  }
  json["neglected_share"] = screening.neglected;
  return json;
}

Json variable_json(const study::Variables& variables, std::size_t position) {
  using Role = study::Variable::Role;
  const study::Variable& variable = variables.all[position];
  Json json = {{"name", variable.name},
               {"unit", variable.unit},
               {"role", variable.role == Role::design      ? "design"
                        : variable.role == Role::uncertain ? "uncertain"
                        : variable.role == Role::fixed     ? "fixed"
                        : variable.role == Role::seed      ? "seed"
                                                           : "derived"}};
  if (variable.role == Role::fixed) json["value"] = variable.text(variable.value);
  for (const study::Uncertain& input : variables.uncertain) {
    if (input.variable != position || input.effect != study::Uncertain::Effect::replaces) continue;
    if (!input.group.empty()) json["group"] = input.group;
    if (!input.choices.empty()) {
      json["choices"] = input.choices;
      continue;
    }
    const uq::Distribution& distribution = input.uncertainty.marginal.central();
    json["min"] = distribution.quantile(0.001);
    json["max"] = distribution.quantile(0.999);
  }
  for (const study::Design& axis : variables.design) {
    if (axis.variable != position) continue;
    if (axis.kind == study::Design::Kind::choice) {
      json["choices"] = axis.choices;
    } else {
      json["min"] = axis.min;
      json["max"] = axis.max;
      if (axis.is_logarithmic) json["scale"] = "log";
      if (axis.step > 0) json["step"] = axis.step;
    }
  }
  return json;
}

}  // namespace

std::string summary_json(const study::Study& study, const analysis::Result& result,
                         const RunFacts& facts) {
  Json json = {
      {"format", 1},
      {"status", status_name(result.status)},
      {"runs", {{"executed", facts.executed}, {"cached", facts.cached}, {"failed", facts.failed}}},
      {"seconds", std::round(facts.seconds * 1000) / 1000},
      {"evaluations", {{"total", facts.evaluations}, {"failed", facts.failed_evaluations}}}};
  if (result.front && result.front->verdict)
    json["runs"]["reused"] = result.front->verdict->reused_runs;
  for (const evaluate::StageTally& stage : facts.stages) {
    json["stages"][stage.name] = {
        {"executed", stage.executed}, {"cached", stage.cached}, {"failed", stage.failed}};
  }
  if (facts.distinct_runs > 0) json["evaluations"]["distinct"] = facts.distinct_runs;
  if (!facts.error.empty()) json["error"] = facts.error;
  if (result.quantification) add_quantification(study, result, json);
  for (std::size_t o = 0; o < result.values.size(); ++o) {
    json["outputs"][result.outputs[o].name]["value"] = result.values[o];
  }
  if (result.front) {
    json["front"] = front_summary(study, *result.front);
    json["front"]["end_titles"] = end_titles(study, *result.front);
    json["front"]["answer"] = front_answer(study, *result.front);
  }
  if (result.comparison && !result.comparison->table.designs.empty()) {
    json["compare"] = comparison_summary(study, *result.comparison);
    json["compare"]["answer"] = comparison_answer(study, *result.comparison);
  }
  if (result.screening) json["screen"] = screening_json(study, *result.screening);
  if (study.sweep) {
    json["sweep"] = {{"variable", study.sweep->variable}, {"steps", result.sweep.size()}};
    for (const analysis::Result& step : result.sweep) {
      if (step.front) json["sweep"]["objectives"] = front_summary(study, *step.front)["objectives"];
    }
  }
  json["warnings"] = facts.warnings;
  return dump_json(json);
}

std::string study_json(const study::Study& study, const analysis::Result& result,
                       const RunFacts& facts) {
  Json json = {{"name", study.name},
               {"file", study.file.filename().string()},
               {"seed", study.seed},
               {"version", facts.version},
               {"model", {{"type", study.model_type}, {"digest", facts.model_digest}}},
               {"variables", Json::array()},
               {"outputs", Json::array()}};
  for (std::size_t v = 0; v < study.variables.all.size(); ++v) {
    json["variables"].push_back(variable_json(study.variables, v));
  }
  for (const evaluate::Output& output : result.outputs) {
    json["outputs"].push_back({{"name", output.name}, {"unit", output.unit}});
  }
  for (const analysis::SeriesBand& band : result.series) {
    const Json entry = {
        {"name", band.output.name}, {"unit", band.output.unit}, {"over", band.output.over}};
    Json& all = json["series"];
    if (std::find(all.begin(), all.end(), entry) == all.end()) all.push_back(entry);
  }
  if (study.uq) {
    json["uq"] = {{"method", uq_method_name(study.uq->method)},
                  {"loo", study.uq->loo},
                  {"imprecise", study::is_imprecise(study.variables)},
                  {"correlated", !study.variables.correlations.empty()}};
    if (study::is_imprecise(study.variables)) json["uq"]["bounds"] = bounds_in_words(study);
  }
  json["source"] = study.source;
  return dump_json(json);
}

}  // namespace ballast::report
