#include "ballast/analysis/surrogate/description.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/analysis/surrogate/outputs/draw_indices.h"
#include "ballast/threads/parallel_for.h"
#include "ballast/uq/fitting/noise.h"

namespace ballast::analysis {
namespace {

/// Bounds the memory for draws.
constexpr std::size_t kDescribedAtOnce = 50;
/// Each holds a matrix of runs by runs, so their number bounds the memory.
constexpr int kMostEmulatorsAtOnce = 2;
/// Above this share of the variance, most of it is the surrogate's own error, and Sobol' indices
/// would be noise.
constexpr double kMostErrorForIndices = 0.5;

Forecast at_atoms(Forecast forecast, const Emulator* emulator) {
  for (std::size_t r = 0; emulator != nullptr && r < forecast.draws.rows(); ++r) {
    for (double& draw : forecast.draws.row(r)) draw = emulator->atoms().nearest(draw);
  }
  return forecast;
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

std::vector<uq::SobolIndices> indices_of(const Surrogate& surrogate, const Emulator* emulator,
                                         const Forecast& forecast, std::size_t output) {
  const Encoding& encoding = surrogate.encoding();
  if (emulator != nullptr && forecast.coefficients.rows() > 0)
    return emulator->sobol_indices(forecast, encoding.inputs());
  const Formulas& formulas = surrogate.formulas();
  return sobol_indices_of_draws(
      forecast.draws, surrogate.points(),
      encoding.domain(formulas.designs_reaching(output), formulas.inputs_reaching(output)),
      encoding.inputs());
}

void describe_variation(const Surrogate& surrogate, const Campaign& campaign, JointForecast& joint,
                        std::size_t output, std::span<Appraisal> designs) {
  const Forecast forecast = at_atoms(joint.with_residuals(output), joint.emulator_of(output));
  std::vector<uq::SobolIndices> indices =
      indices_of(surrogate, joint.emulator_of(output), forecast, output);
  const bool is_random = surrogate.encoding().has_noise();
  double noise = 0;
  const std::vector<std::size_t> learned =
      is_random ? surrogate.learned_for(campaign, output) : std::vector<std::size_t>();
  for (const std::size_t value : learned)
    noise = std::max(noise, noise_in_unexplained(*joint.emulator_of(value), campaign, value));
  for (std::size_t r = 0; r < designs.size(); ++r) {
    const double sd = moments_of(forecast.draws.row(r)).second;
    const double missed = sd > 0 ? std::pow(joint.run_errors(output)[r] / sd, 2) : 0;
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

void describe_output(const Surrogate& surrogate, const Campaign& campaign, JointForecast& joint,
                     std::size_t output, std::span<Appraisal> designs) {
  const std::vector<Measure>& measures = surrogate.problem().measures;
  for (std::size_t m = 0; m < measures.size(); ++m) {
    if (measures[m].output != output) continue;
    const Quantity quantity = joint.quantity_of(measures[m]);
    const std::vector<double> values = joint.values(quantity);
    const std::vector<double> errors = joint.standard_errors(quantity);
    // A probability from n draws has an error of at least 1 / n, even if all lie on one side.
    const double least =
        measures[m].within ? 1.0 / static_cast<double>(joint.of(output).draws.columns()) : 0;
    for (std::size_t r = 0; r < designs.size(); ++r) {
      designs[r].design.values[m] = values[r];
      designs[r].design.standard_errors[m] = std::max(errors[r], least);
    }
  }
  if (surrogate.study().uq) describe_variation(surrogate, campaign, joint, output, designs);
}

/// The emulators that formulas need and the surrogate lacks.
std::map<std::size_t, std::optional<Emulator>> emulate_sources(const Surrogate& surrogate,
                                                               const Campaign& campaign,
                                                               std::size_t outputs) {
  std::map<std::size_t, std::optional<Emulator>> sources;
  for (std::size_t output = 0; output < outputs && !evaluate::interrupted(); ++output) {
    if (surrogate.emulators().contains(output)) continue;
    for (const std::size_t value : surrogate.learned_for(campaign, output)) {
      if (value != output && !surrogate.emulators().contains(value)) sources.try_emplace(value);
    }
  }
  parallel_for(sources.size(), surrogate.threads(), [&](std::size_t k) {
    auto& [value, emulator] = *std::next(sources.begin(), static_cast<std::ptrdiff_t>(k));
    emulator.emplace(surrogate.emulate(campaign, value));
  });
  return sources;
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
    appraisal.draws = [&surrogate, design](std::size_t output, std::size_t count) {
      JointForecast joint(surrogate, {&design, 1}, true);
      const Forecast forecast = at_atoms(joint.of(output), joint.emulator_of(output));
      const std::span<const double> draws = forecast.draws.row(0);
      return std::vector<double>(draws.begin(), draws.begin() + std::min(count, draws.size()));
    };
  }
  const auto sources = emulate_sources(surrogate, campaign, outputs);
  std::vector<std::size_t> known;
  std::vector<std::size_t> unlearned;
  for (std::size_t output = 0; output < outputs; ++output) {
    const bool needs_emulator = !surrogate.emulators().contains(output) &&
                                !sources.contains(output) &&
                                surrogate.learned_for(campaign, output) == std::vector{output};
    (needs_emulator ? unlearned : known).push_back(output);
  }
  const std::size_t parts = (designs.size() + kDescribedAtOnce - 1) / kDescribedAtOnce;
  const auto describe_part = [&](std::size_t part, std::span<const std::size_t> wanted,
                                 const Emulator* own) {
    const std::size_t first = part * kDescribedAtOnce;
    const std::size_t count = std::min(kDescribedAtOnce, designs.size() - first);
    JointForecast joint(surrogate, std::span(designs).subspan(first, count), true);
    for (const auto& [value, emulator] : sources) joint.add_emulator(value, emulator.value());
    for (const std::size_t output : wanted) {
      const auto decides = [&](const Criterion& each) {
        return each.quantity.measure.output == output;
      };
      if (evaluate::interrupted() && std::ranges::none_of(surrogate.criteria(), decides)) continue;
      if (own != nullptr) joint.add_emulator(output, *own);
      describe_output(surrogate, campaign, joint, output,
                      std::span(appraisals).subspan(first, count));
      joint.release(output);
    }
  };
  parallel_for(parts, context.threads,
               [&](std::size_t part) { describe_part(part, known, nullptr); });
  parallel_for(unlearned.size(), std::min(context.threads, kMostEmulatorsAtOnce),
               [&](std::size_t k) {
                 if (evaluate::interrupted()) return;
                 const Emulator own = surrogate.emulate(campaign, unlearned[k]);
                 for (std::size_t part = 0; part < parts; ++part)
                   describe_part(part, {&unlearned[k], 1}, &own);
               });
  return appraisals;
}

}  // namespace ballast::analysis
