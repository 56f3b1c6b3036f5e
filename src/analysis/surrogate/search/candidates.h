#pragma once

#include "ballast/analysis/surrogate/assessment.h"
#include "ballast/analysis/surrogate/search/trust_region.h"

namespace ballast::analysis {

/// Proposes the runs that a round chooses from: near the assessment's targets.
class Candidates {
 public:
  /// The arguments must outlive it. With a `region`, candidates keep near it, and some are aimed.
  Candidates(const Surrogate& surrogate, const FrontAssessment& assessment,
             const Campaign& campaign, const TrustRegion* region)
      : surrogate_(surrogate), assessment_(assessment), campaign_(campaign), region_(region) {}

  /// One that may take the place of `run`, which is at `position` in its round.
  PlannedRun propose(PlannedRun run, std::size_t position, optimize::Random& random) const;

 private:
  /// Among the assessment's designs.
  std::size_t draw_centre(optimize::Random& random) const;
  void aim(PlannedRun& run, std::size_t centre, optimize::Random& random) const;

  const Surrogate& surrogate_;
  const FrontAssessment& assessment_;
  const Campaign& campaign_;
  const TrustRegion* region_;
};

}  // namespace ballast::analysis
