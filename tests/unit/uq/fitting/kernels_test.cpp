#include "ballast/uq/fitting/kernels.h"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <vector>

#include "ballast/lanes/instruction_set.h"

namespace ballast::uq {
namespace {

/// The order of additions that stored results depend on.
double dot_in_sixteen_sums(const std::vector<double>& x, const std::vector<double>& y) {
  std::array<double, 16> sums{};
  std::size_t i = 0;
  for (; i < x.size() / 16 * 16; ++i) sums[i % 16] += x[i] * y[i];
  for (; i < x.size() / 4 * 4; ++i) sums[i % 4] += x[i] * y[i];
  for (std::size_t k = 0; k < 4; ++k)
    sums[k] = (sums[k] + sums[k + 4]) + (sums[k + 8] + sums[k + 12]);
  double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  for (; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

TEST(Kernels, GiveTheBitsOfPlainLoopsUnderEveryInstructionSet) {
  for (const lanes::InstructionSet set : lanes::usable_sets()) {
    lanes::choose_set(set);
    std::vector<double> x;
    std::vector<double> y;
    for (std::size_t size = 0; size < 70; ++size) {
      SCOPED_TRACE(testing::Message() << "set " << static_cast<int>(set) << ", size " << size);
      EXPECT_EQ(dot(x.data(), y.data(), size), dot_in_sixteen_sums(x, y));
      std::vector<double> sum = y;
      std::vector<double> product = x;
      add_scaled(0.3, x.data(), sum.data(), size);
      multiply(product.data(), y.data(), product.data(), size);
      for (std::size_t i = 0; i < size; ++i) {
        EXPECT_EQ(sum[i], y[i] + 0.3 * x[i]);
        EXPECT_EQ(product[i], x[i] * y[i]);
      }
      x.push_back(std::sin(1.0 + size * size));
      y.push_back(std::exp(std::cos(3.0 * size)));
    }
  }
  lanes::choose_set(lanes::usable_sets().front());
}

}  // namespace
}  // namespace ballast::uq
