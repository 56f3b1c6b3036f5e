#include "ballast/analysis/surrogate/search/calibration.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/joint_forecast.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// How many designs of each front are followed.
constexpr std::size_t kFollowedDesigns = 16;
/// A round counts while it had at least this share of the present runs.
constexpr double kOldestShare = 0.5;
/// A refit moves predictions even where their variance hardly falls, so the fall counts as at least
/// this share of it.
constexpr double kLeastFall = 0.3;
/// One revision counts as at most this many of its sds, so that a single design, or an error that
/// was all but 0, does not set the errors of all.
constexpr double kLargestRevision = 6;
/// The fronts that are followed reach further from the runs than the one that is reported, and
/// overstate its errors where theirs are large.
constexpr double kMostWidening = 2.5;

}  // namespace

Calibration::Predictions Calibration::predict(const Surrogate& surrogate,
                                              std::vector<optimize::Design> designs) {
  const std::vector<Criterion>& criteria = surrogate.criteria();
  JointForecast joint(surrogate, designs, false);
  const optimize::Dense blank(designs.size(), criteria.size());
  Predictions found{surrogate.fitted_runs(), std::move(designs), blank, blank};
  for (std::size_t c = 0; c < criteria.size(); ++c) {
    const std::vector<double> values = joint.values(criteria[c].quantity);
    const std::vector<double> variances = joint.variances(criteria[c].quantity);
    for (std::size_t r = 0; r < values.size(); ++r) {
      found.values(r, c) = values[r];
      found.variances(r, c) = variances[r];
    }
  }
  return found;
}

void Calibration::remember(const Surrogate& surrogate, const std::vector<optimize::Design>& front) {
  const std::size_t count = std::min(kFollowedDesigns, front.size());
  std::vector<optimize::Design> designs;
  for (std::size_t k = 0; k < count; ++k)
    designs.push_back(front[k * (front.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  rounds_.push_back(predict(surrogate, std::move(designs)));
}

void Calibration::revise(Surrogate& surrogate) const {
  const std::size_t criteria =
      surrogate.problem().goals.size() + surrogate.problem().requirements.size();
  std::vector<double> squares(criteria);
  std::vector<double> counts(criteria);
  for (const Predictions& then : rounds_) {
    if (then.runs < kOldestShare * surrogate.fitted_runs() && &then != &rounds_.back()) continue;
    const Predictions now = predict(surrogate, then.designs);
    for (std::size_t c = 0; c < criteria; ++c) {
      for (std::size_t r = 0; r < then.designs.size(); ++r) {
        const double fall =
            std::max(then.variances(r, c) - now.variances(r, c), kLeastFall * then.variances(r, c));
        if (!(fall > 0)) continue;
        squares[c] += std::min(std::pow(now.values(r, c) - then.values(r, c), 2) / fall,
                               kLargestRevision * kLargestRevision);
        ++counts[c];
      }
    }
  }
  for (std::size_t c = 0; c < criteria; ++c) {
    const double ratio = counts[c] > 0 ? std::sqrt(squares[c] / counts[c]) : 1;
    surrogate.set_widening(c, std::clamp(ratio, 1.0, kMostWidening));
  }
}

}  // namespace ballast::analysis
