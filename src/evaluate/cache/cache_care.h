#pragma once

// What `ballast cache` does to a cache file.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::evaluate {

struct CacheTotals {
  std::size_t simulator_runs = 0;
  std::size_t builtin_runs = 0;  ///< made in Ballast's own process
  std::size_t failed = 0;
  double seconds = 0;
  std::uintmax_t bytes = 0;

  std::size_t runs() const { return simulator_runs + builtin_runs; }
};

/// Changes nothing.
CacheTotals cache_totals(const std::filesystem::path& file, const Warn& warn);

/// Writes the simulator's runs as one CSV table, with the columns of every study that made any,
/// and returns their number. Runs of built-in models are kept without their inputs, and left out.
std::size_t export_runs(const std::filesystem::path& file, const Warn& warn,
                        const std::function<void(std::string_view)>& write);

/// Passes on the cells that each of the simulator's runs was recorded with, and their headings,
/// oldest first.
void list_runs(
    const std::filesystem::path& file, const Warn& warn,
    const std::function<void(const std::vector<std::string>& headings,
                             const std::vector<std::string>& cells, double seconds)>& take);

struct Merged {
  std::size_t added = 0;
  std::size_t known = 0;
};
/// Adds the runs of `source`, which stays as it is. Where both have a run, a success replaces a
/// failure, and otherwise the target's values are kept.
Merged merge_caches(const std::filesystem::path& source, const std::filesystem::path& target,
                    const Warn& warn);

struct Pruning {
  bool failed = false;
  std::optional<double> older_than_seconds;
  std::optional<double> most_bytes;  ///< the oldest runs go first
};
void prune_cache(const std::filesystem::path& file, const Pruning& rules, const Warn& warn);

}  // namespace ballast::evaluate
