#include "ballast/optimize/pareto/trade_offs.h"

#include <gtest/gtest.h>

namespace ballast::optimize {
namespace {

/// The first objective is exact.
DifferenceError second_is_off_by(double error) {
  return [error](std::size_t k, std::size_t, std::size_t) { return k == 0 ? 0 : error; };
}

/// From (0, 1) to (1, 0).
std::vector<Objectives> straight_front() {
  std::vector<Objectives> front;
  for (int step = 0; step <= 100; ++step) front.push_back({step / 100.0, 1 - step / 100.0});
  return front;
}

TEST(TradeOffs, StepsWithinTheirErrorsStayWhereTheWholeIsReal) {
  EXPECT_EQ(real_trade_offs(straight_front(), second_is_off_by(0.03)), all_indices(101));
}

TEST(TradeOffs, AnObjectiveWithinItsErrorDecidesNothing) {
  EXPECT_EQ(real_trade_offs(straight_front(), second_is_off_by(0.6)), Indices{0});
}

TEST(TradeOffs, ADearTailThatGainsNothingClearGoes) {
  std::vector<Objectives> front = straight_front();
  front.push_back({5, -0.01});
  const Indices kept = real_trade_offs(front, second_is_off_by(0.03));
  ASSERT_EQ(kept, all_indices(kept.size()));
  EXPECT_LE(kept.size(), 101);
  EXPECT_LE(front[kept.back()][1] - front.back()[1], kClearErrors * 0.03);
  EXPECT_EQ(real_trade_offs(front, second_is_off_by(0.001)), all_indices(102));
}

TEST(TradeOffs, ALargeGainStaysHoweverUncertain) {
  const std::vector<Objectives> front{{0, 1}, {0.5, 0.6}, {1, 0}};
  EXPECT_EQ(real_trade_offs(front, second_is_off_by(0.4)), all_indices(3));
}

}  // namespace
}  // namespace ballast::optimize
