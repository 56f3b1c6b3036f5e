#include "ballast/evaluate/served/server_starts.h"

#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {

WatchLog ServerStarts::take_log(const Launch& launch, const Ending& ending) const {
  if (ending.server.empty()) return {};
  const std::filesystem::path file = launch.folder / kStartLogFile;
  WatchLog log;
  std::error_code gone;
  if (!known_.contains(ending.server) && std::filesystem::exists(file, gone))
    log = unpack_events(text::read_bytes(file));
  std::filesystem::remove(file, gone);
  return log;
}

ManifestMaker::Made ServerStarts::manifests(const Ending& ending, const WatchLog& log,
                                            const NamedThings& things, const FileScope& scope,
                                            ManifestMaker& maker) {
  if (const auto known = known_.find(ending.server); known != known_.end()) return {known->second};
  if (log.empty()) return {.doubt = "the log of its start was lost"};
  const bool is_partial = find_event(log, WatchEvent::Kind::hides) != nullptr;
  ManifestMaker::Made made = maker.of_watched(things, file_uses(log, scope), is_partial, true);
  if (made.doubt.empty()) known_[ending.server] = made.keys;
  return made;
}

}  // namespace ballast::evaluate
