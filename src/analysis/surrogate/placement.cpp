#include "ballast/analysis/surrogate/placement.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/search/candidates.h"
#include "ballast/optimize/require.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

// These values are chosen, not derived.

/// One run in this many fills the design space, whatever the surrogate predicts.
constexpr std::size_t kExploreEvery = 16;
/// Candidates in a round, shared among its runs. Their covariance grows with the square of this.
constexpr std::size_t kCandidates = 512;
/// In a large round, each run still has this many candidates to choose from.
constexpr std::size_t kFewestOptions = 3;
/// Once a candidate has only this share of its variance left, dividing by it would magnify
/// round-off.
constexpr double kLeastVarianceShare = 1e-6;

/// How much each candidate run would reduce the variances of the targets through one learned
/// value, given the candidates that have been chosen.
class VarianceReduction {
 public:
  VarianceReduction(const Surrogate& surrogate, const FrontAssessment& assessment,
                    std::size_t value, const Dense& sites, const Dense& polynomials) {
    const optimize::GaussianProcess& process = surrogate.emulators().at(value).process();
    const auto candidates = process.condition({sites, process.kernel().term_values(polynomials)});
    among_ = process.covariance(candidates, candidates);
    for (std::size_t j = 0; j < sites.rows(); ++j) {
      among_(j, j) = std::max(among_(j, j), 0.0) + process.noise();
      variances_.push_back(among_(j, j));
    }
    for (std::size_t k = 0; k < assessment.parts.size(); ++k) {
      if (assessment.parts[k].value != value) continue;
      const Dense cross = process.covariance(assessment.linear[k], candidates);
      for (std::size_t t = 0; t < assessment.targets.size(); ++t) {
        const Target& target = assessment.targets[t];
        if (target.criterion != assessment.parts[k].criterion) continue;
        targets_.push_back(t);
        with_targets_.append(cross.row(target.design));
        for (std::size_t j = 0; target.against && j < cross.columns(); ++j) {
          with_targets_(targets_.size() - 1, j) -= cross(*target.against, j);
        }
      }
    }
  }

  /// For each candidate, the weighted shares of the targets' variances that it would remove.
  std::vector<double> gains(const std::vector<Target>& targets) const {
    std::vector<double> gains(variances_.size());
    for (std::size_t t = 0; t < targets_.size(); ++t) {
      const Target& target = targets[targets_[t]];
      const double scale = target.weight / (target.variance + target.enough);
      const std::span<const double> cross = with_targets_.row(t);
      for (std::size_t j = 0; j < gains.size(); ++j) gains[j] += scale * cross[j] * cross[j];
    }
    for (std::size_t j = 0; j < gains.size(); ++j) {
      gains[j] = is_informative(j) ? gains[j] / variances_[j] : 0;
    }
    return gains;
  }

  /// Conditions on a candidate, by one step of a Cholesky factorisation. A posterior variance does
  /// not depend on the run's result, so that is not needed.
  void choose(std::size_t chosen, std::vector<Target>& targets) {
    if (!is_informative(chosen)) return;
    std::vector<double> row(among_.row(chosen).begin(), among_.row(chosen).end());
    for (std::size_t k = 0; k < factor_.rows(); ++k) {
      optimize::add_multiple(row, -factor_(k, chosen), factor_.row(k));
    }
    const double sd = std::sqrt(variances_[chosen]);
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] /= sd;
      variances_[j] -= row[j] * row[j];
    }
    for (std::size_t t = 0; t < targets_.size(); ++t) {
      const double load = with_targets_(t, chosen) / sd;
      double& variance = targets[targets_[t]].variance;
      variance = std::max(variance - load * load, 0.0);
      optimize::add_multiple(with_targets_.row(t), -load, row);
    }
    factor_.append(row);
  }

 private:
  bool is_informative(std::size_t j) const {
    return among_(j, j) > 0 && variances_[j] > kLeastVarianceShare * among_(j, j);
  }

  std::vector<std::size_t> targets_;  ///< those that the value bears on
  Dense with_targets_;                ///< covariances, a row for each target
  Dense among_;                       ///< covariances between candidates before any was chosen
  Dense factor_;
  std::vector<double> variances_;
};

}  // namespace

std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const FrontAssessment& assessment,
                                   Campaign& campaign, std::size_t count,
                                   optimize::Random& random) {
  return place_runs(surrogate, assessment, campaign, count, {}, nullptr, random);
}

std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const FrontAssessment& assessment,
                                   Campaign& campaign, std::size_t count,
                                   std::span<const PlannedRun> pending, const TrustRegion* region,
                                   optimize::Random& random) {
  optimize::require(count > 0, "place_runs: there must be a run to place");
  optimize::require(assessment.margins.size() == surrogate.criteria().size(),
                    "place_runs: the assessment must be of this surrogate");
  const std::vector<PlannedRun> runs = campaign.next_points(count);
  const std::size_t options = std::max(kFewestOptions, kCandidates / runs.size());
  const Candidates proposals(surrogate, assessment, campaign, region);
  // The pending runs share a slot after the others, which is filled.
  std::vector<PlannedRun> candidates(pending.begin(), pending.end());
  std::vector<std::size_t> slots(pending.size(), runs.size());
  for (std::size_t r = 0; r < runs.size(); ++r) {
    const bool explores = r >= runs.size() - runs.size() / kExploreEvery;
    for (std::size_t k = 0; k < (explores ? 1 : options); ++k) {
      candidates.push_back(explores ? runs[r] : proposals.propose(runs[r], r, random));
      slots.push_back(r);
    }
  }
  const Dense sites = surrogate.encoding().sites(designs_of(candidates));
  const Dense polynomials = surrogate.encoding().polynomials(candidates);
  std::vector<std::pair<std::size_t, std::optional<VarianceReduction>>> reductions;
  std::vector<double> failing(candidates.size());
  for (const auto& [value, emulator] : surrogate.emulators()) {
    reductions.emplace_back(value, std::nullopt);
    if (value == surrogate.failure_output()) failing = emulator.runs(sites, polynomials);
  }
  parallel_for(reductions.size(), surrogate.threads(), [&](std::size_t k) {
    reductions[k].second.emplace(surrogate, assessment, reductions[k].first, sites, polynomials);
  });
  std::vector<Target> targets = assessment.targets;
  const auto choose = [&](std::size_t candidate) {
    for (auto& [value, each] : reductions) each.value().choose(candidate, targets);
  };
  for (std::size_t j = 0; j < pending.size(); ++j) choose(j);

  std::vector<PlannedRun> placed;
  std::vector<bool> filled(runs.size() + 1);
  filled.back() = true;
  while (placed.size() < runs.size()) {
    std::vector<double> total(candidates.size());
    for (const auto& [value, each] : reductions) {
      const std::vector<double> gains = each.value().gains(targets);
      // A run that fails says nothing about the other outputs.
      const double risk = value == surrogate.failure_output() ? 0 : 1;
      for (std::size_t j = 0; j < total.size(); ++j) {
        total[j] += gains[j] * (1 - risk * std::clamp(failing[j], 0.0, 1.0));
      }
    }
    for (std::size_t j = 0; j < total.size(); ++j) {
      if (filled[slots[j]]) total[j] = -1;
    }
    const std::size_t best = std::max_element(total.begin(), total.end()) - total.begin();
    choose(best);
    filled[slots[best]] = true;
    placed.push_back(candidates[best]);
  }
  return placed;
}

}  // namespace ballast::analysis
