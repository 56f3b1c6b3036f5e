#include "ballast/analysis/surrogate/search/relevance.h"

#include <algorithm>
#include <cmath>

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// An outlier is this many times larger than every value that is none. A tail as heavy as that of
/// 1 / x leaves such a gap once in so many studies.
constexpr double kOutlierGap = 300;
/// Outliers that differ are at most one run, and one more in so many.
constexpr std::size_t kRunsPerOutlier = 30;
/// It takes this many other values, not counting zeros, to tell what is usual.
constexpr std::size_t kFewestUsual = 12;
/// Beyond this many widths, all designs are alike of no interest.
constexpr double kFurthestBehind = 1000;
/// One trial in this many leads.
constexpr std::size_t kTrialsPerLeader = 4;
/// The best trials may be a single one. Their box is at least this share of the way to the median.
constexpr double kLeastLeadingBox = 0.1;

}  // namespace

std::set<std::size_t> find_outliers(std::span<const double> values) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (value != 0) sizes.push_back(std::abs(value));
  }
  std::sort(sizes.begin(), sizes.end());
  // Where most runs give 0, the small values may be round-off and the large ones real.
  if (2 * sizes.size() < values.size()) return {};
  for (std::size_t k = std::max(kFewestUsual, sizes.size() / 2); k < sizes.size(); ++k) {
    const bool are_few = sizes.size() - k <= 1 + values.size() / kRunsPerOutlier;
    if (sizes[k] <= kOutlierGap * sizes[k - 1] || !(are_few || sizes[k] == sizes.back())) continue;
    std::set<std::size_t> outliers;
    for (std::size_t r = 0; r < values.size(); ++r) {
      if (std::abs(values[r]) >= sizes[k]) outliers.insert(r);
    }
    return outliers;
  }
  return {};
}

std::map<std::size_t, std::size_t> outlying_runs(const Problem& problem, const Campaign& campaign) {
  std::vector<std::size_t> runs;
  for (std::size_t r = 0; r < campaign.runs(); ++r) {
    if (campaign.outcomes()[r].ok()) runs.push_back(r);
  }
  std::map<std::size_t, std::size_t> outlying;
  for (const std::size_t m : problem.deciding_measures()) {
    const std::size_t output = problem.measures[m].output;
    std::vector<double> values;
    values.reserve(runs.size());
    for (const std::size_t r : runs) values.push_back(campaign.outcomes()[r].values[output]);
    for (const std::size_t k : find_outliers(values)) outlying.emplace(runs[k], output);
  }
  return outlying;
}

optimize::Indices leading_trials(std::span<const optimize::Trial> trials) {
  optimize::Indices order = optimize::all_indices(trials.size());
  const optimize::Indices best = best_trials(trials, order);
  if (best.empty()) return {};
  const std::vector<optimize::Objectives> points = objectives_of(trials, order);
  const std::vector<optimize::Objectives> front = objectives_of(trials, best);
  optimize::Extent box = optimize::Extent::of(front);
  for (std::size_t k = 0; k < box.best.size(); ++k) {
    std::vector<double> gaps;
    gaps.reserve(points.size());
    for (const optimize::Objectives& point : points)
      gaps.push_back(std::abs(point[k] - box.best[k]));
    std::sort(gaps.begin(), gaps.end());
    box.worst[k] = std::max(box.worst[k], box.best[k] + kLeastLeadingBox * gaps[gaps.size() / 2]);
  }
  const std::vector<double> behind = remoteness_of(points, front, box);
  const auto rank = [&](std::size_t r) {
    return std::pair(trials[r].fitness.violation, behind[r]);
  };
  std::ranges::stable_sort(order, {}, rank);
  const auto last = rank(order[order.size() / kTrialsPerLeader]);
  std::erase_if(order, [&](std::size_t r) { return rank(r) > last; });
  return order;
}

std::vector<double> remoteness_of(std::span<const optimize::Objectives> points,
                                  std::span<const optimize::Objectives> front,
                                  const optimize::Extent& box) {
  std::vector<double> remoteness;
  for (const optimize::Objectives& point : points) {
    double least = front.empty() ? 0 : kFurthestBehind;
    for (const optimize::Objectives& best : front) {
      double behind = 0;
      for (std::size_t k = 0; k < point.size(); ++k) {
        const double width = box.worst[k] - box.best[k];
        if (width > 0) behind = std::max(behind, (point[k] - best[k]) / width);
      }
      least = std::min(least, behind);
    }
    remoteness.push_back(std::log1p(least));
  }
  return remoteness;
}

}  // namespace ballast::analysis
