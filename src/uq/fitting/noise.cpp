#include "ballast/uq/fitting/noise.h"

#include <algorithm>
#include <boost/math/distributions/fisher_f.hpp>
#include <cmath>
#include <map>

#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

struct Replicates {
  std::vector<double> means;  ///< for each run, that of all runs at its point
  std::size_t points = 0;
};

Replicates find_replicates(const Matrix& points, std::span<const double> values) {
  std::map<std::vector<double>, std::vector<std::size_t>> by_point;
  for (std::size_t r = 0; r < points.rows(); ++r)
    by_point[{points.row(r).begin(), points.row(r).end()}].push_back(r);
  Replicates found{std::vector<double>(values.size()), by_point.size()};
  for (const auto& [point, runs] : by_point) {
    double shift = 0;
    for (const std::size_t r : runs) shift += values[r] - values[runs[0]];
    for (const std::size_t r : runs)
      found.means[r] = values[runs[0]] + shift / static_cast<double>(runs.size());
  }
  return found;
}

double sum_of_squares(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value * value;
  return sum;
}

/// Takes from the terms of each set of germs the variance that noise has added to them. A set that
/// has less than that is left with none, and the others make up the difference.
void remove_noise_bias(Expansion& expansion, const std::vector<double>& unit_variances,
                       double noise_variance) {
  struct Component {
    std::vector<std::size_t> terms;
    double variance = 0;
    double unbiased = 0;
  };
  std::map<std::vector<std::uint16_t>, Component> components;
  for (std::size_t t = 1; t < expansion.basis.size(); ++t) {
    std::vector<std::uint16_t> germs;
    for (const Factor& factor : expansion.basis[t]) germs.push_back(factor.germ);
    Component& component = components[germs];
    const double square = expansion.coefficients[t] * expansion.coefficients[t];
    component.terms.push_back(t);
    component.variance += square;
    component.unbiased += square - noise_variance * unit_variances[t];
  }
  double unbiased = 0;
  double positive = 0;
  for (const auto& [germs, component] : components) {
    unbiased += component.unbiased;
    positive += std::max(component.unbiased, 0.0);
  }
  for (const auto& [germs, component] : components) {
    const bool is_left = unbiased > 0 && component.unbiased > 0;
    const double kept = is_left ? component.unbiased / component.variance * unbiased / positive : 0;
    for (const std::size_t t : component.terms) expansion.coefficients[t] *= std::sqrt(kept);
  }
}

std::vector<double> with_variance(std::vector<double> values, double variance) {
  const double mean = sample_moments(values).mean;
  for (double& value : values) value -= mean;
  const double squares = sum_of_squares(values);
  const double factor = std::sqrt(variance * static_cast<double>(values.size()) / squares);
  for (double& value : values) value *= factor;
  return values;
}

}  // namespace

double chance_variance_ratio(std::size_t freedom_above, std::size_t freedom_below) {
  // A study tests many outputs and designs, so a false alarm must be rare in each.
  constexpr double kLevel = 0.999;
  return boost::math::quantile(
      boost::math::fisher_f(static_cast<double>(freedom_above), static_cast<double>(freedom_below)),
      kLevel);
}

Fit fit_with_noise(const Regression& regression, bool is_sparse, const std::vector<Germ>& germs,
                   const Matrix& points, std::span<const double> values) {
  const Replicates replicates = find_replicates(points, values);
  Fit fit = regression.fit(replicates.means);
  const std::size_t runs = values.size();
  std::vector<double> scatter(runs);
  for (std::size_t r = 0; r < runs; ++r) scatter[r] = (values[r] - replicates.means[r]) / fit.unit;
  const double pure_squares = sum_of_squares(scatter);
  if (pure_squares == 0 || sample_moments(values).sd == 0) return fit;

  const PolynomialTable table(germs, points, fit.expansion.basis.max_degree());
  std::vector<double> misfit = fit.expansion.evaluate(table);
  for (std::size_t r = 0; r < runs; ++r) misfit[r] = replicates.means[r] / fit.unit - misfit[r];
  const std::size_t terms = fit.expansion.basis.size();
  const std::size_t pure_freedom = runs - replicates.points;
  const std::size_t misfit_freedom = replicates.points - std::min(terms, replicates.points);
  const double pure = pure_squares / static_cast<double>(pure_freedom);
  const auto different = static_cast<double>(replicates.points);
  const double held_out = sum_of_squares(fit.held_out_residuals);
  // What noise alone would make of `held_out`, at the mean leverage. With a term for each point,
  // nothing shows whether the fit is right, and its own error stands.
  const double of_noise =
      misfit_freedom > 0 ? pure * different * different / static_cast<double>(misfit_freedom) : 0;
  bool is_within_noise = false;
  if (misfit_freedom > 0) {
    // Chosen terms follow the noise too, so there the held-out runs must agree, with some room for
    // the error of the choice.
    constexpr double kRoomForChoice = 2;
    const double limit = chance_variance_ratio(misfit_freedom, pure_freedom);
    is_within_noise =
        sum_of_squares(misfit) <= limit * pure * static_cast<double>(misfit_freedom) &&
        (!is_sparse || held_out <= kRoomForChoice * limit * of_noise);
  }

  fit.constant = false;
  fit.noise_variance =
      is_within_noise ? (pure_squares + sum_of_squares(misfit)) / static_cast<double>(runs - terms)
                      : pure;
  const double noise_in_misfit =
      pure * static_cast<double>(misfit_freedom) / static_cast<double>(runs);
  fit.unexplained_variance =
      is_within_noise ? 0 : std::max(fit.unexplained_variance - noise_in_misfit, 0.0);
  remove_noise_bias(fit.expansion, LeastSquares(table, fit.expansion.basis).coefficient_variances(),
                    fit.noise_variance);
  const double beyond_noise =
      is_within_noise || held_out <= of_noise ? 0 : (1 - of_noise / held_out);
  fit.loo *= beyond_noise * (1 - fit.noise_share());
  fit.coefficient_error *= beyond_noise * (1 - fit.noise_share());
  for (std::size_t r = 0; r < runs; ++r) {
    fit.held_out_residuals[r] += scatter[r];
    // Whole residuals keep the noise's skew, which the difference between two runs has lost.
    if (is_within_noise) scatter[r] += misfit[r];
  }
  fit.noise = with_variance(std::move(scatter), fit.noise_variance);
  return fit;
}

}  // namespace ballast::uq
