#include "ballast/evaluate/cache/cache_format.h"

#include <fmt/format.h>

#include <set>

#include "ballast/evaluate/cache/salvage.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {
namespace {

constexpr std::int64_t kApplicationId = 0x42414C4C;  // "BALL"

}  // namespace

bool has_cache_format(Database& database, const std::filesystem::path& file) {
  Database::Rows facts = database.query(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) "
      "FROM pragma_application_id, pragma_user_version");
  if (!facts.next() || (facts.integer(0) == 0 && facts.integer(2) == 0)) return false;
  if (facts.integer(0) != kApplicationId) {
    throw InputError({file.generic_string()},
                     "this is another program's database; name a new file with --cache");
  }
  if (facts.integer(1) > kCacheFormat) {
    throw InputError(
        {file.generic_string()},
        fmt::format("this cache has format {}, and this Ballast reads up to {}; upgrade Ballast, "
                    "or name another file with --cache",
                    facts.integer(1), kCacheFormat));
  }
  return true;
}

void create_cache_tables(Database& database) {
  database.execute("BEGIN IMMEDIATE");
  database.execute(
      "CREATE TABLE IF NOT EXISTS entries (key BLOB NOT NULL UNIQUE, kind INTEGER NOT NULL, "
      "runs INTEGER NOT NULL, failed INTEGER NOT NULL, seconds REAL NOT NULL, "
      "stored_at INTEGER NOT NULL, entry BLOB NOT NULL)");
  database.execute(fmt::format("PRAGMA application_id = {}", kApplicationId));
  database.execute(fmt::format("PRAGMA user_version = {}", kCacheFormat));
  database.execute("COMMIT");
}

void upgrade_cache(Database& database) {
  // Format 2 only adds kinds of entry and fields. The number keeps version 0.1 from reading them
  // wrongly.
  if (database.integer("PRAGMA user_version") < kCacheFormat)
    database.execute(fmt::format("PRAGMA user_version = {}", kCacheFormat));
}

std::int64_t format_of_cache(const std::filesystem::path& file, const Warn& warn) try {
  return Database(file, Database::Access::read, warn).integer("PRAGMA user_version");
} catch (const DamagedDatabase&) {
  return kCacheFormat;  // What is recovered from it is written in this one.
}

void read_cache(const std::filesystem::path& file, const Warn& warn,
                const std::function<void(const CacheEntry&)>& take) {
  text::require_path(file, {});
  std::vector<Digest> taken;
  try {
    Database database(file, Database::Access::read, warn);
    if (!has_cache_format(database, file)) return;
    for (Database::Rows rows = database.query("SELECT entry FROM entries ORDER BY rowid");
         rows.next();) {
      const auto entry = unseal(rows.blob(0));
      if (!entry) throw DamagedDatabase("a run fails its checksum");
      taken.push_back(entry->key);
      take(*entry);
    }
  } catch (const DamagedDatabase& damage) {
    std::set<Digest> seen(taken.begin(), taken.end());
    salvage(file, [&](std::span<const CacheEntry> entries) {
      for (const CacheEntry& entry : entries) {
        if (seen.insert(entry.key).second) take(entry);
      }
    });
    if (seen.empty())
      throw InputError({file.generic_string()}, "this is not a cache, or nothing is left of it");
    warn(fmt::format("the cache {} is damaged ({}); only what could be read is counted",
                     file.generic_string(), damage.what()));
  }
}

}  // namespace ballast::evaluate
