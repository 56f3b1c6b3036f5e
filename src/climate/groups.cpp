#include "ballast/climate/groups.h"

#include <cmath>

#include "ballast/climate/cluster/silhouette.h"

namespace ballast::climate {
namespace {

double pooled_deviation(const std::vector<Site>& sites, ClimateQuantity quantity) {
  double count = 0, mean = 0, squares = 0;
  for (const Site& site : sites) {
    for (const double value : site.daily[quantity]) {
      const double step = value - mean;
      mean += step / ++count;
      squares += step * (value - mean);
    }
  }
  return squares > 0 ? std::sqrt(squares / count) : 1;
}

cluster::Points climate_features(const std::vector<Site>& sites,
                                 const std::vector<ClimateQuantity>& by) {
  std::array<double, kClimateQuantities.size()> deviations{};
  cluster::Points features{0, {}};
  for (const ClimateQuantity quantity : by) {
    deviations[quantity] = pooled_deviation(sites, quantity);
    features.dimensions += sites.front().daily[quantity].size();
  }
  features.values.reserve(sites.size() * features.dimensions);
  for (const Site& site : sites) {
    for (const ClimateQuantity quantity : by) {
      for (const double value : site.daily[quantity]) {
        features.values.push_back(value / deviations[quantity]);
      }
    }
  }
  return features;
}

/// Over the members that have each quantity.
DailyClimate mean_climate(const std::vector<Site>& sites, const std::vector<std::size_t>& members) {
  DailyClimate mean;
  for (const ClimateQuantity quantity : kClimateQuantities) {
    cluster::Points years;
    for (const std::size_t member : members) {
      const std::vector<double>& days = sites[member].daily[quantity];
      if (!days.empty()) years.dimensions = days.size();
      years.values.insert(years.values.end(), days.begin(), days.end());
    }
    if (!years.values.empty()) mean[quantity] = cluster::centroid(years);
  }
  return mean;
}

}  // namespace

Climates group_climates(const std::vector<Site>& sites, const std::vector<ClimateQuantity>& by,
                        const cluster::Grid& grid, int threads,
                        const cluster::GridProgress& progress) {
  const cluster::Points features = climate_features(sites, by);
  Climates climates{
      cluster::search_grid(features, cluster::completed(grid, sites.size()), threads, progress)};
  const cluster::Labels& labels = climates.clustering.labels;
  climates.silhouettes = cluster::silhouettes(climates.clustering.embedding, labels, threads);

  cluster::Points centres{features.dimensions, {}};
  for (const std::vector<std::size_t>& members : cluster::members_of(labels)) {
    const cluster::Points own = cluster::subset(features, members);
    const std::vector<double> centre = cluster::centroid(own);
    centres.values.insert(centres.values.end(), centre.begin(), centre.end());
    climates.groups.push_back(
        {members, members[cluster::nearest_to(own, centre)], mean_climate(sites, members)});
  }
  for (std::size_t i = 0; i < sites.size(); ++i) {
    climates.nearest_group.push_back(
        labels[i] == cluster::kNoise ? cluster::nearest_to(centres, features[i]) : labels[i]);
  }
  return climates;
}

}  // namespace ballast::climate
