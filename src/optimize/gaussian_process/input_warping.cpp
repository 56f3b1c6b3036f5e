#include "ballast/optimize/gaussian_process/input_warping.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

// Each prior is centred on no warping. The sds are chosen, not derived.

/// At one sd, a stretch moves the middle of a range to a third.
constexpr NormalPrior kStretchPrior{0, 0.7};
/// At one sd, a shear turns an axis by 17°.
constexpr NormalPrior kShearPrior{0, 0.3};
/// At one sd, a bend makes one end vary 4.5 times as fast as the other.
constexpr NormalPrior kBendPrior{0, 1.5};
/// With more features than this, the priors narrow, since the runs could not determine so many
/// numbers.
constexpr double kFreelyWarpedFeatures = 5;

/// A bend below this is taken as its limit, since the formulas divide by it.
constexpr double kStraight = 1e-6;

double bent(double along, double bend) {
  return std::abs(bend) < kStraight ? along + bend * along * along / 2
                                    : std::expm1(bend * along) / bend;
}

double bend_derivative(double along, double bend) {
  if (std::abs(bend) < kStraight) return along * along / 2;
  return (along * std::exp(bend * along) - bent(along, bend)) / bend;
}

}  // namespace

InputWarping::InputWarping(const std::vector<bool>& labels, Hyperparameters& hyperparameters)
    : InputWarping(labels, {}, hyperparameters) {}

InputWarping::InputWarping(const std::vector<bool>& labels, const std::vector<bool>& ignored,
                           Hyperparameters& hyperparameters)
    : features_(labels.size()) {
  for (std::size_t f = 0; f < labels.size(); ++f) {
    if (f >= ignored.size() || !ignored[f]) (labels[f] ? labels_ : ordered_).push_back(f);
  }
  const auto narrowed = [&](NormalPrior prior) {
    prior.sd *= std::min(kFreelyWarpedFeatures / static_cast<double>(ordered_.size()), 1.0);
    return prior;
  };
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    stretches_.push_back(hyperparameters.add(narrowed(kStretchPrior)));
    Axis& axis = axes_.emplace_back(Axis{.bend = hyperparameters.add(narrowed(kBendPrior))});
    for (std::size_t g = 0; g < ordered_.size(); ++g) {
      axis.weights.push_back(f == g ? Linear{1} : hyperparameters.add(narrowed(kShearPrior)));
    }
  }
}

/// A row for each ordered feature.
Dense InputWarping::stretch(const Hyperparameters& hyperparameters, const Dense& sites) const {
  require(sites.columns() == features_, "InputWarping: a site needs every feature");
  Dense stretched(ordered_.size(), sites.rows());
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    const double odds = std::exp(hyperparameters[stretches_[f]]);
    for (std::size_t r = 0; r < sites.rows(); ++r) {
      const double share = sites(r, ordered_[f]);
      // A run of an earlier study may lie outside the range, where the curve has a pole.
      const double inside = std::clamp(share, 0.0, 1.0);
      stretched(f, r) = inside * odds / (1 + inside * (odds - 1)) - 0.5 +
                        (share - inside) * (share < 0 ? odds : 1 / odds);
    }
  }
  return stretched;
}

std::vector<double> InputWarping::mix(const Hyperparameters& hyperparameters, const Axis& axis,
                                      const Dense& stretched) {
  std::vector<double> along(stretched.columns());
  for (std::size_t f = 0; f < stretched.rows(); ++f) {
    add_multiple(along, hyperparameters[axis.weights[f]], stretched.row(f));
  }
  return along;
}

Dense InputWarping::apply(const Hyperparameters& hyperparameters, const Dense& sites) const {
  const Dense stretched = stretch(hyperparameters, sites);
  Dense positions(coordinates(), sites.rows());
  for (std::size_t c = 0; c < axes_.size(); ++c) {
    const std::vector<double> along = mix(hyperparameters, axes_[c], stretched);
    const double bend = hyperparameters[axes_[c].bend];
    for (std::size_t r = 0; r < along.size(); ++r) positions(c, r) = bent(along[r], bend);
  }
  for (std::size_t k = 0; k < labels_.size(); ++k) {
    for (std::size_t r = 0; r < sites.rows(); ++r)
      positions(axes_.size() + k, r) = sites(r, labels_[k]);
  }
  return positions;
}

void InputWarping::add_gradient(const Hyperparameters& hyperparameters, const Dense& sites,
                                const Dense& d_position, std::vector<double>& gradient) const {
  require(d_position.rows() == coordinates() && d_position.columns() == sites.rows(),
          "InputWarping: each coordinate of each site needs one derivative");
  const Dense stretched = stretch(hyperparameters, sites);
  Dense d_stretched(stretched.rows(), stretched.columns());
  for (std::size_t c = 0; c < axes_.size(); ++c) {
    const Axis& axis = axes_[c];
    const std::vector<double> along = mix(hyperparameters, axis, stretched);
    const double bend = hyperparameters[axis.bend];
    std::vector<double> d_along(along.size());
    double d_bend = 0;
    for (std::size_t r = 0; r < along.size(); ++r) {
      d_bend += d_position(c, r) * bend_derivative(along[r], bend);
      d_along[r] = d_position(c, r) * std::exp(bend * along[r]);
    }
    axis.bend.add_gradient(d_bend, gradient);
    for (std::size_t f = 0; f < ordered_.size(); ++f) {
      axis.weights[f].add_gradient(inner(d_along, stretched.row(f)), gradient);
      add_multiple(d_stretched.row(f), hyperparameters[axis.weights[f]], d_along);
    }
  }
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    double d_stretch = 0;
    for (std::size_t r = 0; r < stretched.columns(); ++r) {
      const double s = stretched(f, r);
      d_stretch += d_stretched(f, r) * (std::abs(s) <= 0.5 ? 0.25 - s * s : 0.5 - std::abs(s));
    }
    stretches_[f].add_gradient(d_stretch, gradient);
  }
}

}  // namespace ballast::optimize
