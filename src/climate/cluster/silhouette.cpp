#include "ballast/climate/cluster/silhouette.h"

#include <algorithm>
#include <cmath>

#include "ballast/threads/parallel_for.h"

namespace ballast::cluster {

std::vector<double> silhouettes(const Points& points, const Labels& labels, int threads) {
  std::vector<Points> clusters;
  for (const std::vector<std::size_t>& members : members_of(labels))
    clusters.push_back(subset(points, members));
  std::vector<double> scores(points.size(), NAN);
  if (clusters.size() < 2) return scores;
  parallel_for(points.size(), threads, [&](std::size_t i) {
    if (labels[i] == kNoise) return;
    double own = 0, next = HUGE_VAL;
    for (int label = 0; label < std::ssize(clusters); ++label) {
      const Points& members = clusters[label];
      const std::size_t count = members.size();
      double sum = 0;
      for (std::size_t j = 0; j < count; ++j)
        sum += std::sqrt(squared_distance(points[i], members[j]));
      if (label != labels[i]) {
        next = std::min(next, sum / static_cast<double>(count));
      } else {
        own = sum / static_cast<double>(count - 1);
      }
    }
    const bool is_alone = clusters[labels[i]].size() == 1;
    scores[i] = is_alone || own == next ? 0 : (next - own) / std::max(own, next);
  });
  return scores;
}

}  // namespace ballast::cluster
