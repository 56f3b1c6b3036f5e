#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace ballast::evaluate {

/// 128 bits of XXH3.
struct Digest {
  std::array<char, 16> bytes{};

  std::string_view view() const { return {bytes.data(), bytes.size()}; }
  std::string hex() const;
  auto operator<=>(const Digest&) const = default;
};

Digest digest_of(std::string_view bytes);

/// Reads in pieces, so the file can be of any size. Throws InputError.
Digest digest_of_file(const std::filesystem::path& path);

}  // namespace ballast::evaluate
