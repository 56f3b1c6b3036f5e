#pragma once

#include <optional>
#include <string>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/watch/watch_log.h"

namespace ballast::evaluate {

/// Something that happened to a run, and says nothing about the model.
struct MachineFault {
  enum class Kind { killed, suspended };
  Kind kind = Kind::killed;
  std::string text;  ///< such as "solver was killed from outside"
};

/// `log` is empty for a run that was not watched, whose signals are then all taken for outside
/// ones.
std::optional<MachineFault> machine_fault(const Script& script, const Ending& ending,
                                          const WatchLog& log);

}  // namespace ballast::evaluate
