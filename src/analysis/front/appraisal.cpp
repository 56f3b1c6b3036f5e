#include "ballast/analysis/front/appraisal.h"

#include <cmath>

namespace ballast::analysis {

double measure_of(const DesignStatistics& statistics, const Measure& measure) {
  const OutputStatistics& output = statistics.outputs[measure.output];
  return measure.within ? output.probability(*measure.within).lower
                        : output.value(measure.statistic);
}

Appraisal appraise_propagated(const study::Study& study, const std::vector<Measure>& measures,
                              std::vector<double> coordinates, const DesignStatistics& statistics) {
  Appraisal appraisal{
      {.coordinates = std::move(coordinates), .failed_runs = statistics.failed_runs}};
  for (const Measure& each : measures) {
    const OutputStatistics& output = statistics.outputs[each.output];
    appraisal.design.values.push_back(measure_of(statistics, each));
    appraisal.design.standard_errors.push_back(
        each.within ? output.estimate_probability(*each.within).standard_error : NAN);
  }
  for (const OutputStatistics& output : statistics.outputs) {
    appraisal.design.outputs.push_back({.loo = output.loo,
                                        .sobol_first = output.sobol_first,
                                        .sobol_total = output.sobol_total,
                                        .groups = output.groups,
                                        .noise_share = noise_share_of(study, output)});
  }
  appraisal.samples = [&statistics,
                       is_random = study.variables.seed.has_value()](std::size_t output) {
    const bool is_counted = statistics.outputs[output].distribution().rests_on_runs();
    return is_counted || is_random ? statistics.runs : SIZE_MAX;
  };
  appraisal.draws = [&statistics](std::size_t output, std::size_t count) {
    return statistics.outputs[output].draws(count);
  };
  appraisal.box = [&statistics](std::size_t output) {
    return statistics.outputs[output].box_outline();
  };
  return appraisal;
}

}  // namespace ballast::analysis
