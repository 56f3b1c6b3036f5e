#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "ballast/text/error.h"

namespace ballast::session {

struct Progress {
  std::size_t executed = 0;
  std::size_t cached = 0;
  std::size_t failed = 0;   ///< among the executed and the cached
  std::size_t planned = 0;  ///< the most runs that there will be
};

/// How a study talks to its program. By default it prints nothing.
struct Listener {
  /// Something that the user should know before trusting the result.
  Warn warn = [](const std::string& /*message*/) {};
  /// Any other line for the user, such as why cached runs are made again.
  std::function<void(const std::string&)> note = [](const std::string& /*line*/) {};
  /// What the study is doing now, in a few words.
  std::function<void(const std::string&)> stage = [](const std::string& /*stage*/) {};
  /// Called when runs have finished and are in the cache, and now and then while others run.
  std::function<void(const Progress&)> progress = [](const Progress& /*progress*/) {};
};

}  // namespace ballast::session
