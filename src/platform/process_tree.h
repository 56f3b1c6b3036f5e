#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/platform/process_id.h"

namespace ballast::platform {

/// The live processes in the sessions that `leaders` started, with all their descendants, even
/// those that left for a group or a session of their own.
std::vector<ProcessId> process_tree(const std::vector<ProcessId>& leaders);

/// Marks, in the environment, a Wine prefix that no other program uses.
constexpr const char* kOwnWinePrefix = "BALLAST_OWNS_PREFIX";

/// The processes with this entry in their environment. Wine's services in any other prefix are left
/// out: other programs may share them, and they end by themselves.
std::vector<ProcessId> processes_tagged(const std::string& entry);

std::vector<ProcessId> processes_traced_by(ProcessId tracer);

/// Sends `signal` to the process group of each of `leaders` and to each of `members`.
void signal_processes(const std::vector<ProcessId>& leaders, const std::vector<ProcessId>& members,
                      int signal);

/// The same with the signal that a program may catch, to end in good order. Windows has none, so
/// there it kills.
void ask_to_end(const std::vector<ProcessId>& leaders, const std::vector<ProcessId>& members);
/// The same with the signal that it cannot catch.
void kill_processes(const std::vector<ProcessId>& leaders, const std::vector<ProcessId>& members);

/// Whether any process is left in the group that `leader` started. It is quicker than process_tree.
bool has_group(ProcessId leader);

/// The processor time that the tree has used.
double processor_seconds(const std::vector<ProcessId>& leaders);

/// That of just these processes, with the children that they have reaped.
double processor_seconds_of(const std::vector<ProcessId>& processes);

/// The words of a dialog that one of the trees shows, if any. Only Windows can tell.
std::optional<std::string> open_dialog(const std::vector<ProcessId>& leaders);

/// As ps shows it; empty if the process has gone.
std::string process_name(ProcessId process);
/// The file that it runs; empty if the process has gone.
std::string process_program(ProcessId process);
std::set<std::string> files_open_in(ProcessId process);
/// Whether one of `writers` still has the file open. On Windows, whether any process has it open to
/// write.
bool is_being_written(const std::string& file, const std::vector<ProcessId>& writers);

/// Whether the process exists and is not a zombie.
bool is_running(ProcessId process);

}  // namespace ballast::platform
