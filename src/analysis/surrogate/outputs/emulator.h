#pragma once

#include "ballast/analysis/surrogate/campaign.h"
#include "ballast/analysis/surrogate/outputs/quantity.h"
#include "ballast/uq/chaos/sobol_indices.h"

namespace ballast::analysis {

/// The points of the uncertain inputs at which every predicted distribution is drawn.
struct DrawPoints {
  DrawPoints(const Encoding& encoding, std::size_t count, std::uint64_t seed);

  optimize::Dense polynomials;
  std::vector<double> normal_scores;  ///< for the part of the output that no term explains
  std::vector<uq::Factor> factors;    ///< see Encoding::factor_of
  bool has_noise = false;             ///< whether the simulator is random itself
};

/// One output's predicted distribution at some designs, a row each.
struct Forecast {
  optimize::Dense sites;
  optimize::Dense coefficients;
  optimize::Dense warped_draws;
  optimize::Dense draws;
  std::vector<optimize::GaussianProcess::LeaveOneOut> records;  ///< of the runs near each design
  /// The standard deviation, in the output's unit, of what the coefficients leave out.
  std::vector<double> unexplained;
};

/// Turns a Gaussian process into statistics of its output, with their errors.
class Emulator {
 public:
  /// `points` must outlive it. With `atoms`, the process and its forecasts are of the smooth
  /// function behind the output; see Quantity::under.
  Emulator(optimize::GaussianProcess process, const DrawPoints& points, uq::Atoms atoms = {});

  const uq::Atoms& atoms() const { return atoms_; }
  const optimize::GaussianProcess& process() const { return process_; }

  /// From the first `draws` of the points.
  Forecast forecast(optimize::Dense sites, std::size_t draws) const;
  /// The predicted run at each site. `polynomials` has a row for each, or one for all.
  std::vector<double> runs(const optimize::Dense& sites, const optimize::Dense& polynomials) const;

  /// The quantity at each design, linearised in the coefficients (the delta method). The loads are
  /// scaled by the standardised leave-one-out errors of the runs nearby.
  optimize::Functionals linearize(const Forecast& forecast, const Quantity& quantity) const;
  std::vector<double> standard_errors(const Forecast& forecast, const Quantity& quantity) const;
  /// For each design, how much of the quantity comes from the variance that no term explains.
  static std::vector<double> unexplained_parts(const Forecast& forecast, const Quantity& quantity);
  /// The standard error of such a part.
  static double error_of_unexplained(double part);
  /// For each design, of the output itself and not its warp.
  std::vector<uq::SobolIndices> sobol_indices(const Forecast& forecast,
                                              const uq::RandomInputs& inputs) const;

 private:
  /// For each design and term, the sum over draws of `weights` times the term.
  optimize::Dense project(const Forecast& forecast, optimize::Dense weights) const;

  optimize::GaussianProcess process_;
  const DrawPoints& points_;
  optimize::Dense term_values_;  ///< a row for each point
  /// The share of a run's prediction error that varies with the uncertain inputs.
  double varying_share_ = 0;
  uq::Atoms atoms_;
};

}  // namespace ballast::analysis
