#include "ballast/evaluate/watch/file_use.h"

#include <algorithm>
#include <array>

#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {
namespace {

/// A lock file is opened in many ways, but holds nothing that could reach a result.
bool is_empty_lock(const WatchEvent& event) {
  constexpr std::array kEndings{"/lock", "/lockfile", ".lck", ".lock", "_lock", "-lock"};
  return std::any_of(kEndings.begin(), kEndings.end(),
                     [&](const char* ending) { return event.real.ends_with(ending); }) &&
         event.before.size == 0 && platform::stamp_of(event.real).size == 0;
}

/// What happened to a file that was opened for writing.
WatchEvent::Kind real_effect(const WatchEvent& event) {
  using enum platform::WatchKind;
  const platform::FileStamp& before = event.before;
  const platform::FileStamp now = platform::stamp_of(event.real);
  if (before.exists() && (before.looks_like(now) || before.is_folder()))
    return event.kind == update ? read : ended;
  if (!before.exists() && event.kind == remove) return ended;
  if (!before.exists() && !now.exists() && event.kind == update) return look;
  const bool has_only_grown = event.kind == update && before.is_file() && before.size > 0 &&
                              now.size > before.size &&
                              digest_of_start(event.real, before.size) == event.start;
  return has_only_grown ? append : event.kind;
}

}  // namespace

FileUses file_uses(const WatchLog& log, const FileScope& scope) {
  using enum platform::WatchKind;
  FileUses uses;
  std::set<std::string> replaced;  // Their earlier bytes are gone.
  std::set<std::string> updated;
  for (const WatchEvent& event : log) {
    if (!event.is_of_file()) continue;
    const std::string name = scope.respelt(event.path);
    const std::string real = scope.respelt(event.real);
    // What runs leave among their folders is no part of the model, but they share it.
    const bool is_left_out =
        scope.is_among_runs(real)
            ? event.before.is_folder() || scope.is_ignored(real) ||
                  real.find("/__pycache__/") != std::string::npos
            : scope.leaves_out(name) || (real != name && scope.leaves_out(real));
    if (is_left_out) continue;
    WatchEvent::Kind kind = event.may_write() ? real_effect(event) : event.kind;
    if ((event.may_write() || kind == read) && is_empty_lock(event)) kind = append;
    if (kind == ended) continue;

    FileUse& use =
        uses.try_emplace(real, FileUse{.before = event.before, .first_ns = event.time_ns})
            .first->second;
    use.names.insert(name);
    const bool is_read = kind == read || kind == execute || kind == update;
    const bool is_written = kind >= update;
    if (event.kind == update) updated.insert(real);
    use.missed = use.missed || (kind <= update && !use.writes && !event.before.exists());
    use.reads = use.reads || (is_read && (event.before.exists() || is_written || use.writes)) ||
                (kind == remove && updated.contains(real));
    use.overwrites = use.overwrites || (is_written && kind != append);
    use.inherits = use.inherits || (is_read && use.before.is_file() && !replaced.contains(real));
    use.executes = use.executes || kind == execute;
    use.lists = use.lists || kind == list;
    use.lists_for_imports = use.lists_for_imports || kind == import_list;
    use.lists_for_names = use.lists_for_names || kind == name_search;
    if (is_written && !use.writes) use.first_write_ns = event.time_ns;
    use.writes = use.writes || is_written;
    if (kind == write || kind == remove) replaced.insert(real);
  }
  return uses;
}

}  // namespace ballast::evaluate
