#include "ballast/evaluate/cache/salvage.h"

#include <fmt/format.h>

#include <fstream>
#include <set>
#include <utility>

#include "ballast/evaluate/cache/database.h"
#include "ballast/text/error.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {
namespace {

using EntrySink = std::function<void(CacheEntry)>;

std::filesystem::path with_suffix(std::filesystem::path path, const std::string& suffix) {
  return path += suffix;
}

/// Asks SQLite for each row by its number, so that one bad page costs only the rows on it. This
/// finds entries that are spread over several pages.
void read_sound_rows(const std::filesystem::path& file, const EntrySink& found) try {
  Database database(file, Database::Access::read);
  database.execute("PRAGMA writable_schema = ON");  // Lets a truncated file open.
  database.integer("SELECT count(*) FROM entries WHERE rowid = 0");
  const auto most_rows = static_cast<std::int64_t>(std::filesystem::file_size(file) / 32);
  for (std::int64_t row = 1; row <= most_rows; ++row) {
    try {
      Database::Rows rows =
          database.query("SELECT rowid, entry FROM entries WHERE rowid >= ? ORDER BY rowid", {row});
      while (rows.next()) {
        row = std::max(row, rows.integer(0));
        if (auto entry = unseal(rows.blob(1))) found(std::move(*entry));
      }
      return;
    } catch (const DamagedDatabase&) {
      continue;
    }
  }
} catch (const DamagedDatabase&) {
  return;  // Its schema is lost, but the search of the raw bytes needs none.
}

/// Searches the raw bytes for entries. This finds those that fit on one page, whatever else is
/// lost.
void carve(const std::filesystem::path& file, const EntrySink& found) {
  constexpr std::size_t kStride = 1 << 22;
  constexpr std::size_t kLargestPage = 1 << 16;
  std::ifstream stream(file, std::ios::binary);
  for (std::size_t offset = 0; stream; offset += kStride) {
    std::string piece(kStride + kLargestPage, '\0');
    stream.seekg(static_cast<std::streamoff>(offset))
        .read(piece.data(), static_cast<std::streamsize>(piece.size()));
    piece.resize(static_cast<std::size_t>(stream.gcount()));
    for (auto at = piece.find(kEntryMark); at != std::string::npos;
         at = piece.find(kEntryMark, at + 1)) {
      if (auto entry = unseal(std::string_view(piece).substr(at, kLargestPage)))
        found(std::move(*entry));
    }
  }
}

}  // namespace

std::filesystem::path set_aside(const std::filesystem::path& file) {
  for (const char* extension : {".xml", ".csv", ".txt", ".json", ".html"}) {
    if (file.extension() != extension) continue;
    throw InputError({file.generic_string()},
                     "this is not a cache; name a new file, such as cache.db");
  }
  std::filesystem::path ruin;
  for (int number = 1; ruin.empty() || std::filesystem::exists(ruin); ++number) {
    ruin = with_suffix(file, fmt::format(".damaged-{}", number));
  }
  for (const char* part : {"-wal", "-shm", "-journal", ""}) {
    if (std::filesystem::exists(with_suffix(file, part))) {
      text::move_file(with_suffix(file, part), with_suffix(ruin, part));
    }
  }
  return ruin;
}

void salvage(const std::filesystem::path& file,
             const std::function<void(std::span<const CacheEntry>)>& keep) {
  constexpr std::size_t kEntriesAtOnce = 256;
  std::set<Digest> seen;
  std::vector<CacheEntry> entries;
  const EntrySink found = [&](CacheEntry entry) {
    if (seen.insert(entry.key).second) entries.push_back(std::move(entry));
    if (entries.size() == kEntriesAtOnce) keep(std::exchange(entries, {}));
  };
  read_sound_rows(file, found);
  carve(with_suffix(file, "-wal"), found);
  carve(file, found);
  keep(entries);
}

}  // namespace ballast::evaluate
