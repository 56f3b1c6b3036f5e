#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <filesystem>
#include <optional>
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

/// The digest that `view` gave; nothing for text of another length.
std::optional<Digest> digest_from(std::string_view view);

/// Reads in pieces, so the file can be of any size. Throws InputError.
Digest digest_of_file(const std::filesystem::path& path);

}  // namespace ballast::evaluate
