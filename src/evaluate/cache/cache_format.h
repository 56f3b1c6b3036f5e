#pragma once

#include <filesystem>
#include <functional>

#include "ballast/evaluate/cache/cache_entry.h"
#include "ballast/evaluate/cache/database.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {

/// Raise it, with a migration, whenever the tables, the entries or the keys change.
constexpr std::int64_t kCacheFormat = 2;

/// Whether the file is a cache already. Throws InputError if it is anything else but empty, or is
/// in a newer format.
bool has_cache_format(Database& database, const std::filesystem::path& file);

void create_cache_tables(Database& database);

/// Brings a cache of an earlier format up to date, in one transaction.
void upgrade_cache(Database& database);

/// The format that a cache is in, which this leaves as it is.
std::int64_t format_of_cache(const std::filesystem::path& file, const Warn& warn);

/// Passes on a cache's entries, oldest first, without changing what it holds. From a damaged cache
/// it passes on what can be read, with a warning.
void read_cache(const std::filesystem::path& file, const Warn& warn,
                const std::function<void(const CacheEntry&)>& take);

}  // namespace ballast::evaluate
