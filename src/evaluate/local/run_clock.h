#pragma once

#include "ballast/evaluate/executor.h"

namespace ballast::evaluate {

/// The time that a run has had, which leaves out the time in which it could not work.
class RunClock {
 public:
  RunClock();

  /// Call it several times a second: a longer gap means that Ballast itself stood still.
  void tick(bool run_is_stopped);
  double seconds() const { return seconds_; }
  Ending::Pause pause() const { return pause_; }

 private:
  double awake_;   ///< by a clock that stands while the machine sleeps
  double booted_;  ///< by one that does not
  double seconds_ = 0;
  Ending::Pause pause_ = Ending::Pause::none;
};

}  // namespace ballast::evaluate
