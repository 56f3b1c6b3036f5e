#include "ballast/analysis/surrogate/search/candidates.h"

#include <array>
#include <cmath>

#include "ballast/optimize/genetic/polish.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// The share of candidates at a design that has been run. Two runs at one design show the inputs'
/// effect however rough the output is over designs.
constexpr double kRepeatRate = 0.25;
/// How far a candidate lies from its target, as shares of each range. Runs beside a design also
/// tell of its neighbours.
constexpr std::array kCandidateWidths{0.0, 0.016, 0.05, 0.12};
/// For a difference between two designs, the share of candidates at the one on the front. That one
/// is usually the better known.
constexpr double kIncumbentRate = 0.3;
/// A random simulator's noise hides the differences between close designs, so its candidates lie
/// further away by this factor.
constexpr double kNoisyWidening = 2.5;
/// How far from the region's centres the runs of a round may lie in turn, in its radii. They so
/// spread along the way to a target, and a penalty that begins on that way costs only some of them.
/// The last may go anywhere, since a better basin may lie beyond a poor stretch.
constexpr std::array kRunRadii{0.5, 0.9, 1.4, 2.3, 0.9, 1.4, 0.5, HUGE_VAL};
/// One run in this many is aimed. The others keep their Sobol' points of the uncertain inputs, and
/// show what those do together and in other directions.
constexpr std::size_t kRunsPerAimed = 2;
/// An aimed run lies up to this many sds to either side of the inputs' medians.
constexpr double kFurthestAim = 2.5;

}  // namespace

std::size_t Candidates::draw_centre(optimize::Random& random) const {
  if (assessment_.targets.empty()) return 0;
  const Target& target = assessment_.targets[random.index(assessment_.targets.size())];
  return target.against && random.chance(kIncumbentRate) ? *target.against : target.design;
}

/// For an output that is linear in normal inputs, its mean plus any number of sds is its value at
/// one point of a line, which runs through the inputs' medians along its slopes. A run there
/// measures the objectives, where any other also carries the errors of every single slope.
void Candidates::aim(PlannedRun& run, std::size_t centre, optimize::Random& random) const {
  const std::size_t part = random.index(assessment_.parts.size());
  const std::vector<optimize::Monomial>& terms =
      surrogate_.emulators().at(assessment_.parts[part].value).process().kernel().terms();
  const std::span<const double> loads = assessment_.linear[part].probes.loads.row(centre);
  const Encoding& encoding = surrogate_.encoding();
  std::vector<std::size_t> germs;
  std::vector<double> slopes;
  for (std::size_t t = 1; t < terms.size() && terms[t].size() == 1; ++t) {
    const std::size_t germ = encoding.factor_of(terms[t][0]).germ;
    if (encoding.inputs().germs()[germ].polynomials.are_contrasts()) continue;
    germs.push_back(germ);
    slopes.push_back(loads[t]);
  }
  const double length = std::sqrt(optimize::inner(slopes, slopes));
  const double along = kFurthestAim * (2 * random.uniform() - 1);
  if (!std::isnormal(length)) return;
  run.is_aimed = true;
  for (std::size_t k = 0; k < germs.size(); ++k)
    run.unit[germs[k]] = uq::normal_cdf(along * slopes[k] / length);
}

PlannedRun Candidates::propose(PlannedRun run, std::size_t position,
                               optimize::Random& random) const {
  const Problem& problem = surrogate_.problem();
  const std::size_t centre = draw_centre(random);
  const double width = kCandidateWidths.at(random.index(kCandidateWidths.size())) *
                       (surrogate_.encoding().has_noise() ? kNoisyWidening : 1);
  run.design = scatter(problem.space, assessment_.designs[centre], width, random);
  if (region_ != nullptr)
    run.design = region_->pulled(std::move(run.design), kRunRadii.at(position % kRunRadii.size()));
  run.design = problem.repaired(run.design);
  if (random.chance(kRepeatRate)) run.design = campaign_.nearest_design(run.design);
  // Every second Sobol' point would be no fair sample, so the runs are picked at random.
  const bool is_picked = uq::random_bits(campaign_.runs(), position) % kRunsPerAimed == 0;
  // Once the front is found, only its statistics are left to learn.
  if (region_ != nullptr && is_picked && assessment_.regret > kSettledRegret)
    aim(run, centre, random);
  return run;
}

}  // namespace ballast::analysis
