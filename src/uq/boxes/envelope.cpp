#include "ballast/uq/boxes/envelope.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

template <typename Measure>
Range over_members(const std::vector<std::vector<double>>& members, const Measure& measure) {
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const std::vector<double>& member : members) {
    const double value = measure(member);
    range = {std::min(range.lower, value), std::max(range.upper, value)};
  }
  return range;
}

}  // namespace

Envelope::Envelope(std::vector<std::vector<double>> members) : sorted_(std::move(members)) {
  for (std::vector<double>& member : sorted_) std::sort(member.begin(), member.end());
}

Range Envelope::quantile(double p) const {
  return over_members(sorted_, [p](const auto& member) { return sorted_quantile(member, p); });
}

Range Envelope::tail_mean(double share, bool is_lower) const {
  return over_members(
      sorted_, [=](const auto& member) { return sorted_tail_mean(member, share, is_lower); });
}

Range Envelope::probability(double min, double max) const {
  const double under = std::nextafter(min, -HUGE_VAL);
  return over_members(sorted_, [&](const auto& member) {
    return sorted_cdf(member, max) - sorted_cdf(member, under);
  });
}

}  // namespace ballast::uq
