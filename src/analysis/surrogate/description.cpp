#include "ballast/analysis/surrogate/description.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/threads/parallel_for.h"
#include "ballast/uq/fitting/noise.h"

namespace ballast::analysis {
namespace {

/// Bounds the memory for draws.
constexpr std::size_t kDescribedAtOnce = 256;
/// Each holds a matrix of runs by runs, so their number bounds the memory.
constexpr int kMostEmulatorsAtOnce = 2;
/// Above this share of the variance, most of it is the surrogate's own error, and Sobol' indices
/// would be noise.
constexpr double kMostErrorForIndices = 0.5;

void move_to_atoms(const uq::Atoms& atoms, Forecast& forecast) {
  for (std::size_t r = 0; atoms.any() && r < forecast.draws.rows(); ++r) {
    for (double& draw : forecast.draws.row(r)) draw = atoms.nearest(draw);
  }
}

/// The share of the variance that no term explains which is a random simulator's noise: all of it,
/// unless runs that differ only in their seeds scatter clearly less.
double noise_in_unexplained(const Emulator& emulator, const Campaign& campaign,
                            std::size_t output) {
  const optimize::GaussianProcess& process = emulator.process();
  const std::vector<std::pair<double, double>> pairs = campaign.replicates(output);
  if (pairs.empty() || !(process.noise() > 0)) return 0;
  double scatter = 0;
  for (const auto& [one, other] : pairs)
    scatter += std::pow(process.warp().forward(one) - process.warp().forward(other), 2) / 2;
  const double share = scatter / static_cast<double>(pairs.size()) / process.noise();
  return share * uq::chance_variance_ratio(process.sites().rows(), pairs.size()) >= 1 ? 1 : share;
}

void describe_variation(const Surrogate& surrogate, const Campaign& campaign,
                        const Emulator& emulator, const Forecast& forecast, std::size_t output,
                        std::span<Appraisal> designs) {
  std::vector<uq::SobolIndices> indices =
      emulator.sobol_indices(forecast, surrogate.encoding().inputs());
  const bool is_random = surrogate.encoding().has_noise();
  const double noise = is_random ? noise_in_unexplained(emulator, campaign, output) : 0;
  for (std::size_t r = 0; r < designs.size(); ++r) {
    const double sd = moments_of(forecast.draws.row(r)).second;
    const double slope = emulator.process().warp().slope(forecast.coefficients(r, 0));
    const double missed = sd > 0 ? forecast.records[r].squared_error * std::pow(slope / sd, 2) : 0;
    const double noise_share =
        sd > 0 ? noise * std::min(std::pow(forecast.unexplained[r] / sd, 2), 1.0) : 0;
    const double loo = std::max(missed - noise_share, 0.0);
    indices[r].scale(loo > kMostErrorForIndices ? 0 : 1 - noise_share);
    designs[r].design.outputs[output] = {
        .loo = loo,
        .sobol_first = std::move(indices[r].first),
        .sobol_total = std::move(indices[r].total),
        .groups = std::move(indices[r].groups),
        .noise_share = is_random ? std::optional(noise_share) : std::nullopt};
  }
}

void describe_output(const Surrogate& surrogate, const Campaign& campaign, const Emulator& emulator,
                     std::size_t output, const optimize::Dense& sites, std::span<Appraisal> all) {
  const std::vector<Measure>& measures = surrogate.problem().measures;
  for (std::size_t first = 0; first < all.size(); first += kDescribedAtOnce) {
    const auto designs = all.subspan(first, std::min(kDescribedAtOnce, all.size() - first));
    Forecast forecast =
        emulator.forecast(optimize::Dense(sites.view().rows_from(first, designs.size())),
                          surrogate.report_draws(output));
    for (std::size_t m = 0; m < measures.size(); ++m) {
      if (measures[m].output != output) continue;
      const Quantity quantity = Quantity{measures[m]}.under(emulator.atoms());
      const std::vector<double> values = surrogate.values_of(quantity, forecast);
      const std::vector<double> errors = emulator.standard_errors(forecast, quantity);
      for (std::size_t r = 0; r < designs.size(); ++r) {
        designs[r].design.values[m] = values[r];
        // A probability from n draws has an error of at least 1 / n, even if all lie on one side.
        const double least =
            measures[m].within ? 1.0 / static_cast<double>(forecast.draws.columns()) : 0;
        designs[r].design.standard_errors[m] = std::max(errors[r], least);
      }
    }
    move_to_atoms(emulator.atoms(), forecast);
    if (surrogate.study().uq)
      describe_variation(surrogate, campaign, emulator, forecast, output, designs);
  }
}

}  // namespace

std::vector<Appraisal> describe_designs(const Surrogate& surrogate, const Campaign& campaign,
                                        const std::vector<optimize::Design>& designs,
                                        const Context& context) {
  const std::size_t outputs = context.model.outputs().size();
  const std::vector<double> unknown(surrogate.problem().measures.size(), NAN);
  std::vector<Appraisal> appraisals;
  for (const optimize::Design& design : designs) {
    Appraisal& appraisal = appraisals.emplace_back(
        Appraisal{{coordinates_at(surrogate.study().variables, design), unknown, unknown}});
    if (!surrogate.study().uq) continue;
    appraisal.design.outputs.assign(outputs, {NAN});
    appraisal.draws = [&surrogate, site = surrogate.encoding().sites({&design, 1})](
                          std::size_t output, std::size_t count) {
      const Emulator& emulator = surrogate.emulators().at(output);
      Forecast forecast = emulator.forecast(site, std::min(count, surrogate.report_draws(output)));
      move_to_atoms(emulator.atoms(), forecast);
      return std::vector<double>(forecast.draws.row(0).begin(), forecast.draws.row(0).end());
    };
  }
  const optimize::Dense sites = surrogate.encoding().sites(designs);
  parallel_for(outputs, std::min(context.threads, kMostEmulatorsAtOnce), [&](std::size_t output) {
    if (const auto own = surrogate.emulators().find(output); own != surrogate.emulators().end()) {
      describe_output(surrogate, campaign, own->second, output, sites, appraisals);
    } else if (!evaluate::interrupted()) {
      describe_output(surrogate, campaign, surrogate.emulate(campaign, output), output, sites,
                      appraisals);
    }
  });
  return appraisals;
}

}  // namespace ballast::analysis
