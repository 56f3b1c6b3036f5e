#pragma once

// What the command line gives to each session that it opens.

#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/platform/machine.h"
#include "ballast/session/session.h"

namespace ballast::cli {

/// Prints warnings and notes on standard error, and pauses the watchdog.
inline session::Hooks terminal_hooks() { return {warn, say, Watchdog::pause}; }

/// Makes Slurm's tasks and built-in models run this program, whichever one is on PATH.
template <typename Options>
Options with_own_program(Options options) {
  options.ballast_program = platform::own_program().generic_string();
  return options;
}

}  // namespace ballast::cli
