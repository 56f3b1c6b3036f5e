#include "ballast/analysis/surrogate/joint_forecast.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

/// A slope is taken over the error of a run, so that it sees a step or a floor that lies within
/// reach. This is the least such step, on the warped scale.
constexpr double kLeastStep = 1e-6;
/// Away from the runs, the step is this many standard errors of the prediction. Chosen, not
/// derived.
constexpr double kReachErrors = 2;

/// Where a formula is not finite a run would fail, and statistics come from the other runs.
void replace_failures(std::span<double> draws) {
  double sum = 0;
  double count = 0;
  for (const double draw : draws) {
    sum += std::isfinite(draw) ? draw : 0;
    count += std::isfinite(draw) ? 1 : 0;
  }
  for (double& draw : draws) draw = std::isfinite(draw) ? draw : sum / std::max(count, 1.0);
}

}  // namespace

/// An output as a function of what is learned for it, which may be the output itself.
class JointForecast::Composition {
 public:
  Composition(const JointForecast& joint, std::size_t output) : joint_(joint) {
    const Formulas& formulas = joint.surrogate_.formulas();
    const bool is_learned = joint.emulators_.contains(output);
    sources = is_learned ? std::vector{output} : formulas.sources_of(output);
    if (!is_learned) formula_.emplace(formulas, output);
    for (const std::size_t source : sources) emulators.push_back(joint.emulators_.at(source));
    values_.resize(sources.size());
  }

  void move_to(std::size_t design, std::span<const double> draw) {
    if (formula_) formula_->move_to(joint_.coordinates_[design], draw);
  }
  void set(std::size_t k, double value) {
    values_[k] = formula_ ? emulators[k]->possible(value) : value;
  }
  void set_warped(std::size_t k, double z) { set(k, emulators[k]->process().warp().backward(z)); }
  double result() { return formula_ ? (*formula_)(values_) : values_[0]; }

  std::vector<std::size_t> sources;
  std::vector<const Emulator*> emulators;

 private:
  const JointForecast& joint_;
  std::optional<Formulas::Evaluator> formula_;
  std::vector<double> values_;
};

JointForecast::JointForecast(const Surrogate& surrogate, std::span<const optimize::Design> designs,
                             bool for_report)
    : surrogate_(surrogate), for_report_(for_report), sites_(surrogate.encoding().sites(designs)) {
  for (const optimize::Design& design : designs)
    coordinates_.push_back(coordinates_at(surrogate.study().variables, design));
  for (const auto& [value, emulator] : surrogate.emulators()) add_emulator(value, emulator);
}

const Emulator* JointForecast::emulator_of(std::size_t output) const {
  const auto found = emulators_.find(output);
  return found == emulators_.end() ? nullptr : found->second;
}

Quantity JointForecast::quantity_of(const Measure& measure) const {
  const Emulator* own = emulator_of(measure.output);
  return own == nullptr ? Quantity{measure} : Quantity{measure}.under(own->atoms());
}

std::size_t JointForecast::draws_of(std::size_t output) const {
  return for_report_ ? surrogate_.report_draws(output) : surrogate_.search_draws(output);
}

bool JointForecast::is_plain(std::size_t output) const {
  const Emulator* own = emulator_of(output);
  return own != nullptr && !own->process().kernel().domain().has_floor;
}

const Forecast& JointForecast::learned(std::size_t value, std::size_t draws) {
  const auto [entry, is_new] = learned_.try_emplace({value, draws});
  if (is_new) entry->second = emulators_.at(value)->forecast(sites_, draws);
  return entry->second;
}

JointForecast::Worked& JointForecast::worked(std::size_t output) {
  const auto [entry, is_new] = worked_.try_emplace(output);
  if (!is_new) return entry->second;
  const std::size_t draws = draws_of(output);
  Composition composition(*this, output);
  std::vector<const Forecast*> sources;
  for (const std::size_t source : composition.sources) sources.push_back(&learned(source, draws));
  Forecast& forecast =
      entry->second.forecast = {.sites = sites_, .draws = Dense(sites_.rows(), draws)};
  for (std::size_t r = 0; r < sites_.rows(); ++r) {
    for (std::size_t q = 0; q < draws; ++q) {
      composition.move_to(r, surrogate_.points().values.row(q));
      for (std::size_t k = 0; k < sources.size(); ++k) composition.set(k, sources[k]->draws(r, q));
      forecast.draws(r, q) = composition.result();
    }
    replace_failures(forecast.draws.row(r));
  }
  return entry->second;
}

JointForecast::Worked& JointForecast::with_slopes(std::size_t output) {
  Worked& own = worked(output);
  if (!own.run_errors.empty()) return own;
  const std::size_t draws = draws_of(output);
  Composition composition(*this, output);
  std::vector<const Forecast*> sources;
  std::vector<Dense*> slopes;
  std::vector<std::vector<double>> reaches;
  for (const std::size_t source : composition.sources) {
    sources.push_back(&learned(source, draws));
    reaches.push_back(emulators_.at(source)->errors_of_centre(*sources.back()));
    slopes.push_back(&(own.slopes[source] = Dense(sites_.rows(), draws)));
  }
  for (std::size_t r = 0; r < sites_.rows(); ++r) {
    double of_runs = 0;
    double of_residuals = 0;
    for (std::size_t q = 0; q < draws; ++q) {
      composition.move_to(r, surrogate_.points().values.row(q));
      for (std::size_t k = 0; k < sources.size(); ++k) composition.set(k, sources[k]->draws(r, q));
      for (std::size_t k = 0; k < sources.size(); ++k) {
        const double error = std::sqrt(sources[k]->records[r].squared_error);
        const double step = std::max({error, kReachErrors * reaches[k][r], kLeastStep});
        composition.set_warped(k, sources[k]->warped_draws(r, q) + step);
        const double above = composition.result();
        composition.set_warped(k, sources[k]->warped_draws(r, q) - step);
        double rise = above - composition.result();
        if (r >= first_challenger_) {
          const double up = above - own.forecast.draws(r, q);
          rise = 2 * (std::abs(up) < std::abs(rise - up) ? up : rise - up);
        }
        composition.set(k, sources[k]->draws(r, q));
        const double slope = (*slopes[k])(r, q) = std::isfinite(rise) ? rise / (2 * step) : 0;
        of_runs += slope * slope * error * error;
        of_residuals += slope * slope * error * error * composition.emulators[k]->varying_share();
      }
    }
    own.run_errors.push_back(std::sqrt(of_runs / static_cast<double>(draws)));
    own.forecast.unexplained.push_back(std::sqrt(of_residuals / static_cast<double>(draws)));
  }
  return own;
}

