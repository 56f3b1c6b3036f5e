#include "ballast/cli/commands/commands.h"
#include "ballast/evaluate/slurm/task_files.h"
#include "ballast/evaluate/stop.h"

namespace ballast::cli {

Exit worker_command(const std::string& task_file) {
  evaluate::catch_interrupts();
  evaluate::work_on_task(task_file);
  return evaluate::interrupted() ? Exit::interrupted : Exit::done;
}

}  // namespace ballast::cli
