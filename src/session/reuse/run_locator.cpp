#include "ballast/session/reuse/run_locator.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/sampling.h"

namespace ballast::session {
namespace {

/// A run still tells of a range that it misses by this share of its width. Further away, the terms
/// of an expansion grow too fast. Chosen, not derived.
constexpr double kReachBeyondRange = 0.25;
/// An unbounded distribution counts as ending where this share of it is left.
constexpr double kNegligibleTail = 1e-6;

bool is_near(double value, double lower, double upper) {
  const double reach = kReachBeyondRange * (upper - lower);
  return value >= lower - reach && value <= upper + reach;
}

bool is_near(const study::Design& axis, double coordinate) {
  if (!axis.is_logarithmic) return is_near(coordinate, axis.min, axis.max);
  return coordinate > 0 && is_near(std::log(coordinate), std::log(axis.min), std::log(axis.max));
}

/// The draw that gives the variable this value, if it is near those that the input takes.
std::optional<double> draw_for(const study::Uncertain& input, bool is_correlated, double value) {
  if (!input.values.empty()) {
    const auto found = std::ranges::find(input.values, value);
    if (found == input.values.end()) return std::nullopt;
    return static_cast<double>(found - input.values.begin());
  }
  const uq::Distribution& drawn = input.uncertainty.marginal.central();
  const double lower = drawn.quantile(kNegligibleTail);
  const double upper = drawn.quantile(1 - kNegligibleTail);
  // The germ of a correlated input is its normal score, which ends with its range.
  const bool can_leave = !is_correlated && std::isfinite(drawn.highest() - drawn.lowest());
  if (can_leave ? is_near(value, lower, upper) : value >= lower && value <= upper) return value;
  return std::nullopt;
}

}  // namespace

RunLocator::RunLocator(const study::Study& study, const evaluate::Model& model)
    : study_(study),
      variables_(study.variables),
      formulas_(variables_, model.structure(), model.outputs().size()),
      inputs_(study.uq ? study::random_inputs(variables_) : uq::RandomInputs()),
      simulated_(formulas_.simulated_inputs()),
      locating_(variables_.all.size()),
      next_draw_(variables_.nominal_draw()) {
  for (const study::Design& axis : variables_.design) locating_[axis.variable] = true;
  for (std::size_t i = 0; study.uq && i < simulated_.size(); ++i) {
    if (simulated_[i]) locating_[variables_.uncertain[i].variable] = true;
  }
  if (study.uq && variables_.seed) locating_[*variables_.seed] = true;
  draw_free_inputs();
}

std::optional<double> RunLocator::parse(std::size_t variable, const std::string& written) const {
  for (const study::Design& axis : variables_.design) {
    if (axis.variable == variable && axis.kind == study::Design::Kind::choice)
      return axis.parse(written);
  }
  return variables_.all[variable].parse(written);
}

void RunLocator::draw_free_inputs() {
  if (inputs_.size() == 0) return;
  const uq::Sample drawn = inputs_.sample(uq::sample_unit_cube(
      uq::Sampling::sobol, inputs_.germs().size(), 1, ~study_.seed, kept_.size()));
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (!simulated_[i]) next_draw_[i] = drawn.values(0, i);
  }
}

std::vector<double> RunLocator::identity_of(const evaluate::Point& point) const {
  std::vector<double> identity;
  for (std::size_t v = 0; v < point.size(); ++v) {
    if (locating_[v]) identity.push_back(point[v]);
  }
  return identity;
}

std::optional<RunLocator::Located> RunLocator::locate(const Values& values) const {
  analysis::EarlierRun run{variables_.nominal_design(), next_draw_};
  for (std::size_t k = 0; k < run.coordinates.size(); ++k)
    run.coordinates[k] = values[variables_.design[k].variable].value_or(run.coordinates[k]);
  for (std::size_t i = 0; i < run.draw.size(); ++i) {
    const study::Uncertain& input = variables_.uncertain[i];
    const std::optional<double>& value = values[input.variable];
    if (!study_.uq || !simulated_[i] || !value) continue;
    if (input.effect == study::Uncertain::Effect::replaces) {
      const auto draw = draw_for(input, inputs_.is_correlated(i), *value);
      if (!draw) return std::nullopt;
      run.draw[i] = *draw;
      continue;
    }
    // Only the value that was built is known. It counts as its design's, without a deviation.
    run.draw[i] = 0;
  }
  for (std::size_t k = 0; k < run.coordinates.size(); ++k) {
    if (!is_near(variables_.design[k], run.coordinates[k])) return std::nullopt;
  }
  evaluate::Point point = variables_.point(run.coordinates, run.draw);
  if (const auto seed = variables_.seed; seed && study_.uq)
    point[*seed] = values[*seed].value_or(point[*seed]);
  return Located{std::move(run), std::move(point)};
}

void RunLocator::keep(const Located& located) {
  kept_.insert(identity_of(located.point));
  draw_free_inputs();
}

}  // namespace ballast::session
