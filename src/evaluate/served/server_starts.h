#pragma once

#include <map>
#include <string>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/manifest/manifest_maker.h"

namespace ballast::evaluate {

/// What servers read as they started, such as the modules that Python imported. Every run of a
/// server depends on that, but it is thousands of files, so it is worked out once.
class ServerStarts {
 public:
  /// Takes the log of the start out of the run's folder. Empty if that start is known already.
  WatchLog take_log(const Launch& launch, const Ending& ending) const;

  /// The manifests of the start, from what `take_log` gave.
  ManifestMaker::Made manifests(const Ending& ending, const WatchLog& log,
                                const NamedThings& things, const FileScope& scope,
                                ManifestMaker& maker);

 private:
  std::map<std::string, std::vector<Digest>> known_;  ///< by the server's name
};

}  // namespace ballast::evaluate
