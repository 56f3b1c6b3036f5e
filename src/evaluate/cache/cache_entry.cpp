#include "ballast/evaluate/cache/cache_entry.h"

#include <zstd.h>

#include <memory>
#include <mutex>
#include <vector>

#include "ballast/evaluate/cache/packing.h"

namespace ballast::evaluate {
namespace {

constexpr std::size_t kSmallestCompressed = 512;
constexpr std::size_t kChecksumBytes = 8;
constexpr int kCompressionLevel = 1;

/// A context takes longer to make than a small entry takes to pack, so idle ones are kept.
template <typename Context, Context* (*Make)(), std::size_t (*Free)(Context*), typename Action>
std::size_t with_zstd_context(const Action& action) {
  using Owned = std::unique_ptr<Context, decltype(Free)>;
  static std::mutex mutex;
  static std::vector<Owned> idle;
  std::unique_lock lock(mutex);
  if (idle.empty()) idle.emplace_back(Make(), Free);
  Owned context = std::move(idle.back());
  idle.pop_back();
  lock.unlock();
  const std::size_t size = action(context.get());
  lock.lock();
  idle.push_back(std::move(context));
  return size;
}

std::string compress(std::string_view bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(
      with_zstd_context<ZSTD_CCtx, ZSTD_createCCtx, ZSTD_freeCCtx>([&](ZSTD_CCtx* context) {
        return ZSTD_compressCCtx(context, packed.data(), packed.size(), bytes.data(), bytes.size(),
                                 kCompressionLevel);
      }));
  return packed;
}

std::optional<std::string> expand(std::string_view packed) {
  constexpr unsigned long long kLargest = 1ULL << 32;
  const unsigned long long size = ZSTD_getFrameContentSize(packed.data(), packed.size());
  if (size > kLargest) return std::nullopt;
  std::string bytes(size, '\0');
  const auto fill = [&](ZSTD_DCtx* context) {
    return ZSTD_decompressDCtx(context, bytes.data(), size, packed.data(), packed.size());
  };
  if (with_zstd_context<ZSTD_DCtx, ZSTD_createDCtx, ZSTD_freeDCtx>(fill) != size)
    return std::nullopt;
  return bytes;
}

}  // namespace

std::string seal(const CacheEntry& entry) {
  const bool compressed = entry.payload.size() >= kSmallestCompressed;
  Packer fields;
  fields.count(static_cast<std::uint64_t>(entry.kind))
      .count(entry.runs)
      .count(entry.failed)
      .number(entry.seconds);
  fields.count(compressed ? 1 : 0).text(compressed ? compress(entry.payload) : entry.payload);
  std::string bytes = std::string(kEntryMark).append(entry.key.view()).append(fields.bytes());
  return bytes.append(digest_of(bytes).view().substr(0, kChecksumBytes));
}

std::optional<CacheEntry> unseal(std::string_view bytes) try {
  Unpacker fields(bytes);
  if (fields.take(kEntryMark.size()) != kEntryMark) return std::nullopt;
  CacheEntry entry;
  fields.take(entry.key.bytes.size()).copy(entry.key.bytes.data(), entry.key.bytes.size());
  entry.kind = static_cast<CacheEntry::Kind>(fields.count() & 0xFF);
  entry.runs = fields.count();
  entry.failed = fields.count();
  entry.seconds = fields.number();
  const bool compressed = fields.count() != 0;
  const std::string_view stored = fields.text();
  const Digest checksum = digest_of(bytes.substr(0, bytes.size() - fields.left()));
  if (fields.take(kChecksumBytes) != checksum.view().substr(0, kChecksumBytes)) return std::nullopt;
  auto payload = compressed ? expand(stored) : std::string(stored);
  if (!payload) return std::nullopt;
  entry.payload = std::move(*payload);
  return entry;
} catch (const std::out_of_range&) {
  return std::nullopt;
}

}  // namespace ballast::evaluate
