#include "ballast/uq/statistics/proportion.h"

#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace ballast::uq {

Proportion proportion_of(std::size_t hits, std::size_t trials) {
  constexpr double kTail = 0.025;
  const auto k = static_cast<double>(hits);
  const auto n = static_cast<double>(trials);
  // Half a hit and half a miss are added, so that no sample claims to have no error.
  const double centre = (k + 0.5) / (n + 1);
  return {k / n,
          std::sqrt(centre * (1 - centre) / n),
          {hits == 0 ? 0 : boost::math::ibeta_inv(k, n - k + 1, kTail),
           hits == trials ? 1 : boost::math::ibeta_inv(k + 1, n - k, 1 - kTail)}};
}

}  // namespace ballast::uq
