#pragma once

#include "ballast/cli/commands/commands.h"

namespace ballast::cli {

/// Parses the arguments and runs the command that they name.
Exit run_command_line(int argc, char** argv);

}  // namespace ballast::cli
