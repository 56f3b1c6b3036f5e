#pragma once

#include <algorithm>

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
  /// The same as `normal_scores`, so that the values in a formula each have their own.
  std::vector<std::vector<double>> more_scores;
  uq::Matrix values;  ///< along Variables::uncertain
};

/// The terms of a Gaussian process, as those of an expansion.
uq::Basis basis_of(const std::vector<optimize::Monomial>& terms, const DrawPoints& points);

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
  /// For this value of the model's structure, which stays within `bounds`.
  Emulator(optimize::GaussianProcess process, const DrawPoints& points, uq::Atoms atoms,
           std::size_t value, uq::Range bounds);

  const uq::Atoms& atoms() const { return atoms_; }
  const optimize::GaussianProcess& process() const { return process_; }
  /// The share of a run's prediction error that varies with the uncertain inputs.
  double varying_share() const { return varying_share_; }

  /// A value that the output can take, from one of its process's `warp().backward`.
  double possible(double value) const {
    return std::clamp(atoms_.nearest(value), bounds_.lower, bounds_.upper);
  }

  /// From the first `draws` of the points.
  Forecast forecast(optimize::Dense sites, std::size_t draws) const;
  /// The predicted run at each site. `polynomials` has a row for each, or one for all.
  std::vector<double> runs(const optimize::Dense& sites, const optimize::Dense& polynomials) const;

  /// The quantity at each design, linearised in the coefficients (the delta method). The loads are
  /// scaled by the standardised leave-one-out errors of the runs nearby.
  optimize::Functionals linearize(const Forecast& forecast, const Quantity& quantity) const;
  /// The same for any function, from its derivatives in the warped draws.
  optimize::Functionals linearize(const Forecast& forecast, optimize::Dense derivatives) const;
  /// By design, the standard error of the constant term, on the warped scale.
  std::vector<double> errors_of_centre(const Forecast& forecast) const;
  /// The factor by which that scales the errors at a design.
  static double error_scale(const optimize::GaussianProcess::LeaveOneOut& record);
  std::vector<double> standard_errors(const Forecast& forecast, const Quantity& quantity) const;
  /// The same, from the variances of the linearised quantity.
  static std::vector<double> standard_errors(const Forecast& forecast, const Quantity& quantity,
                                             std::vector<double> variances);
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
  double varying_share_ = 0;
  uq::Atoms atoms_;
  std::span<const double> residual_scores_;
  uq::Range bounds_;
};

}  // namespace ballast::analysis
