#pragma once

#include <span>
#include <vector>

namespace ballast::uq {

struct Moments {
  double mean = 0;
  double sd = 0;
};

/// A power of two to divide the values by before they are squared: 1 unless they are extreme.
double safe_unit(std::span<const double> values);

/// The mean, and the standard deviation with n - 1. Values that differ only by round-off, in
/// their last eight bits, have an sd of exactly 0.
Moments sample_moments(std::span<const double> values);

/// The value below which the share p of sorted values lies. Value i stands at (i + 1/2) / n, and
/// the rest is interpolated (Hazen's rule), except beside a value that occurs several times:
/// nothing may lie between such values, so the quantile is one of them.
double sorted_quantile(std::span<const double> sorted, double p);

/// The mean of the lowest or the highest `share` of sorted values. The value on the edge counts in
/// part, which makes this the conditional value at risk.
double sorted_tail_mean(std::span<const double> sorted, double share, bool is_lower);

/// The share of sorted values that are at most x.
double sorted_cdf(std::span<const double> sorted, double x);

/// A density, at evenly spaced values.
struct Density {
  std::vector<double> x;
  std::vector<double> density;
};

/// A Gaussian kernel estimate over all but the outer 0.05% on either side, reflected at the ends
/// so that a bounded output keeps its edges. Empty where the values do not vary.
Density kernel_density(std::span<const double> sorted, std::size_t points);

}  // namespace ballast::uq
