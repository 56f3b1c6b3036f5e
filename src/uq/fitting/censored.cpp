#include "ballast/uq/fitting/censored.h"

#include <algorithm>
#include <set>

#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

CensoredFit judged(Expansion expansion, std::vector<double> predicted,
                   std::span<const double> values, const Atoms& atoms) {
  const double sd = sample_moments(values).sd;
  CensoredFit fit{std::move(expansion), std::move(predicted)};
  for (std::size_t r = 0; r < values.size(); ++r) {
    fit.predicted[r] = std::clamp(fit.predicted[r], atoms.floor, atoms.ceiling);
    fit.error +=
        std::pow((fit.predicted[r] - values[r]) / sd, 2) / static_cast<double>(values.size());
  }
  return fit;
}

}  // namespace

CensoredFit fit_censored(const std::vector<Germ>& germs, const Matrix& points,
                         std::span<const double> values, const Atoms& atoms, const Fit& whole,
                         bool sparse) {
  constexpr double kExactError = 1e-12;
  std::vector<double> predicted(values.size());
  Matrix inner_points(0, points.columns());
  std::vector<std::size_t> inner;
  std::vector<double> inner_values;
  for (std::size_t r = 0; r < values.size(); ++r) {
    predicted[r] = values[r] - whole.unit * whole.held_out_residuals[r];
    if (values[r] <= atoms.floor || values[r] >= atoms.ceiling) continue;
    inner.push_back(r);
    inner_points.append(points.row(r));
    inner_values.push_back(values[r]);
  }
  CensoredFit best = judged(whole.in_output_unit(), predicted, values, atoms);
  for (const int order :
       std::set{1, 2, std::min(3, whole.truncation.order), whole.truncation.order}) {
    const Truncation truncation{order, whole.truncation.q};
    if (best.error < kExactError ||
        (!sparse && count_terms(germs, truncation) >= static_cast<double>(inner.size())))
      break;
    try {
      const Fit fit =
          Regression(germs, inner_points, {sparse, order, truncation.q}).fit(inner_values);
      const Expansion expansion = fit.in_output_unit();
      predicted = expansion.evaluate(PolynomialTable(germs, points, order));
      for (std::size_t k = 0; k < inner.size(); ++k)
        predicted[inner[k]] = inner_values[k] - fit.unit * fit.held_out_residuals[k];
      CensoredFit trial = judged(expansion, predicted, values, atoms);
      if (trial.error < best.error) best = std::move(trial);
    } catch (const Underdetermined&) {
      break;
    }
  }
  return best;
}

}  // namespace ballast::uq
