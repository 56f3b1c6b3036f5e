#include "ballast/climate/cluster/dbcv.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "ballast/climate/cluster/spanning_tree.h"

namespace ballast::cluster {
namespace {

/// The squares of (mean of distance^-d)^(-1/d) over the others, in d dimensions.
std::vector<double> all_points_cores(const Points& points) {
  const std::size_t size = points.size();
  const double half = points.dimensions / 2.0;
  std::vector<double> sums(size);
  for (std::size_t i = 0; i < size; ++i) {
    double own = 0;
    for (std::size_t j = 0; j < i; ++j) {
      const double squared = squared_distance(points[i], points[j]);
      if (squared == 0) continue;
      const double nearness = points.dimensions == 2 ? 1 / squared : std::pow(squared, -half);
      own += nearness;
      sums[j] += nearness;
    }
    sums[i] += own;
  }
  for (double& sum : sums) sum = sum > 0 ? std::pow(sum / (size - 1), -1 / half) : 0;
  return sums;
}

/// A cluster without the leaves of its tree, which would let one stray point decide its score.
struct Interior {
  Points points;
  std::vector<double> cores;
  double sparseness = 0;  ///< the longest link
};

Interior interior_of(const Points& points) {
  const std::vector<double> cores = all_points_cores(points);
  const std::vector<Link> tree = reachability_tree(points, cores);
  std::vector<int> degree(points.size());
  for (const Link& link : tree) {
    ++degree[link.a];
    ++degree[link.b];
  }
  // A tree too small to have an inner point, or an inner link, counts whole.
  std::vector<std::size_t> inner;
  for (std::size_t i = 0; i < degree.size(); ++i) {
    if (degree[i] > 1 || degree.size() <= 2) inner.push_back(i);
  }
  Interior interior{subset(points, inner), {}};
  for (const std::size_t i : inner) interior.cores.push_back(cores[i]);
  for (const Link& link : tree) {
    if (inner.size() < 2 || (degree[link.a] > 1 && degree[link.b] > 1) || tree.size() == 1) {
      interior.sparseness = link.length;
    }
  }
  return interior;
}

double separation(const Interior& a, const Interior& b) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < a.cores.size(); ++i) {
    for (std::size_t j = 0; j < b.cores.size(); ++j) {
      const double squared = squared_distance(a.points[i], b.points[j]);
      if (squared < least) least = std::min(least, std::max({squared, a.cores[i], b.cores[j]}));
    }
  }
  return std::sqrt(least);
}

}  // namespace

double dbcv(const Points& points, const Labels& labels) {
  auto clusters = members_of(labels);
  std::erase_if(clusters, [](const auto& members) { return members.empty(); });
  if (clusters.size() < 2) return 0;

  std::vector<Interior> interiors;
  std::vector<double> gaps(clusters.size(), std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    interiors.push_back(interior_of(subset(points, clusters[i])));
    for (std::size_t j = 0; j < i; ++j) {
      const double gap = separation(interiors[i], interiors[j]);
      gaps[i] = std::min(gaps[i], gap);
      gaps[j] = std::min(gaps[j], gap);
    }
  }
  double score = 0;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const double scale = std::max(gaps[i], interiors[i].sparseness);
    if (scale > 0) score += clusters[i].size() * (gaps[i] - interiors[i].sparseness) / scale;
  }
  return score / points.size();
}

}  // namespace ballast::cluster
