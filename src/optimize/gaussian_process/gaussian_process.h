// Gaussian process regression. docs/surrogate.md has the equations.

#pragma once

#include <vector>

#include "ballast/optimize/gaussian_process/kernel.h"
#include "ballast/optimize/gaussian_process/warp.h"

namespace ballast::optimize {

/// Runs of one output, a row each.
struct Observations {
  Dense sites;        ///< see Functionals
  Dense polynomials;  ///< see Kernel::term_values
  std::vector<double> values;
  /// How far each run lies from the designs that matter: 0 among them, and growing like a
  /// logarithm. Its noise has exp(Kernel::noise_growth × remoteness) times the variance. Empty if
  /// all are 0.
  std::vector<double> remoteness;
  /// If set, a run with this value or less says only that the function behind the output is no
  /// higher. It needs a kernel with Domain::has_floor, and some runs above it.
  std::optional<double> floor;
  /// For each run, whether its uncertain inputs were chosen and not drawn. Its error then says
  /// little of the error over all inputs. Empty if none was.
  std::vector<bool> is_aimed;

  Observations select(std::span<const std::size_t> rows) const;
  Observations above_floor() const;
};

/// -log(marginal likelihood × prior of the hyperparameters), up to a constant, with the signal
/// variance at its maximum-likelihood value (Rasmussen and Williams 2006, §5.4.1). Writes the
/// gradient in the hyperparameters. Infinite where the covariance cannot be factored.
double negative_log_posterior(const Kernel& kernel, const Functionals& runs,
                              std::span<const double> values, std::vector<double>& gradient);
/// The same with remoteness and a floor. No run may be on the floor.
double negative_log_posterior(const Kernel& kernel, const Functionals& runs,
                              const Observations& observations, std::vector<double>& gradient);

/// Chooses the kernel's terms, then lowers `negative_log_posterior` from the kernel's present
/// hyperparameters, with at most `evaluations` calls. Returns the value reached. Runs on a floor
/// are left out.
double fit_hyperparameters(Kernel& kernel, const Observations& observations, int evaluations);

/// The posterior of one output, given some runs. The output is a polynomial chaos expansion in the
/// uncertain inputs, whose coefficients are Gaussian processes over designs. All numbers are on the
/// scale of `warp()`.
class GaussianProcess {
 public:
  /// There must be at least one run, and the kernel's terms must have been chosen.
  GaussianProcess(Kernel kernel, const Observations& observations);

  const Kernel& kernel() const { return kernel_; }
  const Warp& warp() const { return warp_; }
  /// The sites of the runs.
  const Dense& sites() const { return runs_.sites; }
  /// The variance of a run that no term explains.
  double noise() const { return signal_variance_ * noise_; }

  /// The posterior mean of the coefficients, a row for each site.
  Dense coefficients(const Dense& sites) const;

  /// Functionals, with the part of their posterior covariance that is expensive to compute.
  struct Conditioned {
    Functionals probes;
    /// L⁻¹ k in each row: k is the prior covariance with the runs, and L Lᵀ that between the runs.
    Dense whitened;
  };
  Conditioned condition(Functionals functionals) const;
  /// The posterior covariance, without noise.
  Dense covariance(const Conditioned& a, const Conditioned& b) const;
  std::vector<double> variances(const Conditioned& functionals) const;

  /// Leave-one-out cross-validation (Rasmussen and Williams 2006, §5.4.2).
  struct LeaveOneOut {
    double squared_error = 0;
    /// The squared standardised error: over the predicted variance, and so ideally 1.
    double surprise = 0;
  };
  /// A weighted mean over the runs near a site, without the aimed ones.
  LeaveOneOut leave_one_out_near(std::span<const double> site) const;
  /// The same over about this many runs.
  LeaveOneOut leave_one_out_near(std::span<const double> site, std::size_t neighbours) const;

  // The names of version 0.1.
  using Informed = Conditioned;
  using Record = LeaveOneOut;
  Conditioned inform(Functionals functionals) const { return condition(std::move(functionals)); }
  LeaveOneOut record_near(std::span<const double> site) const { return leave_one_out_near(site); }

 private:
  void factor(const Dense& covariance, std::span<const double> growths);
  void infer_floor(const Dense& covariance, const Observations& observations,
                   std::span<const double> growths, std::vector<double>& z);

  Kernel kernel_;
  Warp warp_;
  Functionals runs_;
  Dense features_;  ///< their sites, a column each
  /// Each run times its entry of K⁻¹ z. A posterior mean is a prior covariance with their sum.
  Functionals weighted_runs_;
  Dense inverse_factor_;
  double noise_ = 0;  ///< as a share of the signal variance
  double signal_variance_ = 0;
  std::vector<LeaveOneOut> leave_one_out_;  ///< by run
  std::vector<double> relevance_;           ///< by run: 1 over the growth of its noise, at most 1
  std::vector<std::size_t> aimed_;
  std::vector<double> added_noise_;  ///< by run, for those on a floor
};

// The names of version 0.1.
using Process = GaussianProcess;
inline double misfit(const Kernel& kernel, const Functionals& runs, std::span<const double> values,
                     std::vector<double>& gradient) {
  return negative_log_posterior(kernel, runs, values, gradient);
}
inline double learn(Kernel& kernel, const Observations& observations, int evaluations) {
  return fit_hyperparameters(kernel, observations, evaluations);
}

}  // namespace ballast::optimize
