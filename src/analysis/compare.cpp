#include "ballast/analysis/compare.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/appraisal.h"
#include "ballast/analysis/uq/propagation.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::analysis {
namespace {

/// Draws can be compared in pairs only if they are of one kind. So if an output of any design
/// rests on its runs, the runs are used for every design.
void use_common_draws(const std::vector<DesignStatistics>& statistics, const Front& table,
                      std::vector<Appraisal>& appraisals) {
  std::vector<std::size_t> samples(table.outputs.size(), SIZE_MAX);
  for (const Goal& goal : table.goals) {
    const std::size_t output = table.measures[goal.measure].output;
    for (const std::size_t d : table.compared)
      samples[output] = std::min(samples[output], appraisals[d].samples(output));
  }
  for (const std::size_t d : table.compared) {
    appraisals[d].samples = [samples](std::size_t output) { return samples[output]; };
    appraisals[d].draws = [samples, &own = statistics[d]](std::size_t output, std::size_t count) {
      const OutputStatistics& found = own.outputs[output];
      return samples[output] == SIZE_MAX ? found.draws(count) : found.distribution().runs();
    };
  }
}

void add_crossings(const std::vector<Appraisal>& appraisals, const Comparison& comparison,
                   ComparedDesigns& found) {
  const std::vector<std::size_t>& compared = found.table.compared;
  std::vector<std::vector<double>> draws;
  draws.reserve(compared.size());
  for (const std::size_t d : compared)
    draws.push_back(appraisals[d].draws(comparison.output, kUsualDraws));
  const std::size_t samples = appraisals[compared[0]].samples(comparison.output);
  for (std::size_t i = 0; i < draws.size(); ++i) {
    for (std::size_t j = i + 1; j < draws.size(); ++j) {
      for (const uq::Crossing& each : uq::find_crossings(draws[i], draws[j], samples)) {
        const bool is_first_above = each.is_first_lower_above != comparison.higher_is_better;
        found.crossings.push_back({comparison.output, compared[is_first_above ? j : i],
                                   compared[is_first_above ? i : j], each.value, each.probability});
      }
    }
  }
}

Appraisal without_statistics(const Front& table, const std::vector<double>& coordinates,
                             std::size_t failed_runs) {
  const std::vector<double> unknown(table.measures.size(), NAN);
  return {{coordinates, unknown, unknown, std::vector<OutputDetail>(table.outputs.size(), {NAN}),
           failed_runs}};
}

}  // namespace

ComparedDesigns compare_designs(const study::Study& study, Context& context) {
  const study::CompareSection& section = *study.compare;
  ComparedDesigns found{
      empty_front(pose_comparison(study, context.model.outputs()), context.model.outputs())};
  Front& table = found.table;
  std::vector<DesignStatistics> statistics;
  try {
    context.stage("comparing " + text::count_of(section.designs.size(), "design"));
    statistics = Propagator(study, context).at(section.designs);
  } catch (const evaluate::Stopped& stopped) {
    table.status = status_of(stopped);
    return found;
  }
  std::vector<Appraisal> appraisals;
  for (std::size_t d = 0; d < statistics.size(); ++d) {
    found.runs += statistics[d].runs;
    if (statistics[d].outputs.empty()) {
      context.warn(fmt::format("\"{}\" is left out of the comparison: {} of its {} failed",
                               text::excerpt(section.names[d]), statistics[d].failed_runs,
                               text::count_of(statistics[d].runs, "run")));
      appraisals.push_back(
          without_statistics(table, section.designs[d], statistics[d].failed_runs));
    } else {
      table.compared.push_back(d);
      appraisals.push_back(
          appraise_propagated(study, table.measures, section.designs[d], statistics[d]));
    }
    table.designs.push_back(appraisals.back().design);
  }
  if (table.compared.empty())
    throw evaluate::ModelError(
        "at every design of <compare>, too few runs succeeded for any statistic");
  for (const Goal& goal : table.goals) {
    table.ends.push_back(*std::ranges::min_element(table.compared, {}, [&](std::size_t d) {
      return (goal.maximize ? -1 : 1) * table.designs[d].values[goal.measure];
    }));
  }
  use_common_draws(statistics, table, appraisals);
  compare_draws(appraisals, std::nullopt, table);
  for (const Comparison& comparison : table.comparisons)
    add_crossings(appraisals, comparison, found);
  return found;
}

}  // namespace ballast::analysis
