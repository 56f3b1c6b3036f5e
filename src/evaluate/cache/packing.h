#pragma once

#include <bit>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace ballast::evaluate {

/// Writes fields so that no two sequences of them give the same bytes, on any machine: counts in
/// LEB128, doubles little-endian, text after its length. Keys and stored runs are made of these.
class Packer {
 public:
  Packer& count(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
    bytes_ += static_cast<char>(value);
    return *this;
  }
  Packer& number(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    char field[8];
    for (int i = 0; i < 8; ++i) field[i] = static_cast<char>(bits >> 8 * i);
    bytes_.append(field, sizeof field);
    return *this;
  }
  Packer& text(std::string_view value) { return count(value.size()).raw(value); }
  /// For a field whose length is known.
  Packer& raw(std::string_view value) {
    bytes_ += value;
    return *this;
  }
  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

/// Reads what a Packer wrote. Throws std::out_of_range past the end.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t count() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const auto byte = static_cast<unsigned char>(take(1)[0]);
      value |= static_cast<std::uint64_t>(byte & 0x7F) << shift;
      if (byte < 0x80) return value;
    }
    throw std::out_of_range("a stored count is too long");
  }
  double number() {
    const std::string_view field = take(8);
    std::uint64_t bits = 0;
    for (int i = 0; i < 8; ++i)
      bits |= std::uint64_t{static_cast<unsigned char>(field[i])} << 8 * i;
    return std::bit_cast<double>(bits);
  }
  std::string_view text() { return take(count()); }
  std::string_view take(std::uint64_t size) {
    if (size > rest_.size()) throw std::out_of_range("a stored run is cut short");
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }
  std::size_t left() const { return rest_.size(); }

 private:
  std::string_view rest_;
};

}  // namespace ballast::evaluate
