#pragma once

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/gaussian_process/hyperparameters.h"

namespace ballast::optimize {

/// A fitted change of coordinates for designs, after which an output varies at about the same rate
/// everywhere, as a stationary kernel assumes.
///
/// Each ordered feature is stretched towards one end of its range. The coordinates are linear
/// combinations of those, bent so that one side varies faster than the other. That suits an output
/// that is flat until one size outgrows another, and steep from there on. Categorical features
/// (labels) are unchanged, and come last.
class InputWarping {
 public:
  /// Declares its own hyperparameters.
  InputWarping(const std::vector<bool>& labels, Hyperparameters& hyperparameters);
  /// The same, without the features that `ignored` marks.
  InputWarping(const std::vector<bool>& labels, const std::vector<bool>& ignored,
               Hyperparameters& hyperparameters);

  /// The features that are not categorical.
  const std::vector<std::size_t>& ordered() const { return ordered_; }
  std::size_t coordinates() const { return axes_.size() + labels_.size(); }
  bool is_label(std::size_t coordinate) const { return coordinate >= axes_.size(); }

  /// A row for each coordinate, and a column for each site.
  Dense apply(const Hyperparameters& hyperparameters, const Dense& sites) const;
  /// Adds to the gradient of a function whose derivatives in those entries are `d_position`.
  void add_gradient(const Hyperparameters& hyperparameters, const Dense& sites,
                    const Dense& d_position, std::vector<double>& gradient) const;

  /// Its name in version 0.1.
  Dense place(const Hyperparameters& values, const Dense& sites) const {
    return apply(values, sites);
  }

 private:
  struct Axis {
    std::vector<Linear> weights;  ///< by ordered feature
    Linear bend;
  };

  Dense stretch(const Hyperparameters& hyperparameters, const Dense& sites) const;
  static std::vector<double> mix(const Hyperparameters& hyperparameters, const Axis& axis,
                                 const Dense& stretched);

  std::size_t features_;
  std::vector<std::size_t> ordered_;
  std::vector<std::size_t> labels_;
  std::vector<Linear> stretches_;  ///< by ordered feature: the logarithm of the odds
  std::vector<Axis> axes_;
};

using SiteMap = InputWarping;  ///< its name in version 0.1

}  // namespace ballast::optimize
