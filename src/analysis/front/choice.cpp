#include "ballast/analysis/front/choice.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/pareto/crowding.h"
#include "ballast/optimize/pareto/decision.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {
namespace {

constexpr std::size_t kMostCompared = 100;
constexpr std::size_t kComparisonDraws = 4096;

std::vector<optimize::Objectives> goal_values(const Front& front) {
  std::vector<optimize::Objectives> points;
  for (const FrontDesign& design : front.designs) {
    optimize::Objectives& point = points.emplace_back();
    for (const Goal& goal : front.goals) {
      point.push_back((goal.maximize ? -1 : 1) * design.values[goal.measure]);
    }
  }
  return points;
}

std::vector<std::size_t> designs_to_compare(const Front& front,
                                            const std::vector<optimize::Objectives>& points) {
  std::vector<std::size_t> chosen = optimize::least_crowded(points, kMostCompared);
  chosen.push_back(front.knee);
  chosen.insert(chosen.end(), front.ends.begin(), front.ends.end());
  std::sort(chosen.begin(), chosen.end());
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

std::vector<double> percentiles_of(std::vector<double> draws) {
  std::erase_if(draws, [](double value) { return std::isnan(value); });
  std::sort(draws.begin(), draws.end());
  std::vector<double> percentiles;
  for (int percent = 1; percent < 100 && !draws.empty(); ++percent) {
    percentiles.push_back(uq::sorted_quantile(draws, percent / 100.0));
  }
  return percentiles;
}

/// One for each output of the objectives. Its direction is that of its first objective that is not
/// a spread; lower is better if there is none.
std::vector<Comparison> blank_comparisons(const Front& front) {
  std::vector<Comparison> comparisons;
  for (const bool spreads : {false, true}) {
    for (const Goal& goal : front.goals) {
      const Measure& measure = front.measures[goal.measure];
      const auto has_it = [&](const Comparison& other) { return other.output == measure.output; };
      if ((measure.statistic.kind == study::Statistic::Kind::sd) == spreads &&
          std::none_of(comparisons.begin(), comparisons.end(), has_it)) {
        comparisons.push_back({measure.output, goal.maximize && !spreads});
      }
    }
  }
  return comparisons;
}

/// The draws `a`, made equal to `b` where only a solver's round-off parts them: in nine digits, and
/// by under a millionth of their range.
std::vector<double> with_ties(std::vector<double> a, const std::vector<double>& b) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double draw : a) {
    low = std::min(low, draw);
    high = std::max(high, draw);
  }
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    if (std::abs(a[i] - b[i]) <= std::min(1e-9 * std::abs(a[i]), 1e-6 * (high - low))) a[i] = b[i];
  }
  return a;
}

void compare(const std::vector<Appraisal>& best, const std::optional<Appraisal>& nominal,
             Comparison& comparison, Front& front) {
  const std::size_t output = comparison.output;
  const auto beats = [&](const std::vector<double>& a, const std::vector<double>& b) {
    const std::vector<double> tied = with_ties(a, b);
    return comparison.higher_is_better ? optimize::probability_below(b, tied)
                                       : optimize::probability_below(tied, b);
  };
  std::vector<std::vector<double>> draws;
  comparison.samples = kComparisonDraws;
  for (const std::size_t i : front.compared) {
    comparison.samples = std::min(comparison.samples, best[i].samples(output));
    draws.push_back(best[i].draws(output, kComparisonDraws));
    front.designs[i].outputs[output].percentiles = percentiles_of(draws.back());
    front.designs[i].outputs[output].box = best[i].box(output);
  }
  comparison.beats.assign(draws.size(), std::vector<double>(draws.size(), 0.5));
  for (std::size_t i = 0; i < draws.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      comparison.beats[i][j] = beats(draws[i], draws[j]);
      comparison.beats[j][i] = 1 - comparison.beats[i][j];
    }
  }
  if (!nominal) return;
  const std::vector<double> nominal_draws = nominal->draws(output, kComparisonDraws);
  front.nominal_best->outputs[output].percentiles = percentiles_of(nominal_draws);
  for (const auto& own : draws) comparison.beats_nominal.push_back(beats(own, nominal_draws));
}

}  // namespace

void outline_output(Appraisal& appraisal, std::size_t output) {
  OutputDetail& detail = appraisal.design.outputs[output];
  detail.percentiles = percentiles_of(appraisal.draws(output, kComparisonDraws));
  detail.box = appraisal.box(output);
}

Front empty_front(const Problem& problem, const std::vector<evaluate::Output>& outputs) {
  return {.outputs = outputs,
          .measures = problem.measures,
          .goals = problem.goals,
          .requirements = problem.requirements};
}

void present_choice(std::vector<Appraisal> best, std::optional<Appraisal> nominal, Front& front) {
  if (best.empty()) return;
  for (Appraisal& appraisal : best) front.designs.push_back(std::move(appraisal.design));
  if (nominal) front.nominal_best = std::move(nominal->design);
  const std::vector<optimize::Objectives> points = goal_values(front);
  front.knee = optimize::find_knee(points);
  front.ends = optimize::find_ends(points);
  if (!best[0].draws) return;
  front.compared = designs_to_compare(front, points);
  compare_draws(best, nominal, front);
}

void compare_draws(const std::vector<Appraisal>& all, const std::optional<Appraisal>& nominal,
                   Front& front) {
  front.comparisons = blank_comparisons(front);
  for (Comparison& comparison : front.comparisons) compare(all, nominal, comparison, front);
}

}  // namespace ballast::analysis
