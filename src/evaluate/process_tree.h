#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace ballast::evaluate {

/// The live processes in the sessions that `leaders` started, with all their descendants, even
/// those that left for a group or a session of their own.
std::vector<pid_t> process_tree(const std::vector<pid_t>& leaders);

/// Marks, in the environment, a Wine prefix that no other program uses.
constexpr const char* kOwnWinePrefix = "BALLAST_OWNS_PREFIX";

/// The processes with this entry in their environment. Wine's services in any other prefix are left
/// out: other programs may share them, and they end by themselves.
std::vector<pid_t> processes_tagged(const std::string& entry);

/// Sends `signal` to the process group of each of `leaders` and to each of `members`.
void signal_processes(const std::vector<pid_t>& leaders, const std::vector<pid_t>& members,
                      int signal);

/// The processor time that the tree has used.
double processor_seconds(const std::vector<pid_t>& leaders);

/// Whether the process exists and is not a zombie.
bool is_running(pid_t process);

}  // namespace ballast::evaluate
