#pragma once

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/gaussian_process/hyperparameters.h"

namespace ballast::optimize {

/// A learned change of coordinates, from a design's features to a place where an output varies
/// evenly, as a stationary kernel assumes.
///
/// Each ordered feature is stretched towards one end of its range. The coordinates are mixtures of
/// those, bent so that one side varies faster than the other. That suits an output that is flat
/// until one size outgrows another, and steep from there on. Labels pass through, and come last.
class SiteMap {
 public:
  SiteMap(const std::vector<bool>& labels, Settings& settings);

  /// The features that are not labels.
  const std::vector<std::size_t>& ordered() const { return ordered_; }
  std::size_t coordinates() const { return ridges_.size() + labels_.size(); }
  bool is_label(std::size_t coordinate) const { return coordinate >= ridges_.size(); }

  /// A row for each coordinate, and a column for each site.
  Dense place(const Settings& settings, const Dense& sites) const;
  /// Adds to the gradient of a function whose derivatives in those entries are `by_place`.
  void add_gradient(const Settings& settings, const Dense& sites, const Dense& by_place,
                    std::vector<double>& gradient) const;

 private:
  struct Ridge {
    std::vector<Linear> weights;  ///< by ordered feature
    Linear bend;
  };

  Dense stretch(const Settings& settings, const Dense& sites) const;
  static std::vector<double> mix(const Settings& settings, const Ridge& ridge,
                                 const Dense& stretched);

  std::vector<std::size_t> ordered_;
  std::vector<std::size_t> labels_;
  std::vector<Linear> stretches_;  ///< by ordered feature: the logarithm of the odds
  std::vector<Ridge> ridges_;
};

}  // namespace ballast::optimize
