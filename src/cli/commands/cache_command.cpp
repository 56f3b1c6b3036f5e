#include <fmt/format.h>

#include <fstream>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/cache/cache_care.h"
#include "ballast/evaluate/cache/cache_format.h"
#include "ballast/session/session.h"
#include "ballast/text/columns.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::cli {
namespace {

std::filesystem::path cache_named(const CacheOptions& options) {
  std::filesystem::path target = options.target;
  if (!options.cache.empty()) return options.cache;
  if (target.empty() || std::filesystem::is_directory(target))
    return session::default_cache(target);
  if (target.extension() != ".xml") return target;
  text::require_path(target, {});
  return session::default_cache(target.parent_path());
}

std::filesystem::path existing_cache(const CacheOptions& options) {
  std::filesystem::path file = cache_named(options);
  if (!std::filesystem::is_regular_file(file))
    throw InputError({file.generic_string()},
                     "there is no cache here; name a study that has been run, or its cache");
  return file;
}

void merge_and_tell(const std::filesystem::path& source, const std::filesystem::path& target) {
  std::error_code absent;
  if (std::filesystem::equivalent(source, target, absent))
    throw InputError({source.generic_string()}, "this is the cache itself; name another file");
  const evaluate::Merged merged = evaluate::merge_caches(source, target, warn);
  print(fmt::format("Added {} to {}; it had {} already.\n", text::count_of(merged.added, "run"),
                    target.generic_string(), merged.known));
}

}  // namespace

Exit cache_stats_command(const CacheOptions& options) {
  const std::filesystem::path file = existing_cache(options);
  const evaluate::CacheTotals totals = evaluate::cache_totals(file, warn);
  const std::int64_t format = evaluate::format_of_cache(file, warn);
  if (options.json) {
    print(fmt::format(
        R"({{"format": {}, "runs": {}, "builtin_runs": {}, "failed": {}, "seconds": {}, "bytes": {}}})"
        "\n",
        format, totals.runs(), totals.builtin_runs, totals.failed, totals.seconds, totals.bytes));
    return Exit::done;
  }
  print(file.generic_string() + "\n" +
        columns({{"runs", std::to_string(totals.runs())},
                 {"of built-in models", std::to_string(totals.builtin_runs)},
                 {"failed", std::to_string(totals.failed)},
                 {"time they took", text::format_duration(totals.seconds)},
                 {"size", text::format_bytes(static_cast<double>(totals.bytes))},
                 {"format", std::to_string(format)}}));
  return Exit::done;
}

Exit cache_export_command(const CacheOptions& options) {
  // Where the one argument cannot be the study, it is the file to write.
  if (options.other.empty() && !options.target.empty() &&
      (!options.cache.empty() || options.target.ends_with(".csv")))
    return cache_export_command({.cache = options.cache, .other = options.target});
  const std::filesystem::path file = existing_cache(options);
  if (options.other.ends_with(".db")) {
    merge_and_tell(file, options.other);
    return Exit::done;
  }
  std::error_code absent;
  if (std::filesystem::equivalent(file, options.other, absent))
    throw InputError({options.other}, "this is the cache itself; name another file");
  const evaluate::CacheTotals totals = evaluate::cache_totals(file, [](const std::string&) {});
  std::ofstream out;
  if (!options.other.empty()) out.open(options.other, std::ios::binary);
  const std::size_t count = evaluate::export_runs(file, warn, [&](std::string_view lines) {
    if (options.other.empty()) return print(lines);
    out << lines;
  });
  if (!options.other.empty() && !out.flush()) throw SystemError("cannot write " + options.other);
  say(fmt::format("Exported {}.", text::count_of(count, "run")));
  if (totals.builtin_runs > 0) {
    warn(fmt::format(
        "{} of built-in models are kept without their inputs, and left out; `ballast run "
        "--evaluations` lists those",
        text::count_of(totals.builtin_runs, "run")));
  }
  return Exit::done;
}

Exit cache_import_command(const CacheOptions& options) {
  if (options.other.ends_with(".csv")) {
    throw InputError(
        {options.other},
        "a table cannot show which simulator made its runs; import the cache itself "
        "(`ballast cache export -o runs.db`), or analyse the table with <model type=\"table\">");
  }
  merge_and_tell(existing_cache({.target = options.other}), cache_named(options));
  return Exit::done;
}

Exit cache_prune_command(const CacheOptions& options) {
  const evaluate::Pruning rules{options.failed, text::parse_duration(options.older_than),
                                text::parse_bytes(options.max_size)};
  if (!options.older_than.empty() && !rules.older_than_seconds)
    throw InputError("--older-than: write a time such as 12h or 90d");
  if (!options.max_size.empty() && !rules.most_bytes)
    throw InputError("--max-size: write a size such as 500MB");
  if (!rules.failed && !rules.older_than_seconds && !rules.most_bytes)
    throw InputError(
        "ballast cache prune: say what to remove, with --max-size, --older-than or --failed");
  const std::filesystem::path file = existing_cache(options);
  const evaluate::CacheTotals before = evaluate::cache_totals(file, warn);
  evaluate::prune_cache(file, rules, warn);
  const evaluate::CacheTotals after = evaluate::cache_totals(file, warn);
  print(fmt::format("Removed {}; {} left, in {}.\n",
                    text::count_of(before.runs() - std::min(before.runs(), after.runs()), "run"),
                    after.runs(), text::format_bytes(static_cast<double>(after.bytes))));
  return Exit::done;
}

}  // namespace ballast::cli
