#include "ballast/evaluate/watch/watch_log.h"

#include <algorithm>

#include "ballast/evaluate/files/stamp_packing.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {

std::string pack_event(const WatchEvent& event) {
  Packer fields;
  fields.count(static_cast<std::uint64_t>(event.kind)).text(event.path);
  fields.text(event.real == event.path ? "" : event.real).count(event.time_ns);
  pack_stamp(event.before, fields);
  return fields.text(event.may_write() ? event.start.view() : "").bytes();
}

WatchLog unpack_events(std::string_view bytes) {
  WatchLog log;
  try {
    for (Unpacker fields(bytes); fields.left() > 0;) {
      WatchEvent event{static_cast<WatchEvent::Kind>(fields.count() & 0xFF),
                       std::string(fields.text()), std::string(fields.text()), fields.count(),
                       unpack_stamp(fields)};
      fields.text().copy(event.start.bytes.data(), event.start.bytes.size());
      if (event.real.empty()) event.real = event.path;
      log.push_back(std::move(event));
    }
  } catch (const std::out_of_range&) {
    return log;  // The watcher is still writing the last one.
  }
  return log;
}

std::filesystem::path watch_log_of(const std::filesystem::path& folder) {
  return folder.generic_string() + ".watched";
}

WatchLog read_watch_log(const std::filesystem::path& folder, std::size_t most_bytes) {
  const std::filesystem::path file = watch_log_of(folder);
  if (most_bytes == 0 || !platform::stamp_of(file.generic_string()).is_file()) return {};
  const std::string bytes = text::read_bytes(file);
  return unpack_events(std::string_view(bytes).substr(0, most_bytes));
}

const WatchEvent* find_event(const WatchLog& log, WatchEvent::Kind kind) {
  const auto found = std::find_if(log.begin(), log.end(),
                                  [&](const WatchEvent& event) { return event.kind == kind; });
  return found != log.end() ? &*found : nullptr;
}

Digest digest_of_start(const std::string& file, std::uint64_t size) {
  return digest_of(text::read_start(file, std::min<std::uint64_t>(size, kHashedStartBytes)));
}

}  // namespace ballast::evaluate
