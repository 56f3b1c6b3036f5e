#include "ballast/uq/statistics/crossings.h"

#include <algorithm>
#include <cmath>

namespace ballast::uq {
namespace {

/// In standard errors. It is more than two, since the functions are compared at many values.
constexpr double kClearlyApart = 3;

/// What changes as a rising limit passes one draw.
struct PassedDraw {
  double value = 0;
  int lead = 0;        ///< the draws of `a` below the limit, less those of `b`
  int discordant = 0;  ///< the pairs that have only one draw below it
};

}  // namespace

std::vector<Crossing> find_crossings(std::span<const double> a, std::span<const double> b,
                                     std::size_t samples) {
  std::vector<PassedDraw> draws;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    if (std::isnan(a[i]) || std::isnan(b[i])) continue;
    const int opens = a[i] < b[i] ? 1 : -1;
    draws.push_back({a[i], 1, opens});
    draws.push_back({b[i], -1, -opens});
  }
  std::ranges::sort(draws, {}, &PassedDraw::value);
  const auto count = static_cast<double>(draws.size());
  const double repeats = std::max(1.0, count / 2 / static_cast<double>(samples));

  std::vector<Crossing> crossings;
  std::vector<Crossing> touches;  // Since the functions were last clearly apart.
  int side = 0;
  int lead = 0;
  int last_lead = 0;
  int discordant = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    lead += draws[i].lead;
    discordant += draws[i].discordant;
    if (i + 1 < draws.size() && draws[i + 1].value == draws[i].value) continue;
    if (lead == 0 || (lead > 0 && last_lead < 0) || (lead < 0 && last_lead > 0))
      touches.push_back({draws[i].value, static_cast<double>(i + 1) / count});
    last_lead = lead;
    // McNemar's test: were the functions equal here, each discordant pair would be a coin toss.
    if (std::abs(lead) <= kClearlyApart * std::sqrt(repeats * discordant)) continue;
    const int now = lead > 0 ? 1 : -1;
    if (side == -now) {
      crossings.push_back(touches[touches.size() / 2]);
      crossings.back().is_first_lower_above = now > 0;
    }
    side = now;
    touches.clear();
  }
  return crossings;
}

}  // namespace ballast::uq
