#include <cstdio>
#include <cstdlib>

#include "ballast/adapters/fmu/simulation.h"
#include "ballast/cli/commands/commands.h"

namespace ballast::cli {

Exit fmu_command(const FmuOptions& options) {
  const bool succeeded = adapters::simulate_fmu({options.fmu, options.unpacked, options.wanted});
  // Many FMUs crash in their exit handlers, after their work is done.
  std::fflush(nullptr);
  std::_Exit(static_cast<int>(succeeded ? Exit::done : Exit::model_failed));
}

}  // namespace ballast::cli
