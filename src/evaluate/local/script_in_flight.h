#pragma once

#include <optional>

#include "ballast/evaluate/executor.h"

namespace ballast::evaluate {

/// How long a script has to end in good order, before it is killed.
constexpr double kGraceSeconds = 2;

/// One script in the local executor's loop. Destroying it kills what is left of it.
class ScriptInFlight {
 public:
  virtual ~ScriptInFlight() = default;

  virtual const Launch& launch() const = 0;
  /// Starts commands, keeps the timers, and returns the ending once there is one.
  virtual std::optional<Ending> advance() = 0;

  /// Asks the whole tree to end.
  virtual void stop() = 0;
  virtual bool has_stopped() const = 0;
};

}  // namespace ballast::evaluate
