#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "ballast/optimize/genetic/niching.h"
#include "ballast/optimize/pareto/crowding.h"
#include "ballast/optimize/pareto/decision.h"
#include "ballast/optimize/pareto/hypervolume.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

/// Whole coordinates below `levels`, so that ties and duplicates are common.
std::vector<Objectives> grid_points(std::size_t count, std::size_t objectives, std::size_t levels,
                                    Random& random) {
  std::vector<Objectives> points(count, Objectives(objectives));
  for (Objectives& point : points) {
    for (double& value : point) value = static_cast<double>(random.index(levels));
  }
  return points;
}

double covered_cells(const std::vector<Objectives>& points, std::size_t levels) {
  const Space grid(points[0].size(), {0, levels - 1.0, Dimension::Kind::integer});
  double cells = 0;
  for (std::size_t i = 0; i < count_designs(grid); ++i) {
    const Design cell = nth_design(grid, i);
    cells += std::any_of(points.begin(), points.end(), [&](auto& p) { return covers(p, cell); });
  }
  return cells;
}

TEST(Dominance, FeasibleBeatsInfeasibleAndFailedLosesToBoth) {
  const Fitness feasible{{9, 9}};
  const Fitness nearly{{5, 5}, 0.1};
  const Fitness far{{0, 0}, 1e30};
  EXPECT_TRUE(beats(feasible, nearly));
  EXPECT_TRUE(beats(nearly, far));
  EXPECT_TRUE(beats(far, Fitness::failure()));
  EXPECT_FALSE(beats(Fitness::failure(), Fitness::failure()));
  EXPECT_FALSE(beats(feasible, feasible));
}

TEST(Dominance, FrontsAgreeWithPairwiseComparison) {
  Random random(1);
  for (std::size_t objectives = 1; objectives <= 5; ++objectives) {
    const std::vector<Objectives> points = grid_points(80, objectives, 6, random);
    std::vector<Trial> trials;
    trials.reserve(points.size());
    for (const Objectives& point : points) trials.push_back({{}, {point}});
    Indices left = all_indices(points.size());
    for (const Indices& front : sort_into_fronts(trials)) {
      Indices expected = left;
      std::erase_if(expected, [&](std::size_t i) {
        return std::any_of(left.begin(), left.end(),
                           [&](std::size_t j) { return dominates(points[j], points[i]); });
      });
      EXPECT_THAT(front, testing::UnorderedElementsAreArray(expected));
      if (left.size() == points.size()) {
        const DesignSet distinct = [&] {
          const std::vector<Objectives> best = objectives_of(trials, expected);
          return DesignSet(best.begin(), best.end());
        }();
        EXPECT_THAT(objectives_of(trials, non_dominated(points)),
                    testing::UnorderedElementsAreArray(distinct));
      }
      std::erase_if(left, [&](std::size_t i) { return std::count(front.begin(), front.end(), i); });
    }
    EXPECT_TRUE(left.empty());
  }
}

TEST(Dominance, WithoutAFeasibleTrialTheLeastInfeasibleIsBest) {
  const std::vector<Trial> trials{{{}, Fitness::failure()}, {{}, {{0}, 3}}, {{}, {{7}, 2}}};
  EXPECT_THAT(best_trials(trials, {0, 1, 2}), ElementsAre(2));
  EXPECT_THAT(best_trials(trials, {0}), ElementsAre());
}

TEST(Hypervolume, IsExactUpToFourObjectives) {
  Random random(2);
  for (std::size_t objectives = 1; objectives <= 4; ++objectives) {
    for (int repeat = 0; repeat < 10; ++repeat) {
      const auto points = grid_points(15, objectives, 6, random);
      EXPECT_DOUBLE_EQ(hypervolume(points, Objectives(objectives, 5)), covered_cells(points, 5));
    }
  }
}

TEST(Hypervolume, IsEstimatedWithinOnePercentOfTheBoxAboveFour) {
  Random random(3);
  const auto points = grid_points(30, 6, 4, random);
  EXPECT_NEAR(hypervolume(points, Objectives(6, 4)), covered_cells(points, 4), 0.01 * 4096);
}

TEST(Hypervolume, HistoryIsThatOfAllBatchesSoFar) {
  Random random(4);
  for (std::size_t objectives = 2; objectives <= 4; ++objectives) {
    std::vector<std::vector<Objectives>> batches;
    std::vector<Objectives> all;
    std::vector<double> expected;
    for (int b = 0; b < 4; ++b) {
      batches.push_back(grid_points(5, objectives, 5, random));
      all.insert(all.end(), batches.back().begin(), batches.back().end());
      expected.push_back(covered_cells(all, 5));
    }
    EXPECT_EQ(hypervolume_history(batches, Objectives(objectives, 5)), expected);
  }
}

TEST(Crowding, KeepsTheEndsAndOneOfTwoCloseNeighbours) {
  const std::vector<Objectives> line{{0, 10}, {1, 9}, {5, 5}, {5.1, 4.9}, {10, 0}};
  EXPECT_THAT(least_crowded(line, 3), UnorderedElementsAre(0, testing::AnyOf(2, 3), 4));
}

TEST(ReferenceDirections, HaveTheSizesOfDebAndJainsTableOne) {
  EXPECT_EQ(reference_directions(3, 92).size(), 91U);
  EXPECT_EQ(reference_directions(5, 212).size(), 210U);
  EXPECT_EQ(reference_directions(8, 156).size(), 156U);
  for (const Objectives& direction : reference_directions(10, 276)) {
    EXPECT_NEAR(std::accumulate(direction.begin(), direction.end(), 0.0), 1, 1e-12);
  }
}

TEST(Decision, TheKneeDoesNotDependOnUnits) {
  std::vector<Objectives> front{{0, 10}, {1, 7}, {3, 3}, {8, 1}, {10, 0}};
  EXPECT_EQ(find_knee(front), 2U);
  for (Objectives& point : front) point[0] = 1e8 + 1e6 * point[0];
  EXPECT_EQ(find_knee(front), 2U);
  EXPECT_THAT(find_ends(front), ElementsAre(0, 4));
}

TEST(Decision, PairedDrawsCountATieAsHalfAndSkipFailures) {
  const std::vector<double> a{1, 2, 3, NAN, 0};
  const std::vector<double> b{2, 2, 1, 5, 1};
  EXPECT_DOUBLE_EQ(probability_below(a, b), 2.5 / 4);
}

}  // namespace
}  // namespace ballast::optimize
