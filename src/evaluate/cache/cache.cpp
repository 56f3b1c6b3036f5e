#include "ballast/evaluate/cache/cache.h"

#include <fmt/format.h>

#include <ctime>
#include <map>

#include "ballast/evaluate/cache/cache_format.h"
#include "ballast/evaluate/cache/database.h"
#include "ballast/evaluate/cache/salvage.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/platform/files.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::evaluate {
namespace {

constexpr double kWorthSyncingSeconds = 1;

CacheEntry unseal_found(std::string_view bytes, std::string_view key_start) {
  std::optional<CacheEntry> entry = unseal(bytes);
  if (!entry || !entry->key.view().starts_with(key_start))
    throw DamagedDatabase("a run fails its checksum");
  return std::move(*entry);
}

}  // namespace

Cache::Cache() = default;
Cache::Cache(Cache&&) noexcept = default;
Cache& Cache::operator=(Cache&&) noexcept = default;
Cache::~Cache() = default;

Cache::Cache(std::filesystem::path file, Warn warn)
    : file_(std::move(file)), warn_(std::move(warn)) {
  const std::filesystem::path folder = std::filesystem::absolute(file_).parent_path();
  make_folder(folder);
  on_network_ = platform::is_on_network(folder);
  try {
    open();
  } catch (const DamagedDatabase& damage) {
    recover(damage.what());
  }
}

void Cache::open() {
  database_ = std::make_unique<Database>(file_, Database::Access::write, warn_);
  const bool ready = has_cache_format(*database_, file_);
  // A write-ahead log needs memory shared between its users, which a network cannot give.
  database_->execute(on_network_ ? "PRAGMA journal_mode = TRUNCATE" : "PRAGMA journal_mode = WAL");
  database_->execute("PRAGMA synchronous = NORMAL");
  syncs_every_commit_ = false;
  ready ? upgrade_cache(*database_) : create_cache_tables(*database_);
}

void Cache::recover(const std::string& fault) {
  database_.reset();
  const std::filesystem::path ruin = set_aside(file_);
  open();
  std::size_t runs = 0;
  salvage(ruin, [&](std::span<const CacheEntry> entries) {
    write(entries);
    for (const CacheEntry& entry : entries) runs += entry.runs;
  });
  warn_(fmt::format("the cache {} was damaged ({}). It is kept as {}, and {} could be recovered",
                    file_.generic_string(), fault, ruin.generic_string(),
                    text::count_of(runs, "run")));
}

template <typename Action>
auto Cache::despite_damage(const Action& action) {
  try {
    return action();
  } catch (const DamagedDatabase& damage) {
    recover(damage.what());
    return action();
  }
}

bool Cache::contains(const Digest& key) {
  return database_ && despite_damage([&] {
           return database_->query("SELECT 1 FROM entries WHERE key = ?", {key.view()}).next();
         });
}

std::optional<CacheEntry> Cache::find(const Digest& key) {
  if (!database_) return std::nullopt;
  return despite_damage([&]() -> std::optional<CacheEntry> {
    Database::Rows rows = database_->query("SELECT entry FROM entries WHERE key = ?", {key.view()});
    if (!rows.next()) return std::nullopt;
    return unseal_found(rows.blob(0), key.view());
  });
}

std::vector<CacheEntry> Cache::find_runs(const Digest& key) {
  if (!database_) return {};
  const std::string_view first = key.view().substr(0, kRunKeyBytes);
  const std::string last = std::string(first).append(key.bytes.size() - kRunKeyBytes, '\xFF');
  return despite_damage([&] {
    // An ORDER BY would set up a sorter for each query.
    std::map<std::int64_t, CacheEntry> by_age;
    for (Database::Rows rows = database_->query(
             "SELECT rowid, entry FROM entries WHERE key BETWEEN ? AND ?", {first, last});
         rows.next();) {
      by_age.emplace(rows.integer(0), unseal_found(rows.blob(1), first));
    }
    std::vector<CacheEntry> entries;
    for (auto& [row, entry] : by_age) {
      if (entry.kind == CacheEntry::Kind::run) entries.push_back(std::move(entry));
    }
    return entries;
  });
}

void Cache::remove(const Digest& key) {
  if (!database_) return;
  despite_damage([&] { database_->execute("DELETE FROM entries WHERE key = ?", {key.view()}); });
}

void Cache::verify() try {
  Database::Rows verdict = database_->query("PRAGMA quick_check(1)");
  if (!verdict.next() || verdict.blob(0) != "ok")
    throw DamagedDatabase("SQLite's integrity check fails");
} catch (const DamagedDatabase& damage) {
  recover(damage.what());
}

void Cache::write(std::span<const CacheEntry> entries) {
  double seconds = 0;
  for (const CacheEntry& entry : entries) seconds += entry.seconds;
  if (const bool sync = on_network_ || seconds >= kWorthSyncingSeconds;
      sync != syncs_every_commit_) {
    database_->execute(sync ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
    syncs_every_commit_ = sync;
  }
  try {
    if (entries.size() > 1) database_->execute("BEGIN IMMEDIATE");
    for (const CacheEntry& entry : entries) {
      database_->execute(
          "INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)",
          {entry.key.view(), static_cast<std::int64_t>(entry.kind),
           static_cast<std::int64_t>(entry.runs), static_cast<std::int64_t>(entry.failed),
           entry.seconds, std::int64_t{std::time(nullptr)}, seal(entry)});
    }
    if (entries.size() > 1) database_->execute("COMMIT");
  } catch (...) {
    database_->roll_back();
    throw;
  }
}

void Cache::store(std::span<const CacheEntry> entries) {
  if (database_) despite_damage([&] { write(entries); });
}

}  // namespace ballast::evaluate
