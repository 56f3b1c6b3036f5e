#include "ballast/uq/statistics/sample_statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ballast::uq {

double safe_unit(std::span<const double> values) {
  // Fourth powers of sizes within this many binary digits of 1, times any count, are still doubles.
  constexpr int kSafeExponent = 150;
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value));
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  return std::abs(exponent) <= kSafeExponent ? 1 : std::ldexp(1.0, exponent);
}

Moments sample_moments(std::span<const double> values) {
  if (const double unit = safe_unit(values); unit != 1 && std::isfinite(unit)) {
    std::vector<double> scaled(values.begin(), values.end());
    for (double& value : scaled) value /= unit;
    const Moments moments = sample_moments(scaled);
    return {moments.mean * unit, moments.sd * unit};
  }
  const double n = values.size();
  double shift = 0;
  for (const double value : values) shift += value - values[0];
  const double mean = values[0] + shift / n;

  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  if (*highest - *lowest <= 0x1p-44 * std::abs(mean)) return {mean, 0};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (n - 1))};
}

double sorted_quantile(std::span<const double> sorted, double p) {
  const double position = std::clamp(p * sorted.size() - 0.5, 0.0, sorted.size() - 1.0);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  const bool is_tied = (below > 0 && sorted[below - 1] == sorted[below]) ||
                       (above + 1 < sorted.size() && sorted[above + 1] == sorted[above]);
  if (is_tied) return position - below <= 0.5 ? sorted[below] : sorted[above];
  return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
}

double sorted_tail_mean(std::span<const double> sorted, double share, bool is_lower) {
  const double count = share * static_cast<double>(sorted.size());
  const double outermost = is_lower ? sorted.front() : sorted.back();
  double shift = 0;  // Summing about one of the values keeps a constant exact.
  for (std::size_t i = 0; i < sorted.size() && static_cast<double>(i) < count; ++i) {
    const double value = sorted[is_lower ? i : sorted.size() - 1 - i];
    shift += std::min(1.0, count - static_cast<double>(i)) / count * (value - outermost);
  }
  return outermost + shift;
}

double sorted_cdf(std::span<const double> sorted, double x) {
  const double count = std::upper_bound(sorted.begin(), sorted.end(), x) - sorted.begin();
  return count / sorted.size();
}

Density kernel_density(std::span<const double> sorted, std::size_t points) {
  const double from = sorted_quantile(sorted, 0.0005);
  const double to = sorted_quantile(sorted, 0.9995);
  const double sd = sample_moments(sorted).sd;
  if (sd == 0 || to == from) return {};

  // Silverman's rule, but no narrower than the grid can show.
  const double step = (to - from) / (points - 1);
  const double quartiles = sorted_quantile(sorted, 0.75) - sorted_quantile(sorted, 0.25);
  const double width =
      std::max(step, 0.9 * std::min(sd, quartiles / 1.34) * std::pow(sorted.size(), -0.2));

  // Linear binning first, so that the cost does not grow with the sample.
  std::vector<double> mass(points);
  for (const double value : sorted) {
    if (value < from || value > to) continue;
    const double position = (value - from) / step;
    const std::size_t bin = std::min(static_cast<std::size_t>(position), points - 2);
    mass[bin] += bin + 1 - position;
    mass[bin + 1] += position - bin;
  }
  std::vector<double> kernel(2 * points - 1);
  const double scale = 1 / (sorted.size() * width * std::sqrt(2 * std::numbers::pi));
  for (std::size_t k = 0; k < kernel.size(); ++k) {
    kernel[k] = scale * std::exp(-std::pow(k * step / width, 2) / 2);
  }
  Density result{std::vector<double>(points), std::vector<double>(points)};
  for (std::size_t i = 0; i < points; ++i) {
    result.x[i] = from + i * step;
    for (std::size_t j = 0; j < points; ++j) {
      const double mirrored = kernel[i + j] + kernel[2 * (points - 1) - i - j];
      result.density[i] += mass[j] * (kernel[i > j ? i - j : j - i] + mirrored);
    }
  }
  return result;
}

}  // namespace ballast::uq
