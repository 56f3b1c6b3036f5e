#include "ballast/analysis/surrogate/outputs/censoring.h"

#include <algorithm>
#include <set>

#include "ballast/optimize/require.h"

namespace ballast::analysis {

uq::Atoms atoms_across_designs(const optimize::Observations& observations) {
  // A floor or a ceiling must show at this many designs, and in this share of the runs. Fewer ties
  // may be chance. These four limits are chosen, not derived.
  constexpr std::size_t kFewestDesigns = 3;
  constexpr double kLeastShare = 0.03;
  // With fewer there is nothing to impute from, and the output is treated as discrete.
  constexpr std::size_t kFewestUncensoredRuns = 6;
  // With more, an output is better treated as a smooth one.
  constexpr std::size_t kMostLevels = 12;
  optimize::require(observations.sites.rows() == observations.values.size(),
                    "Observations: each value needs a site");
  std::vector<double> values = observations.values;
  uq::merge_round_off(values);
  uq::Atoms atoms = uq::find_atoms(values);
  const auto is_common = [&](double atom) {
    std::set<std::vector<double>> designs;
    for (std::size_t r = 0; r < values.size(); ++r) {
      const std::span<const double> site = observations.sites.row(r);
      if (values[r] == atom) designs.emplace(site.begin(), site.end());
    }
    const auto runs = static_cast<double>(std::ranges::count(values, atom));
    return designs.size() >= kFewestDesigns &&
           runs >= kLeastShare * static_cast<double>(values.size());
  };
  if (!is_common(atoms.floor)) atoms.floor = -HUGE_VAL;
  if (!is_common(atoms.ceiling)) atoms.ceiling = HUGE_VAL;
  if (atoms.levels.size() > kMostLevels) atoms.levels.clear();
  if (atoms.levels.empty() && atoms.is_bounded() &&
      uncensored_runs(observations, atoms).values.size() < kFewestUncensoredRuns) {
    const std::set<double> seen(values.begin(), values.end());
    atoms.levels.assign(seen.begin(), seen.end());
  }
  if (!atoms.levels.empty()) return {.levels = std::move(atoms.levels)};
  return atoms;
}

optimize::Observations uncensored_runs(const optimize::Observations& observations,
                                       const uq::Atoms& atoms) {
  std::vector<double> values = observations.values;
  uq::merge_round_off(values);
  std::vector<std::size_t> rows;
  for (std::size_t r = 0; r < values.size(); ++r) {
    if (values[r] > atoms.floor && values[r] < atoms.ceiling) rows.push_back(r);
  }
  return observations.select(rows);
}

void impute_censored_runs(optimize::Observations& observations, const uq::Atoms& atoms,
                          const optimize::GaussianProcess& uncensored) {
  // A run that is predicted on the wrong side is put just beyond the limit: by this share of the
  // output's unit. Chosen, not derived.
  constexpr double kLeastDepth = 0.02;
  const double depth = kLeastDepth * uncensored.warp().unit();
  const optimize::Dense coefficients = uncensored.coefficients(observations.sites);
  const optimize::Dense terms = uncensored.kernel().term_values(observations.polynomials);
  std::vector<double> values = observations.values;
  uq::merge_round_off(values);
  for (std::size_t r = 0; r < values.size(); ++r) {
    const double predicted =
        uncensored.warp().backward(optimize::inner(coefficients.row(r), terms.row(r)));
    if (values[r] <= atoms.floor)
      observations.values[r] = predicted < atoms.floor ? predicted : atoms.floor - depth;
    if (values[r] >= atoms.ceiling)
      observations.values[r] = predicted > atoms.ceiling ? predicted : atoms.ceiling + depth;
  }
}

}  // namespace ballast::analysis
