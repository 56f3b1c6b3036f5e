#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace ballast::models {

/// A first-order autoregressive series, close to standard normal, that is the same everywhere.
class Noise {
 public:
  /// `memory` is the correlation between one value and the next.
  Noise(std::uint64_t seed, double memory)
      : state_(seed), memory_(memory), fresh_(std::sqrt(1 - memory * memory)), value_(draw()) {}

  double next() { return value_ = memory_ * value_ + fresh_ * draw(); }

 private:
  /// The scaled sum of the four 16-bit parts of one SplitMix64 number.
  double draw() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    bits ^= bits >> 31;
    const std::uint64_t sum =
        (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
    return (static_cast<double>(sum) / 0xffff - 2) * std::numbers::sqrt3;
  }

  std::uint64_t state_;
  double memory_;
  double fresh_;
  double value_;
};

}  // namespace ballast::models
