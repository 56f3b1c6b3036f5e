#include <gmock/gmock.h>

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <set>

#include "ballast/climate/cluster/dbcv.h"
#include "ballast/climate/cluster/grid_search.h"
#include "ballast/climate/cluster/hdbscan.h"
#include "ballast/climate/cluster/principal_plane.h"
#include "ballast/climate/cluster/silhouette.h"
#include "ballast/climate/cluster/umap.h"

namespace ballast::cluster {
namespace {

using testing::Each;
using testing::ElementsAre;

/// `each` points around each of `groups` centres, taking the groups in turn.
Points blobs(std::size_t groups, std::size_t each, std::size_t dimensions, double apart) {
  std::mt19937_64 random(7);
  boost::random::normal_distribution<double> normal;
  Points points{dimensions, {}};
  for (std::size_t i = 0; i < groups * each; ++i) {
    for (std::size_t d = 0; d < dimensions; ++d) {
      points.values.push_back(normal(random) + (d == i % groups ? apart : 0));
    }
  }
  return points;
}

void expect_groups_in_turn(const Labels& labels, std::size_t groups) {
  EXPECT_EQ(std::set(labels.begin(), labels.end()).size(), groups);
  for (std::size_t i = 0; i < labels.size(); ++i) ASSERT_EQ(labels[i], labels[i % groups]) << i;
}

double distance_by(Metric metric, std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  double most = 0;
  for (std::size_t d = 0; d < a.size(); ++d) {
    sum += std::abs(a[d] - b[d]);
    most = std::max(most, std::abs(a[d] - b[d]));
  }
  if (metric == Metric::euclidean) return std::sqrt(squared_distance(a, b));
  return metric == Metric::manhattan ? sum : most;
}

TEST(Neighbours, MatchASortOfAllDistancesFarFromTheOrigin) {
  Points points = blobs(3, 47, 13, 2);
  for (double& value : points.values) value += 1e9;
  for (const Metric metric : {Metric::euclidean, Metric::manhattan, Metric::chebyshev}) {
    const Neighbours found = nearest_neighbours(points, 9, metric, 2);
    for (std::size_t i = 0; i < points.size(); ++i) {
      std::vector<double> all;
      for (std::size_t j = 0; j < points.size(); ++j) {
        all.push_back(distance_by(metric, points[i], points[j]));
      }
      std::ranges::sort(all);
      for (std::size_t k = 0; k < 9; ++k) {
        ASSERT_NEAR(found[i][k].distance, all[k + 1], 1e-4);
        ASSERT_NEAR(distance_by(metric, points[i], points[found[i][k].point]), all[k + 1], 1e-4);
      }
    }
  }
}

TEST(Neighbours, AreAllOthersWhenThereAreTooFew) {
  const Neighbours found = nearest_neighbours({1, {0, 5, 1}}, 10);
  EXPECT_THAT(found[0], ElementsAre(Neighbour{1, 2}, Neighbour{5, 1}));
}

TEST(Hdbscan, FindsGroupsLargestFirstAndLeavesOutliersAsNoise) {
  const Points points{1, {10, 10.1, 10.2, 0, 0.1, 0.2, 0.3, 50, -70}};
  EXPECT_THAT(hdbscan(points, 3, 2), ElementsAre(1, 1, 1, 0, 0, 0, 0, kNoise, kNoise));
}

// Two triples with steps of 1, `gap` apart, lie 10 from a third. Together they have the stability
// 6 (1/gap - 1/10), and apart 6 (1 - 1/gap), so they part at a gap of 2/1.1 = 1.818.
TEST(Hdbscan, SplitsAClusterOnlyIfItsPartsAreMoreStable) {
  const auto clusters_at = [](double gap) {
    return members_of(hdbscan({1, {-12, -11, -10, 0, 1, 2, 2 + gap, 3 + gap, 4 + gap}}, 3, 1));
  };
  EXPECT_EQ(clusters_at(1.81).size(), 2);
  EXPECT_EQ(clusters_at(1.83).size(), 3);
}

TEST(Hdbscan, FollowsShapesThatAreNotRound) {
  Points rings{2, {}};
  for (int i = 0; i < 200; ++i) {
    const double angle = 2 * std::numbers::pi * i / 200;
    const double radius = 1 + i % 2 + 0.01 * std::sin(i * i);
    rings.values.insert(rings.values.end(), {radius * std::cos(angle), radius * std::sin(angle)});
  }
  expect_groups_in_turn(hdbscan(rings, 40, 4), 2);
}

TEST(Hdbscan, CopesWithCopiesAndWithTooFewPoints) {
  expect_groups_in_turn(hdbscan({1, {0, 9, 0, 9, 0, 9, 0, 9}}, 3, 3), 2);
  EXPECT_THAT(hdbscan({1, {1, 2, 3}}, 5, 5), Each(kNoise));
  EXPECT_THAT(hdbscan({1, {1}}, 5, 5), ElementsAre(kNoise));
}

// In 0, 1, 2, 3 the inner points have the core distance 3 / (1 + 1 + 1/2) = 1.2, which is also
// their link. The inner points of the two groups are 9 apart, so each scores (9 - 1.2) / 9.
TEST(Dbcv, MatchesACaseWorkedByHand) {
  const Points points{1, {0, 1, 2, 3, 10, 11, 12, 13}};
  EXPECT_NEAR(dbcv(points, {0, 0, 0, 0, 1, 1, 1, 1}), 7.8 / 9, 1e-12);
  const Points with_noise{1, {0, 1, 2, 3, 10, 11, 12, 13, 40, 80}};
  EXPECT_NEAR(dbcv(with_noise, {0, 0, 0, 0, 1, 1, 1, 1, kNoise, kNoise}), 0.8 * 7.8 / 9, 1e-12);
}

TEST(Dbcv, IsNegativeForWrongLabelsAndZeroForOneCluster) {
  const Points points = blobs(2, 40, 2, 12);
  Labels halves(80, 0);
  EXPECT_EQ(dbcv(points, halves), 0);
  std::fill_n(halves.begin(), 40, 1);
  EXPECT_LT(dbcv(points, halves), -0.5);
}

TEST(PrincipalPlane, KeepsTheDistancesOfPointsInAPlane) {
  Points points{3, {}};
  for (int i = 0; i < 30; ++i) {
    const double u = 3 * std::sin(i);
    const double v = std::cos(i * i);
    points.values.insert(points.values.end(), {5 + u + v, u - v, 2 * u});
  }
  const Points plane = principal_plane(points);
  for (std::size_t i = 1; i < points.size(); ++i) {
    EXPECT_NEAR(squared_distance(plane[0], plane[i]), squared_distance(points[0], points[i]), 1e-9);
  }
}

// The expected values are umap-learn's find_ab_params.
TEST(Umap, FitsTheSameLikenessAsUmapLearn) {
  for (const auto& [min_distance, a, b] :
       {std::array{0.0, 1.9328, 0.7905}, std::array{0.1, 1.5769, 0.8951},
        std::array{0.5, 0.5830, 1.3342}, std::array{0.9, 0.1649, 1.8030}}) {
    EXPECT_NEAR(fit_likeness(min_distance).a, a, 1e-3);
    EXPECT_NEAR(fit_likeness(min_distance).b, b, 1e-3);
  }
}

TEST(Umap, MembershipsStartAtOneAndAddUpToTheLogarithm) {
  const std::vector<double> ties = memberships(nearest_neighbours(blobs(1, 50, 4, 0), 15)[0]);
  EXPECT_EQ(ties.front(), 1);
  EXPECT_NEAR(std::reduce(ties.begin(), ties.end()), 4, 1e-4);
}

TEST(Umap, KeepsNeighboursOnACoilThatPrincipalComponentsFlatten) {
  Points coil{3, {}};
  for (int i = 0; i < 300; ++i) {
    coil.values.insert(coil.values.end(), {std::cos(i / 10.0), std::sin(i / 10.0), i / 200.0});
  }
  const auto along_the_coil = [](const Points& plane) {
    const Neighbours nearest = nearest_neighbours(plane, 1);
    int count = 0;
    for (int i = 0; i < 300; ++i) count += std::abs(static_cast<int>(nearest[i][0].point) - i) <= 5;
    return count;
  };
  EXPECT_LT(along_the_coil(principal_plane(coil)), 150);
  EXPECT_GT(along_the_coil(umap(coil, {.neighbours = 7})), 285);
}

TEST(GridSearch, RecoversGroupsWhateverTheThreads) {
  const Points points = blobs(4, 25, 20, 8);
  const Grid grid = completed({}, points.size());
  const Clustering found = search_grid(points, grid, 1);
  expect_groups_in_turn(found.labels, 4);
  const Trial& best = *std::ranges::max_element(found.trials, {}, &Trial::dbcv);
  EXPECT_EQ(found.chosen, &best - found.trials.data());
  EXPECT_EQ(search_grid(points, grid, 3).embedding.values, found.embedding.values);
}

TEST(GridSearch, ChoosesNothingIfNoTrialHasEnoughClusters) {
  const Clustering found = search_grid(blobs(2, 10, 5, 9), completed({.min_clusters = 9}, 20), 1);
  EXPECT_FALSE(found.chosen);
  EXPECT_THAT(found.labels, Each(0));
}

TEST(GridSearch, GivesFinitePlacesToIdenticalPoints) {
  for (const std::size_t count : {1, 2, 12}) {
    const Points same{3, std::vector<double>(3 * count, 4)};
    const Clustering found = search_grid(same, completed({}, count), 1);
    EXPECT_EQ(found.labels.size(), count);
    for (const double value : found.embedding.values) EXPECT_TRUE(std::isfinite(value));
  }
}

TEST(Silhouette, IsAsWorkedOnPaperAndIgnoresNoise) {
  const Points line{1, {0, 2, 5, 9, 100, 3}};
  const std::vector<double> scores = silhouettes(line, {0, 0, 1, 1, 2, kNoise}, 2);
  EXPECT_THAT(scores,
              testing::Pointwise(testing::NanSensitiveDoubleEq(),
                                 std::vector<double>{5.0 / 7, 3.0 / 5, 0, 4.0 / 8, 0, NAN}));
  EXPECT_TRUE(std::isnan(silhouettes(line, Labels(6, 0), 1)[0]));
}

}  // namespace
}  // namespace ballast::cluster
