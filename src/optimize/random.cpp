#include "ballast/optimize/random.h"

#include <boost/random/normal_distribution.hpp>
#include <boost/random/seed_seq.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace ballast::optimize {

Random::Random(std::uint64_t seed, std::uint64_t stream) {
  const auto low = [](std::uint64_t word) { return static_cast<std::uint32_t>(word); };
  boost::random::seed_seq words{low(seed), low(seed >> 32U), low(stream), low(stream >> 32U)};
  engine_.seed(words);
}

double Random::uniform() { return boost::random::uniform_01<double>()(engine_); }

double Random::normal() { return boost::random::normal_distribution<double>()(engine_); }

std::size_t Random::index(std::size_t count) {
  return boost::random::uniform_int_distribution<std::size_t>(0, count - 1)(engine_);
}

}  // namespace ballast::optimize