const Forecast& JointForecast::of(std::size_t output) {
  return is_plain(output) ? learned(output, draws_of(output)) : worked(output).forecast;
}

const Forecast& JointForecast::with_residuals(std::size_t output) {
  return is_plain(output) ? of(output) : with_slopes(output).forecast;
}

const std::vector<double>& JointForecast::run_errors(std::size_t output) {
  if (!is_plain(output)) return with_slopes(output).run_errors;
  const Forecast& forecast = of(output);
  std::vector<double>& errors = worked_[output].run_errors;
  for (std::size_t r = errors.size(); r < sites_.rows(); ++r) {
    errors.push_back(emulators_.at(output)->process().warp().slope(forecast.coefficients(r, 0)) *
                     std::sqrt(forecast.records[r].squared_error));
  }
  return errors;
}

std::vector<double> JointForecast::values(const Quantity& quantity) {
  return surrogate_.values_of(quantity, of(quantity.measure.output));
}

std::map<std::size_t, optimize::Functionals> JointForecast::linearize(const Quantity& quantity) {
  const std::size_t output = quantity.measure.output;
  std::map<std::size_t, optimize::Functionals> parts;
  if (is_plain(output)) {
    parts[output] = emulators_.at(output)->linearize(of(output), quantity);
  } else {
    const Worked& own = with_slopes(output);
    const std::size_t draws = draws_of(output);
    Dense weights(sites_.rows(), draws);
    for (std::size_t r = 0; r < weights.rows(); ++r)
      quantity.sensitivity(own.forecast.draws.row(r), weights.row(r));
    for (const auto& [source, slopes] : own.slopes) {
      Dense derivatives = slopes;
      for (std::size_t r = 0; r < weights.rows(); ++r) {
        for (std::size_t q = 0; q < draws; ++q) derivatives(r, q) *= weights(r, q);
      }
      parts[source] =
          emulators_.at(source)->linearize(learned(source, draws), std::move(derivatives));
    }
  }
  return parts;
}

Dense JointForecast::covariance(const Quantity& quantity) {
  Dense sum(sites_.rows(), sites_.rows());
  for (auto& [source, part] : linearize(quantity)) {
    const optimize::GaussianProcess& process = emulators_.at(source)->process();
    const auto conditioned = process.condition(std::move(part));
    const Dense own = process.covariance(conditioned, conditioned);
    for (std::size_t r = 0; r < sum.rows(); ++r) optimize::add_multiple(sum.row(r), 1, own.row(r));
  }
  return sum;
}

std::vector<double> JointForecast::variances(const Quantity& quantity) {
  std::vector<double> variances(sites_.rows());
  for (auto& [source, part] : linearize(quantity)) {
    const optimize::GaussianProcess& process = emulators_.at(source)->process();
    optimize::add_multiple(variances, 1, process.variances(process.condition(std::move(part))));
  }
  return variances;
}

std::vector<double> JointForecast::standard_errors(const Quantity& quantity) {
  std::vector<double> widened = variances(quantity);
  for (double& variance : widened) variance *= std::pow(surrogate_.widening(quantity), 2);
  return Emulator::standard_errors(with_residuals(quantity.measure.output), quantity,
                                   std::move(widened));
}

std::vector<double> JointForecast::runs(std::size_t output,
                                        std::span<const PlannedRun> runs) const {
  const uq::Sample sample = surrogate_.encoding().sample(runs);
  const Dense polynomials = surrogate_.encoding().polynomials(sample.germs);
  Composition composition(*this, output);
  std::vector<std::vector<double>> sources;
  for (const Emulator* each : composition.emulators)
    sources.push_back(each->runs(sites_, polynomials));
  std::vector<double> values;
  for (std::size_t r = 0; r < sites_.rows(); ++r) {
    composition.move_to(r, sample.values.row(r % runs.size()));
    for (std::size_t k = 0; k < sources.size(); ++k) composition.set(k, sources[k][r]);
    values.push_back(composition.result());
  }
  return values;
}

Dense JointForecast::outcomes(std::size_t output,
                              const std::map<std::size_t, Dense>& warped) const {
  Composition composition(*this, output);
  const std::vector<double> nominal = surrogate_.study().variables.nominal_draw();
  Dense values(warped.empty() ? 1 : warped.begin()->second.rows(), sites_.rows());
  for (std::size_t r = 0; r < sites_.rows(); ++r) {
    composition.move_to(r, nominal);
    for (std::size_t s = 0; s < values.rows(); ++s) {
      for (std::size_t k = 0; k < composition.sources.size(); ++k)
        composition.set_warped(k, warped.at(composition.sources[k])(s, r));
      values(s, r) = composition.result();
    }
  }
  return values;
}

}  // namespace ballast::analysis
