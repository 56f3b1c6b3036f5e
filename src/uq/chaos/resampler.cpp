#include "ballast/uq/chaos/resampler.h"

#include <algorithm>

#include "ballast/uq/sampling.h"

namespace ballast::uq {
namespace {

/// The polynomials at this many points stay in the processor's cache.
constexpr std::size_t kBlockPoints = 1024;

}  // namespace

const Matrix& Resampler::block(std::size_t index) const {
  const std::scoped_lock lock(mutex_);
  const std::vector<Germ>& germs = inputs_.germs();
  while (blocks_.size() <= index) {
    Matrix points = sample_unit_cube(Sampling::sobol, germs.size(), kBlockPoints, seed_,
                                     blocks_.size() * kBlockPoints);
    for (std::size_t r = 0; r < points.rows(); ++r) {
      for (std::size_t g = 0; g < germs.size(); ++g) {
        points(r, g) = germs[g].distribution.quantile(points(r, g));
      }
    }
    blocks_.push_back(std::move(points));
  }
  return blocks_[index];
}

std::span<const double> Resampler::point(std::size_t draw) const {
  return block(draw / kBlockPoints).row(draw % kBlockPoints);
}

std::vector<std::vector<double>> Resampler::draw(std::span<const Expansion> expansions,
                                                 std::size_t count) const {
  int degree = 0;
  for (const Expansion& each : expansions) degree = std::max(degree, each.basis.max_degree());
  std::vector<std::vector<double>> draws(expansions.size());
  for (std::size_t first = 0; first < count; first += kBlockPoints) {
    const PolynomialTable table(inputs_.germs(), block(first / kBlockPoints), degree);
    for (std::size_t e = 0; e < expansions.size(); ++e) {
      const std::vector<double> values = expansions[e].evaluate(table);
      draws[e].insert(draws[e].end(), values.begin(),
                      values.begin() + std::min(kBlockPoints, count - first));
    }
  }
  return draws;
}

}  // namespace ballast::uq
