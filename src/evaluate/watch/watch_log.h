#pragma once

// What a watcher saw a run do outside its folder. The log is a file, written as things happen, so
// that it can be read while the run goes on and from another machine.

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/watch_listener.h"

namespace ballast::evaluate {

struct WatchEvent {
  using Kind = platform::WatchKind;
  Kind kind = Kind::look;
  std::string path;  ///< absolute, as the run named it; or the name of a process
  std::string real;  ///< with every link followed
  std::uint64_t time_ns = 0;
  platform::FileStamp before;
  Digest start;  ///< of the file's start, before an `update` or a `write`

  bool is_of_file() const { return kind < Kind::killed; }
  bool may_write() const { return kind >= Kind::update && kind <= Kind::remove; }
};

using WatchLog = std::vector<WatchEvent>;

std::string pack_event(const WatchEvent& event);
/// As many events as are whole.
WatchLog unpack_events(std::string_view bytes);

/// In a run's folder: a name that a server looks for as it begins the run, and the log of what that
/// server did before its first run.
constexpr const char* kServedMark = "ballast.served";
constexpr const char* kStartLogFile = "ballast.start";

/// It lies beside the run's folder, where the run will not find it.
std::filesystem::path watch_log_of(const std::filesystem::path& folder);
/// The events in the first `most_bytes` of a run's log; none if it has no log.
WatchLog read_watch_log(const std::filesystem::path& folder, std::size_t most_bytes = SIZE_MAX);

/// The first event of that kind, or null.
const WatchEvent* find_event(const WatchLog& log, WatchEvent::Kind kind);

/// This much of a file's start is hashed, to tell whether it was left alone, added to or rewritten.
constexpr std::size_t kHashedStartBytes = 1 << 20;
/// Of the first `size` bytes, or of kHashedStartBytes if that is less.
Digest digest_of_start(const std::string& file, std::uint64_t size);

}  // namespace ballast::evaluate
