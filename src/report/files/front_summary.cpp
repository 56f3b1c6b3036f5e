#include <algorithm>
#include <nlohmann/json.hpp>

#include "ballast/report/files/front_files.h"
#include "ballast/text/numbers/number.h"

namespace ballast::report {
namespace {

using nlohmann::ordered_json;

const char* stop_name(analysis::Front::Stop stop) {
  using Stop = analysis::Front::Stop;
  switch (stop) {
    case Stop::generations:
      return "generations";
    case Stop::stalled:
      return "stalled";
    case Stop::exhausted:
      return "exhausted";
    case Stop::converged:
      return "converged";
    case Stop::max_runs:
      return "max-runs";
    case Stop::max_time:
      return "max-time";
    case Stop::interrupted:
      break;
  }
  return "interrupted";
}

/// A design's variables and measures, named as in pareto.csv.
ordered_json design_json(const study::Study& study, const analysis::Front& front,
                         const analysis::FrontDesign& design) {
  ordered_json json;
  for (std::size_t k = 0; k < design.coordinates.size(); ++k) {
    const study::Design& axis = study.variables.design[k];
    const double coordinate = design.coordinates[k];
    if (axis.kind == study::Design::Kind::real) {
      json[axis.name] = coordinate;
    } else if (axis.kind == study::Design::Kind::integer) {
      json[axis.name] = static_cast<long long>(coordinate);
    } else if (const auto number = text::parse_number(axis.text(coordinate))) {
      json[axis.name] = *number;
    } else {
      json[axis.name] = axis.text(coordinate);
    }
  }
  for (std::size_t m = 0; m < front.measures.size(); ++m) {
    json.emplace(front.measures[m].name, design.values[m]);
    if (front.verdict || front.measures[m].within)
      json.emplace(front.measures[m].name + "_se", design.standard_errors[m]);
  }
  return json;
}

ordered_json row_json(const study::Study& study, const analysis::Front& front, std::size_t row) {
  ordered_json json = design_json(study, front, front.designs[row]);
  json.emplace("design", row + 1);
  return json;
}

void add_verdict(const analysis::Front& front, ordered_json& json) {
  json["trusted"] = front.verdict->trusted;
  json["doubts"] = front.verdict->doubts;
  json["training_runs"] = front.verdict->training_runs;
  json["reused_runs"] = front.verdict->reused_runs;
  json["predicted"] = !front.verdict->is_of_runs;
  if (const auto& share = front.verdict->shortfall) json["shortfall"] = *share;
  if (const auto& runs = front.verdict->runs_to_settle) json["runs_to_settle"] = *runs;
  json["checks"] = ordered_json::array();
  for (const analysis::FrontCheck& check : front.verdict->checks) {
    json["checks"].push_back({{"design", check.design + 1},
                              {"statistic", front.measures[check.measure].name},
                              {"runs", check.runs},
                              {"predicted", check.predicted},
                              {"predicted_se", check.predicted_error},
                              {"measured", check.measured},
                              {"measured_se", check.measured_error},
                              {"agrees", check.agrees}});
  }
}

}  // namespace

ordered_json comparison_summary(const study::Study& study, const analysis::ComparedDesigns& found) {
  const analysis::Front& table = found.table;
  ordered_json json = {{"names", study.compare->names}, {"designs", ordered_json::array()}};
  for (std::size_t row = 0; row < table.designs.size(); ++row)
    json["designs"].push_back(row_json(study, table, row));
  for (const analysis::Goal& goal : table.goals)
    json["objectives"][table.measures[goal.measure].name] = goal.maximize ? "maximize" : "minimize";
  for (std::size_t k = 0; k < table.ends.size(); ++k)
    json["best"][table.measures[table.goals[k].measure].name] = table.ends[k] + 1;
  return json;
}

ordered_json front_summary(const study::Study& study, const analysis::Front& front) {
  const analysis::Generation last =
      front.history.empty() ? analysis::Generation{} : front.history.back();
  ordered_json json = {{"designs", front.designs.size()},
                       {"hypervolume", last.hypervolume},
                       {"feasible", !front.designs.empty()},
                       {"strategy", front.verdict ? "surrogate" : "nested"},
                       {"method", study::method_name(study.optimize->method)},
                       {"stopped_by", stop_name(front.stop)},
                       {"generations", front.history.size()},
                       {"evaluations", last.evaluations},
                       {"designs_tried", last.designs},
                       {"designs_failed", front.failed_designs},
                       {"designs_within_errors", front.designs_within_errors}};
  if (!front.verdict) json["ends_settled"] = front.state_of_ends == analysis::Front::Ends::settled;
  for (const analysis::Goal& goal : front.goals) {
    json["objectives"][front.measures[goal.measure].name] = goal.maximize ? "maximize" : "minimize";
  }
  if (!front.designs.empty()) json["knee"] = row_json(study, front, front.knee);
  for (std::size_t k = 0; k < front.ends.size(); ++k) {
    json["ends"][front.measures[front.goals[k].measure].name] =
        row_json(study, front, front.ends[k]);
  }
  if (front.nominal_best) json["nominal_best"] = design_json(study, front, *front.nominal_best);
  for (const analysis::ReferenceDesign& each : front.references)
    json["references"].push_back(
        {{"name", each.name}, {"values", design_json(study, front, each.design)}});
  if (front.least_infeasible) {
    json["least_infeasible"] = design_json(study, front, *front.least_infeasible);
  }
  if (front.starts) {
    json["starts"] = {{"count", front.starts->count},
                      {"optima", front.starts->optima},
                      {"reached_best", front.starts->reached_best},
                      {"chance_of_new_optimum", front.starts->chance_of_new_optimum}};
  }
  if (front.verdict) add_verdict(front, json);
  return json;
}

}  // namespace ballast::report
