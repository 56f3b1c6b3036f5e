#include "ballast/platform/process_tree.h"

#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <sstream>

#include "ballast/platform/paths.h"

namespace ballast::platform {
namespace {

struct Lineage {
  pid_t process = 0;
  pid_t parent = 0;
  pid_t session = 0;
  double ticks = 0;  ///< of processor time, with that of the children that it has reaped
};

std::vector<std::string> all_processes() {
  std::vector<std::string> ids;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
       entry.increment(error)) {
    if (std::isdigit(static_cast<unsigned char>(entry->path().filename().native()[0])) != 0)
      ids.push_back(entry->path().filename());
  }
  return ids;
}

/// Empty if the process has gone, or is another user's.
std::string process_file(const std::string& process, const char* name) {
  std::ostringstream bytes;
  bytes << std::ifstream("/proc/" + process + "/" + name).rdbuf();
  return bytes.str();
}

/// From /proc/PID/stat: "pid (name) state parent group session ...". Nothing for a zombie.
std::optional<Lineage> lineage_of(const std::string& process) {
  const std::string status = process_file(process, "stat");
  const std::size_t name_end = status.rfind(')');
  if (name_end == std::string::npos) return std::nullopt;
  Lineage lineage{.process = std::stoi(process)};
  char state = 0;
  pid_t group = 0;
  std::istringstream fields(status.substr(name_end + 1));
  fields >> state >> lineage.parent >> group >> lineage.session;
  double value = 0;
  for (int field = 7; field <= 17 && fields >> value; ++field) {
    if (field >= 14) lineage.ticks += value;  // utime, stime, cutime and cstime in proc(5)
  }
  return state == 'Z' || state == 'X' ? std::nullopt : std::optional(lineage);
}

}  // namespace

std::vector<pid_t> process_tree(const std::vector<pid_t>& leaders) {
  std::vector<Lineage> everyone;
  for (const std::string& name : all_processes()) {
    if (const auto lineage = lineage_of(name)) everyone.push_back(*lineage);
  }
  std::set<pid_t> ancestors(leaders.begin(), leaders.end());
  std::set<pid_t> members;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Lineage& one : everyone) {
      if (!ancestors.contains(one.session) && !ancestors.contains(one.parent)) continue;
      ancestors.insert(one.process);
      grew = members.insert(one.process).second || grew;
    }
  }
  return {members.begin(), members.end()};
}

std::vector<pid_t> processes_tagged(const std::string& entry) {
  std::vector<pid_t> found;
  for (const std::string& process : all_processes()) {
    const std::string environment = process_file(process, "environ");
    if (environment.find(entry + '\0') == std::string::npos) continue;
    const std::string name = process_file(process, "comm");
    const bool is_wine = name.starts_with("wineserver") || name.ends_with(".exe\n");
    if (!is_wine || environment.find(kOwnWinePrefix) != std::string::npos)
      found.push_back(std::stoi(process));
  }
  return found;
}

std::vector<pid_t> processes_traced_by(pid_t tracer) {
  const std::string line = "\nTracerPid:\t" + std::to_string(tracer) + "\n";
  std::vector<pid_t> found;
  for (const std::string& process : all_processes()) {
    if (process_file(process, "status").find(line) != std::string::npos)
      found.push_back(std::stoi(process));
  }
  return found;
}

void signal_processes(const std::vector<pid_t>& leaders, const std::vector<pid_t>& members,
                      int signal) {
  for (const pid_t leader : leaders) ::kill(-leader, signal);
  for (const pid_t member : members) ::kill(member, signal);
}

void ask_to_end(const std::vector<pid_t>& leaders, const std::vector<pid_t>& members) {
  signal_processes(leaders, members, SIGTERM);
}

void kill_processes(const std::vector<pid_t>& leaders, const std::vector<pid_t>& members) {
  signal_processes(leaders, members, SIGKILL);
}

bool has_group(pid_t leader) { return ::kill(-leader, 0) == 0; }

double processor_seconds(const std::vector<pid_t>& leaders) {
  return processor_seconds_of(process_tree(leaders));
}

double processor_seconds_of(const std::vector<pid_t>& processes) {
  double ticks = 0;
  for (const pid_t member : processes)
    ticks += lineage_of(std::to_string(member)).value_or(Lineage()).ticks;
  return ticks / static_cast<double>(::sysconf(_SC_CLK_TCK));
}

std::optional<std::string> open_dialog(const std::vector<pid_t>& /*leaders*/) {
  return std::nullopt;
}

std::string process_name(pid_t process) {
  const std::string line = process_file(std::to_string(process), "comm");
  return line.substr(0, line.find_last_not_of(" \n") + 1);
}

std::string process_program(pid_t process) {
  std::error_code gone;
  return std::filesystem::read_symlink("/proc/" + std::to_string(process) + "/exe", gone);
}

std::set<std::string> files_open_in(pid_t process) {
  std::set<std::string> files;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/" + std::to_string(process) + "/fd", error),
       end;
       entry != end; entry.increment(error)) {
    files.insert(std::filesystem::read_symlink(entry->path(), error));
  }
  return files;
}

bool is_being_written(const std::string& file, const std::vector<pid_t>& writers) {
  const std::string real = real_path(file);
  return std::ranges::any_of(writers,
                             [&](pid_t writer) { return files_open_in(writer).contains(real); });
}

bool is_running(pid_t process) { return lineage_of(std::to_string(process)).has_value(); }

}  // namespace ballast::platform
