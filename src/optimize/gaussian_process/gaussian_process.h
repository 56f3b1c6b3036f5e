#pragma once

#include <vector>

#include "ballast/optimize/gaussian_process/kernel.h"
#include "ballast/optimize/gaussian_process/warp.h"

namespace ballast::optimize {

/// Runs of one output, a row each.
struct Observations {
  Dense sites;        ///< see Probes
  Dense polynomials;  ///< see Kernel::term_values
  std::vector<double> values;

  Observations select(std::span<const std::size_t> rows) const;
};

/// Minus the logarithm of the marginal likelihood times the hyperprior, but for a constant, with
/// the overall variance at its best value (Rasmussen and Williams 2006, §5.4.1). Writes the
/// gradient in the kernel's settings. Infinite where the covariance cannot be factored.
double misfit(const Kernel& kernel, const Probes& runs, std::span<const double> values,
              std::vector<double>& gradient);

/// Moves the kernel's settings and terms towards the least misfit, which it returns.
double learn(Kernel& kernel, const Observations& observations, int evaluations);

/// An output as an expansion in the uncertain inputs whose coefficients are Gaussian processes over
/// designs, given some runs. All numbers are on the scale of `warp()`.
class Process {
 public:
  /// There must be a run.
  Process(Kernel kernel, const Observations& observations);

  const Kernel& kernel() const { return kernel_; }
  const Warp& warp() const { return warp_; }
  /// Of the runs.
  const Dense& sites() const { return runs_.sites; }
  /// The variance of a run that no term explains.
  double noise() const { return amplitude_ * noise_; }

  /// The expected coefficients, a row for each site.
  Dense coefficients(const Dense& sites) const;

  /// Probes, with what the runs tell of them.
  struct Informed {
    Probes probes;
    Dense whitened;
  };
  Informed inform(Probes probes) const;
  Dense covariance(const Informed& a, const Informed& b) const;
  std::vector<double> variances(const Informed& informed) const;

  /// How well the runs near a site are predicted when each is left out.
  struct Record {
    double squared_error = 0;
    double surprise = 0;  ///< the squared error over what the process expects: ideally 1
  };
  Record record_near(std::span<const double> site) const;

 private:
  Kernel kernel_;
  Warp warp_;
  Probes runs_;
  Probes weighted_runs_;  ///< whose sum has the expected coefficients as its covariances
  Dense inverse_factor_;
  double noise_ = 0;
  double amplitude_ = 0;
  std::vector<Record> records_;  ///< by run
};

}  // namespace ballast::optimize
