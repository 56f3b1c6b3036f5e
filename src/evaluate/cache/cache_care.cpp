#include "ballast/evaluate/cache/cache_care.h"

#include <ctime>
#include <map>
#include <set>
#include <vector>

#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/cache/cache_format.h"
#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/files/study_memory.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/csv.h"
#include "ballast/text/tables/records.h"

namespace ballast::evaluate {
namespace {

std::vector<std::string> csv_cells(const std::string& line) {
  std::vector<text::Record> records = text::split_records(line, ',', 1);
  return records.empty() ? std::vector<std::string>() : std::move(records[0].cells);
}

/// The entry that merges `ours` with `theirs`; nothing if `ours` stays as it is.
std::optional<CacheEntry> improved(CacheEntry ours, const CacheEntry& theirs) {
  if (theirs.runs - theirs.failed > ours.runs - ours.failed) return theirs;
  if (ours.kind != CacheEntry::Kind::run || theirs.failed > 0) return std::nullopt;
  // Their study may have read more from the same run.
  Recording recording = unpack_recording(ours.payload);
  Recording other = unpack_recording(theirs.payload);
  recording.readings.merge(other.readings);
  recording.files.merge(other.files);
  std::string payload = pack(recording);
  if (payload == ours.payload) return std::nullopt;
  ours.payload = std::move(payload);
  return ours;
}

std::int64_t bytes_in_use(Database& database) {
  return database.integer(
      "SELECT (page_count - freelist_count) * page_size "
      "FROM pragma_page_count, pragma_freelist_count, pragma_page_size");
}

/// Removes the manifests and the passed files that no run needs.
void remove_unused_parts(Database& database) {
  // The lock keeps a running study from adding a run between the count and the removal.
  database.execute("BEGIN IMMEDIATE");
  std::set<Digest> stored;
  std::set<Digest> used;
  std::map<Digest, std::vector<Digest>> passed;  // with the files of those that are folders
  for (Database::Rows rows = database.query("SELECT entry FROM entries"); rows.next();) {
    const CacheEntry entry =
        unseal(rows.blob(0)).value_or(CacheEntry{.kind = CacheEntry::Kind::group});
    if (entry.kind == CacheEntry::Kind::manifest) stored.insert(entry.key);
    if (entry.kind == CacheEntry::Kind::note) used.insert(unpack_memory(entry.payload).baseline);
    if (entry.kind == CacheEntry::Kind::passed) passed[entry.key] = files_in_passed(entry.payload);
    if (entry.kind != CacheEntry::Kind::run) continue;
    const Recording recording = unpack_recording(entry.payload);
    used.insert(recording.manifests.begin(), recording.manifests.end());
    for (const Digest& file : files_passed_by(recording)) used.insert(key_of_passed(file));
  }
  for (const auto& [key, files] : passed) {
    stored.insert(key);
    if (!used.contains(key)) continue;
    for (const Digest& file : files) used.insert(key_of_passed(file));
  }
  for (const Digest& key : stored) {
    if (!used.contains(key)) database.execute("DELETE FROM entries WHERE key = ?", {key.view()});
  }
  database.execute("COMMIT");
}

}  // namespace

CacheTotals cache_totals(const std::filesystem::path& file, const Warn& warn) {
  CacheTotals totals;
  read_cache(file, warn, [&](const CacheEntry& entry) {
    (entry.kind == CacheEntry::Kind::run ? totals.simulator_runs : totals.builtin_runs) +=
        entry.runs;
    totals.failed += entry.failed;
    totals.seconds += entry.seconds;
  });
  for (const char* part : {"", "-wal"}) {
    std::error_code absent;
    const std::uintmax_t size = std::filesystem::file_size(file.generic_string() + part, absent);
    totals.bytes += absent ? 0 : size;
  }
  return totals;
}

void list_runs(const std::filesystem::path& file, const Warn& warn,
               const std::function<void(const std::vector<std::string>&,
                                        const std::vector<std::string>&, double)>& take) {
  std::map<Digest, std::vector<std::string>> headers;
  read_cache(file, warn, [&](const CacheEntry& entry) {
    if (entry.kind == CacheEntry::Kind::columns) headers[entry.key] = csv_cells(entry.payload);
  });
  if (headers.empty()) return;
  read_cache(
      file, [](const std::string&) {},
      [&](const CacheEntry& entry) {
        if (entry.kind != CacheEntry::Kind::run) return;
        const Recording recording = unpack_recording(entry.payload);
        const std::vector<std::string>& header = headers[recording.columns];
        if (header.empty()) return;
        std::vector<std::string> cells = csv_cells(recording.row);
        cells.resize(header.size());
        take(header, cells, entry.seconds);
      });
}

std::size_t export_runs(const std::filesystem::path& file, const Warn& warn,
                        const std::function<void(std::string_view)>& write) {
  std::vector<std::string> columns;
  read_cache(file, warn, [&](const CacheEntry& entry) {
    if (entry.kind != CacheEntry::Kind::columns) return;
    for (const std::string& name : csv_cells(entry.payload)) {
      if (name != "status" && name != "reason" && !text::position_of(columns, name))
        columns.push_back(name);
    }
  });
  columns.insert(columns.end(), {"status", "reason"});
  text::CsvWriter csv;
  write(csv.cells(columns).cell("seconds").end_row().take());

  std::size_t count = 0;
  const auto write_run = [&](const auto& header, const auto& cells, double seconds) {
    for (const std::string& name : columns) {
      const auto at = text::position_of(header, name);
      const auto number = at ? text::parse_number(cells[*at], {.decimal = '.'}) : std::nullopt;
      number&& text::format_number(*number) == cells[*at] ? csv.cell(*number)
                                                          : csv.cell(at ? cells[*at] : "");
    }
    write(csv.cell(seconds).end_row().take());
    ++count;
  };
  list_runs(
      file, [](const std::string&) {}, write_run);
  return count;
}

Merged merge_caches(const std::filesystem::path& source, const std::filesystem::path& target,
                    const Warn& warn) {
  constexpr std::size_t kEntriesAtOnce = 256;
  std::optional<Cache> cache;  // Not made if the source is refused.
  Merged merged;
  std::vector<CacheEntry> entries;
  read_cache(source, warn, [&](const CacheEntry& theirs) {
    if (!cache) cache.emplace(target, warn);
    const std::optional<CacheEntry> ours = cache->find(theirs.key);
    (ours ? merged.known : merged.added) += theirs.runs;
    if (auto entry = ours ? improved(*ours, theirs) : theirs) entries.push_back(std::move(*entry));
    if (entries.size() == kEntriesAtOnce) cache->store(std::exchange(entries, {}));
  });
  if (cache) cache->store(entries);
  return merged;
}

void prune_cache(const std::filesystem::path& file, const Pruning& rules, const Warn& warn) {
  Cache(file, warn).verify();
  Database database(file, Database::Access::write, warn);
  // Headers hold no run, and stay.
  if (rules.failed) database.execute("DELETE FROM entries WHERE runs > 0 AND failed = runs");
  if (rules.older_than_seconds) {
    database.execute("DELETE FROM entries WHERE runs > 0 AND stored_at < ?",
                     {static_cast<double>(std::time(nullptr)) - *rules.older_than_seconds});
  }
  do {
    remove_unused_parts(database);
    database.execute("VACUUM");
    const auto used = static_cast<double>(bytes_in_use(database));
    if (used <= rules.most_bytes.value_or(used)) break;
    database.execute(
        "DELETE FROM entries WHERE rowid IN (SELECT rowid FROM (SELECT rowid, "
        "sum(length(entry) + 64) OVER (ORDER BY stored_at, rowid) - length(entry) - 64 AS before, "
        "sum(length(entry) + 64) OVER () AS total FROM entries WHERE runs > 0) "
        "WHERE before < total * ?)",
        {1 - *rules.most_bytes / used});
  } while (database.integer("SELECT changes()") > 0);
  database.execute("PRAGMA wal_checkpoint(TRUNCATE)");
}

}  // namespace ballast::evaluate
