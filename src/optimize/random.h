#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace ballast::optimize {

/// Random numbers that depend on the seed alone, whatever the compiler and its library.
class Random {
 public:
  /// Different `stream`s of one seed are independent.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  /// In [0, 1).
  double uniform();
  double normal();
  /// One of 0 to count - 1.
  std::size_t index(std::size_t count);
  bool chance(double probability) { return uniform() < probability; }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[index(left)]);
    }
  }

 private:
  boost::random::mt19937_64 engine_;
};

}  // namespace ballast::optimize
