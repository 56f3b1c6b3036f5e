#include "ballast/analysis/surrogate/placement.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/optimize/genetic/polish.h"
#include "ballast/optimize/require.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

// These values are chosen, not derived.

/// One run in this many fills the design space, whatever the surrogate predicts.
constexpr std::size_t kExploreEvery = 8;
/// Candidates in a round, shared among its runs. Their covariance grows with the square of this.
constexpr std::size_t kCandidates = 512;
/// In a large round, each run still has this many candidates to choose from.
constexpr std::size_t kFewestOptions = 3;
/// The share of candidates at a design that has been run. Two runs at one design show the inputs'
/// effect however rough the output is over designs.
constexpr double kRepeatRate = 0.25;
/// How far a candidate lies from its target, as shares of each range. Runs beside a design also
/// tell of its neighbours.
constexpr std::array kCandidateWidths{0.0, 0.03, 0.08, 0.2};
/// For a difference between two designs, the share of candidates at the one on the front. That one
/// is usually the better known.
constexpr double kIncumbentRate = 0.3;
/// Once a candidate has only this share of its variance left, dividing by it would magnify
/// round-off.
constexpr double kLeastVarianceShare = 1e-6;

/// How much each candidate run would reduce the variances of one output's targets, given the
/// candidates that have been chosen.
class VarianceReduction {
 public:
  VarianceReduction(const Surrogate& surrogate, const FrontAssessment& assessment,
                    std::size_t output, const Dense& sites, const Dense& polynomials) {
    const optimize::GaussianProcess& process = surrogate.emulators().at(output).process();
    const auto candidates = process.condition({sites, process.kernel().term_values(polynomials)});
    among_ = process.covariance(candidates, candidates);
    for (std::size_t j = 0; j < sites.rows(); ++j) {
      among_(j, j) = std::max(among_(j, j), 0.0) + process.noise();
      variances_.push_back(among_(j, j));
    }
    for (std::size_t c = 0; c < surrogate.criteria().size(); ++c) {
      if (surrogate.criteria()[c].quantity.measure.output != output) continue;
      const Dense cross = process.covariance(assessment.linear[c], candidates);
      for (const Target& target : assessment.targets) {
        if (target.criterion != c) continue;
        targets_.push_back(target);
        with_targets_.append(cross.row(target.design));
        for (std::size_t j = 0; target.against && j < cross.columns(); ++j) {
          with_targets_(targets_.size() - 1, j) -= cross(*target.against, j);
        }
      }
    }
  }

  /// For each candidate, the weighted shares of the targets' variances that it would remove.
  std::vector<double> gains() const {
    std::vector<double> gains(variances_.size());
    for (std::size_t t = 0; t < targets_.size(); ++t) {
      const double scale = targets_[t].weight / (targets_[t].variance + targets_[t].enough);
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
  void choose(std::size_t chosen) {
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
      targets_[t].variance = std::max(targets_[t].variance - load * load, 0.0);
      optimize::add_multiple(with_targets_.row(t), -load, row);
    }
    factor_.append(row);
  }

 private:
  bool is_informative(std::size_t j) const {
    return among_(j, j) > 0 && variances_[j] > kLeastVarianceShare * among_(j, j);
  }

  std::vector<Target> targets_;
  Dense with_targets_;  ///< covariances, a row for each target
  Dense among_;         ///< covariances between candidates before any was chosen
  Dense factor_;
  std::vector<double> variances_;
};

optimize::Design candidate_design(const optimize::Space& space, const FrontAssessment& assessment,
                                  optimize::Random& random) {
  std::size_t centre = 0;
  if (!assessment.targets.empty()) {
    const Target& target = assessment.targets[random.index(assessment.targets.size())];
    centre = target.against && random.chance(kIncumbentRate) ? *target.against : target.design;
  }
  return scatter(space, assessment.designs[centre],
                 kCandidateWidths[random.index(kCandidateWidths.size())], random);
}

}  // namespace

std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const FrontAssessment& assessment,
                                   Campaign& campaign, std::size_t count,
                                   optimize::Random& random) {
  optimize::require(count > 0, "place_runs: there must be a run to place");
  optimize::require(assessment.linear.size() == surrogate.criteria().size(),
                    "place_runs: the assessment must be of this surrogate");
  const std::vector<PlannedRun> runs = campaign.next_points(count);
  const std::size_t options = std::max(kFewestOptions, kCandidates / runs.size());
  std::vector<PlannedRun> candidates;
  std::vector<std::size_t> slots;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    const bool explores = r >= runs.size() - runs.size() / kExploreEvery;
    for (std::size_t k = 0; k < (explores ? 1 : options); ++k) {
      candidates.push_back(runs[r]);
      slots.push_back(r);
      if (explores) continue;
      optimize::Design& design = candidates.back().design;
      design = surrogate.problem().repaired(
          candidate_design(surrogate.problem().space, assessment, random));
      if (random.chance(kRepeatRate)) design = campaign.nearest_design(design);
    }
  }
  const Dense sites = surrogate.encoding().sites(designs_of(candidates));
  const Dense polynomials = surrogate.encoding().polynomials(candidates);
  std::map<std::size_t, VarianceReduction> reductions;
  std::vector<double> failing(candidates.size());
  for (const auto& [output, emulator] : surrogate.emulators()) {
    reductions.try_emplace(output, surrogate, assessment, output, sites, polynomials);
    if (output == surrogate.failure_output()) failing = emulator.runs(sites, polynomials);
  }

  std::vector<PlannedRun> placed;
  std::vector<bool> filled(runs.size());
  while (placed.size() < runs.size()) {
    std::vector<double> total(candidates.size());
    for (const auto& [output, each] : reductions) {
      const std::vector<double> gains = each.gains();
      // A run that fails says nothing about the other outputs.
      const double risk = output == surrogate.failure_output() ? 0 : 1;
      for (std::size_t j = 0; j < total.size(); ++j) {
        total[j] += gains[j] * (1 - risk * std::clamp(failing[j], 0.0, 1.0));
      }
    }
    for (std::size_t j = 0; j < total.size(); ++j) {
      if (filled[slots[j]]) total[j] = -1;
    }
    const std::size_t best = std::max_element(total.begin(), total.end()) - total.begin();
    for (auto& [output, each] : reductions) each.choose(best);
    filled[slots[best]] = true;
    placed.push_back(candidates[best]);
  }
  return placed;
}

}  // namespace ballast::analysis
