#include "ballast/optimize/gaussian_process/input_warping.h"

#include <cmath>

namespace ballast::optimize {
namespace {

// The priors are centred on no change. At one sd, a stretch moves the middle of a range to a third,
// a shear turns an axis by 17°, and a bend makes one end vary 4.5 times as fast as the other.
constexpr double kStretchSd = 0.7;
constexpr double kShearSd = 0.3;
constexpr double kBendSd = 1.5;

/// A bend below this is taken as its limit, since the formulas divide by it.
constexpr double kStraight = 1e-6;

double bent(double along, double bend) {
  return std::abs(bend) < kStraight ? along + bend * along * along / 2
                                    : std::expm1(bend * along) / bend;
}

double bent_by_bend(double along, double bend) {
  if (std::abs(bend) < kStraight) return along * along / 2;
  return (along * std::exp(bend * along) - bent(along, bend)) / bend;
}

}  // namespace

SiteMap::SiteMap(const std::vector<bool>& labels, Settings& settings) {
  for (std::size_t f = 0; f < labels.size(); ++f) (labels[f] ? labels_ : ordered_).push_back(f);
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    stretches_.push_back(settings.declare(0, kStretchSd));
    Ridge& ridge = ridges_.emplace_back(Ridge{.bend = settings.declare(0, kBendSd)});
    for (std::size_t g = 0; g < ordered_.size(); ++g) {
      ridge.weights.push_back(f == g ? Linear{1} : settings.declare(0, kShearSd));
    }
  }
}

/// A row for each ordered feature.
Dense SiteMap::stretch(const Settings& settings, const Dense& sites) const {
  Dense stretched(ordered_.size(), sites.rows());
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    const double odds = std::exp(settings[stretches_[f]]);
    for (std::size_t r = 0; r < sites.rows(); ++r) {
      const double share = sites(r, ordered_[f]);
      stretched(f, r) = share * odds / (1 + share * (odds - 1)) - 0.5;
    }
  }
  return stretched;
}

std::vector<double> SiteMap::mix(const Settings& settings, const Ridge& ridge,
                                 const Dense& stretched) {
  std::vector<double> along(stretched.columns());
  for (std::size_t f = 0; f < stretched.rows(); ++f) {
    add_multiple(along, settings[ridge.weights[f]], stretched.row(f));
  }
  return along;
}

Dense SiteMap::place(const Settings& settings, const Dense& sites) const {
  const Dense stretched = stretch(settings, sites);
  Dense places(coordinates(), sites.rows());
  for (std::size_t c = 0; c < ridges_.size(); ++c) {
    const std::vector<double> along = mix(settings, ridges_[c], stretched);
    const double bend = settings[ridges_[c].bend];
    for (std::size_t r = 0; r < along.size(); ++r) places(c, r) = bent(along[r], bend);
  }
  for (std::size_t k = 0; k < labels_.size(); ++k) {
    for (std::size_t r = 0; r < sites.rows(); ++r)
      places(ridges_.size() + k, r) = sites(r, labels_[k]);
  }
  return places;
}

void SiteMap::add_gradient(const Settings& settings, const Dense& sites, const Dense& by_place,
                           std::vector<double>& gradient) const {
  const Dense stretched = stretch(settings, sites);
  Dense by_stretched(stretched.rows(), stretched.columns());
  for (std::size_t c = 0; c < ridges_.size(); ++c) {
    const Ridge& ridge = ridges_[c];
    const std::vector<double> along = mix(settings, ridge, stretched);
    const double bend = settings[ridge.bend];
    std::vector<double> by_along(along.size());
    double by_bend = 0;
    for (std::size_t r = 0; r < along.size(); ++r) {
      by_bend += by_place(c, r) * bent_by_bend(along[r], bend);
      by_along[r] = by_place(c, r) * std::exp(bend * along[r]);
    }
    ridge.bend.add_gradient(by_bend, gradient);
    for (std::size_t f = 0; f < ordered_.size(); ++f) {
      ridge.weights[f].add_gradient(inner(by_along, stretched.row(f)), gradient);
      add_multiple(by_stretched.row(f), settings[ridge.weights[f]], by_along);
    }
  }
  for (std::size_t f = 0; f < ordered_.size(); ++f) {
    double by_stretch = 0;
    for (std::size_t r = 0; r < stretched.columns(); ++r) {
      by_stretch += by_stretched(f, r) * (0.25 - stretched(f, r) * stretched(f, r));
    }
    stretches_[f].add_gradient(by_stretch, gradient);
  }
}

}  // namespace ballast::optimize
