#include "ballast/platform/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string_view>

#include "ballast/platform/files.h"

namespace ballast::platform {

std::size_t available_cores() {
  cpu_set_t allowed;
  double cores = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  double quota = 0;
  double period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)
    cores = std::min(cores, std::ceil(quota / period));
  return std::max<std::size_t>(1, static_cast<std::size_t>(cores));
}

void prepare_process() {}

bool is_windows() { return false; }

bool runs_windows_programs() {
  return std::filesystem::exists("/proc/sys/fs/binfmt_misc/WSLInterop");
}

std::string user_id() { return std::to_string(::getuid()); }

std::string home_folder() {
  const char* home = std::getenv("HOME");
  return home != nullptr ? home : "";
}

std::string time_zone_rule(const std::string& zone) {
  std::string bytes;
  if (read_whole_file("/usr/share/zoneinfo/" + zone, bytes) != 0 || !bytes.starts_with("TZif"))
    return "";
  if (bytes.ends_with('\n')) bytes.pop_back();
  return bytes.substr(bytes.rfind('\n') + 1);
}

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::vector<std::string> environment_names() {
  std::vector<std::string> names;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    const std::string_view entry = *setting;
    names.emplace_back(entry.substr(0, entry.find('=')));
  }
  return names;
}

std::vector<std::string> own_stream_files() {
  std::error_code closed;
  return {std::filesystem::read_symlink("/proc/self/fd/1", closed),
          std::filesystem::read_symlink("/proc/self/fd/2", closed)};
}

}  // namespace ballast::platform
