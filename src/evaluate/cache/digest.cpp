#include "ballast/evaluate/cache/digest.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <cstring>
#include <fstream>
#include <memory>

#include "ballast/text/file.h"

namespace ballast::evaluate {
namespace {

Digest canonical_digest(XXH128_hash_t hash) {
  XXH128_canonical_t canonical;
  XXH128_canonicalFromHash(&canonical, hash);
  Digest digest;
  std::memcpy(digest.bytes.data(), canonical.digest, digest.bytes.size());
  return digest;
}

}  // namespace

std::string Digest::hex() const {
  std::string text;
  for (const char byte : bytes) text += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return text;
}

Digest digest_of(std::string_view bytes) {
  return canonical_digest(XXH3_128bits(bytes.data(), bytes.size()));
}

std::optional<Digest> digest_from(std::string_view view) {
  Digest digest;
  if (view.size() != digest.bytes.size()) return std::nullopt;
  view.copy(digest.bytes.data(), view.size());
  return digest;
}

Digest digest_of_file(const std::filesystem::path& path) {
  text::require_path(path, {});
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                       XXH3_freeState);
  XXH3_128bits_reset(state.get());
  std::ifstream file(path, std::ios::binary);
  std::string piece(1 << 16, '\0');
  while (file) {
    file.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    XXH3_128bits_update(state.get(), piece.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (!file.eof()) throw InputError("cannot read " + path.generic_string());
  return canonical_digest(XXH3_128bits_digest(state.get()));
}

}  // namespace ballast::evaluate
