#pragma once

#include <filesystem>
#include <optional>

#include "ballast/evaluate/local/tools.h"
#include "ballast/platform/locks.h"
#include "ballast/text/error.h"

namespace ballast::adapters {

/// What the runs of one study share under Wine: a prefix, its server and a display. All runs in a
/// prefix need one wineserver, so it is started here, where ending a run cannot end it.
class WineHost {
 public:
  /// Takes WINEPREFIX if it is set, and else a prefix under the user's cache folder that no other
  /// study is using. Starts Xvfb if there is no DISPLAY. Throws SystemError.
  WineHost(const std::filesystem::path& wine, const Warn& warn);
  WineHost(const WineHost&) = delete;
  WineHost& operator=(const WineHost&) = delete;

  const evaluate::Environment& environment() const { return environment_; }

 private:
  std::filesystem::path claim_prefix();
  void start_display(const Warn& warn);

  /// Of the prefix. It is released last, when the server has ended.
  std::optional<platform::FileLock> lock_;
  evaluate::Tools tools_;
  evaluate::Environment environment_;
};

}  // namespace ballast::adapters
