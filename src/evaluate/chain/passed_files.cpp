#include "ballast/evaluate/chain/passed_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::evaluate {
namespace {

/// An entry's first byte. A folder's is followed by each name in it, with its digest; a folder in
/// it has an empty one.
constexpr char kFileMark = 'f';
constexpr char kFolderMark = 'd';

using DigestWords = std::array<std::uint32_t, kNumbersPerDigest>;

std::vector<std::pair<std::string, std::optional<Digest>>> listing_in(std::string_view payload) {
  std::vector<std::pair<std::string, std::optional<Digest>>> listing;
  if (!payload.starts_with(kFolderMark)) return listing;
  for (Unpacker fields(payload.substr(1)); fields.left() > 0;) {
    const std::string_view name = fields.text();
    listing.emplace_back(name, digest_from(fields.text()));
  }
  return listing;
}

/// A listing may have come with another person's cache.
bool stays_inside(const std::filesystem::path& name) {
  return !name.has_root_path() && std::ranges::count(name, "..") == 0;
}

}  // namespace

Digest key_of_passed(const Digest& digest) {
  return digest_of(Packer().text("passed").raw(digest.view()).bytes());
}

std::vector<Digest> files_in_passed(std::string_view payload) {
  std::vector<Digest> files;
  for (const auto& [name, digest] : listing_in(payload)) {
    if (digest) files.push_back(*digest);
  }
  return files;
}

PassedFile PassedFiles::keep(const std::filesystem::path& path, const std::string& name) {
  const bool is_folder = std::filesystem::is_directory(path);
  std::vector<std::filesystem::path> names;
  if (is_folder) names = contents_of_folder(path);
  std::erase_if(names,
                [](const auto& each) { return each.generic_string().starts_with("ballast."); });
  std::uintmax_t size = is_folder ? 0 : std::filesystem::file_size(path);
  for (const std::filesystem::path& each : names) {
    if (!std::filesystem::is_directory(path / each))
      size += std::filesystem::file_size(path / each);
  }
  if (size > kLargestPassedBytes) {
    throw ModelError(fmt::format(
        "{} has {}, and a stage can pass on at most {} in one file or folder; pass on only what "
        "the next stage reads, or make the two one stage",
        name, text::format_bytes(static_cast<double>(size)),
        text::format_bytes(kLargestPassedBytes)));
  }
  if (!is_folder) return keep_bytes(text::read_bytes(path));

  Packer listing;
  listing.raw({&kFolderMark, 1});
  for (const std::filesystem::path& each : names) {
    listing.text(each.generic_string());
    std::filesystem::is_directory(path / each)
        ? listing.text("")
        : listing.text(keep_bytes(text::read_bytes(path / each)).digest.view());
  }
  const Digest digest = digest_of(listing.bytes());
  store(digest, listing.bytes());
  return {digest, size};
}

PassedFile PassedFiles::keep_bytes(std::string_view bytes) {
  const Digest digest = digest_of(bytes);
  store(digest, std::string(1, kFileMark).append(bytes));
  return {digest, bytes.size()};
}

void PassedFiles::store(const Digest& digest, const std::string& payload) {
  const Digest key = key_of_passed(digest);
  if (!cache_.is_open()) {
    make_folder(spare_folder_);
    text::write_file(spare_folder_ / digest.hex(), payload);
  } else if (!cache_.contains(key)) {
    cache_.store({.key = key, .kind = CacheEntry::Kind::passed, .runs = 0, .payload = payload});
  }
}

std::optional<std::string> PassedFiles::find(const Digest& digest) {
  if (!cache_.is_open()) {
    const std::filesystem::path file = spare_folder_ / digest.hex();
    return std::filesystem::exists(file) ? std::optional(text::read_bytes(file)) : std::nullopt;
  }
  std::optional<CacheEntry> entry = cache_.find(key_of_passed(digest));
  return entry ? std::optional(std::move(entry->payload)) : std::nullopt;
}

bool PassedFiles::has(const Digest& digest) {
  if (present_.contains(digest)) return true;
  const std::optional<std::string> payload = find(digest);
  if (!payload || !std::ranges::all_of(files_in_passed(*payload),
                                       [&](const Digest& file) { return find(file).has_value(); }))
    return false;
  present_.insert(digest);
  return true;
}

std::string PassedFiles::load(const Digest& digest) {
  if (std::optional<std::string> payload = find(digest)) return std::move(*payload);
  throw SystemError(
      "a file that a stage passed on has gone from the cache, which may just have been pruned; the "
      "same command makes it again");
}

std::optional<std::string> PassedFiles::bytes_of(const Digest& digest) {
  std::string payload = load(digest);
  if (!payload.starts_with(kFileMark)) return std::nullopt;
  return std::move(payload.erase(0, 1));
}

void PassedFiles::write(const Digest& digest, const std::filesystem::path& to) {
  const std::string payload = load(digest);
  if (payload.starts_with(kFileMark))
    return write_file_or_program(to, std::string_view(payload).substr(1));
  make_own_folder(to);
  for (const auto& [name, file] : listing_in(payload)) {
    if (!stays_inside(name)) continue;
    file ? write_file_or_program(to / name, bytes_of(*file).value_or(""))
         : make_own_folder(to / name);
  }
}

void append_digest(const Digest& digest, Point& point) {
  for (const std::uint32_t word : std::bit_cast<DigestWords>(digest.bytes)) point.push_back(word);
}

Digest digest_in(const Point& point, std::size_t first) {
  DigestWords words{};
  for (std::size_t i = 0; i < words.size() && first + i < point.size(); ++i)
    words.at(i) = static_cast<std::uint32_t>(point[first + i]);
  return {std::bit_cast<decltype(Digest::bytes)>(words)};
}

}  // namespace ballast::evaluate
