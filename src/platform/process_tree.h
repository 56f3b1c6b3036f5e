#pragma once

#include <sys/types.h>

#include <set>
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

std::vector<pid_t> processes_traced_by(pid_t tracer);

/// Sends `signal` to the process group of each of `leaders` and to each of `members`.
void signal_processes(const std::vector<pid_t>& leaders, const std::vector<pid_t>& members,
                      int signal);

/// The processor time that the tree has used.
double processor_seconds(const std::vector<pid_t>& leaders);

/// That of just these processes, with the children that they have reaped.
double processor_seconds_of(const std::vector<pid_t>& processes);

/// As ps shows it; empty if the process has gone.
std::string process_name(pid_t process);
std::set<std::string> files_open_in(pid_t process);

/// Whether the process exists and is not a zombie.
bool is_running(pid_t process);

}  // namespace ballast::evaluate
