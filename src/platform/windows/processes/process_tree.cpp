#include "ballast/platform/process_tree.h"

#include <algorithm>

#include "ballast/platform/paths.h"
#include "ballast/platform/windows/processes/children.h"
// It needs windows.h first.
#include <tlhelp32.h>

namespace ballast::platform {
namespace {

Handle open_process(ProcessId process, DWORD access) {
  return own(::OpenProcess(access, FALSE, static_cast<DWORD>(process)));
}

double seconds_in(const FILETIME& time) {
  return 1e-7 * static_cast<double>(std::uint64_t{time.dwHighDateTime} << 32 | time.dwLowDateTime);
}

/// Waits too, since Windows ends processes in the background, and they hold their files till then.
void end_job(HANDLE job) {
  constexpr DWORD kLongestWaitMs = 2000;
  std::vector<Handle> members;
  for (const ProcessId member : processes_in(job))
    members.push_back(open_process(member, SYNCHRONIZE));
  ::TerminateJobObject(job, DBG_TERMINATE_PROCESS);
  for (const Handle& member : members) {
    if (member) ::WaitForSingleObject(member.get(), kLongestWaitMs);
  }
}

}  // namespace

std::vector<ProcessId> process_tree(const std::vector<ProcessId>& leaders) {
  std::vector<ProcessId> members;
  for (const ProcessId leader : leaders) {
    const std::shared_ptr<Child> child = find_child(leader);
    if (!child) continue;
    for (const ProcessId member : processes_in(child->job.get())) members.push_back(member);
  }
  return members;
}

// No process can leave its job, so none has to be found by a tag.
std::vector<ProcessId> processes_tagged(const std::string& /*entry*/) { return {}; }
std::vector<ProcessId> processes_traced_by(ProcessId /*tracer*/) { return {}; }

// Windows soon gives an id to another process. So only whole jobs are ended, each by way of its
// first process, whose id is kept. Every caller names that one too, at the latest as a leader to
// kill.
void kill_processes(const std::vector<ProcessId>& leaders, const std::vector<ProcessId>& members) {
  for (const std::vector<ProcessId>* processes : {&leaders, &members}) {
    for (const ProcessId process : *processes) {
      if (const std::shared_ptr<Child> child = find_child(process)) end_job(child->job.get());
    }
  }
}

void ask_to_end(const std::vector<ProcessId>& leaders, const std::vector<ProcessId>& members) {
  kill_processes(leaders, members);
}

bool has_group(ProcessId leader) { return !process_tree({leader}).empty(); }

double processor_seconds(const std::vector<ProcessId>& leaders) {
  // A job also counts the processes that came and went between two looks.
  double of_jobs = 0;
  for (const ProcessId leader : leaders) {
    const std::shared_ptr<Child> child = find_child(leader);
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION used{};
    if (child && ::QueryInformationJobObject(child->job.get(), JobObjectBasicAccountingInformation,
                                             &used, sizeof used, nullptr))
      of_jobs +=
          1e-7 * static_cast<double>(used.TotalUserTime.QuadPart + used.TotalKernelTime.QuadPart);
  }
  return std::max(of_jobs, processor_seconds_of(process_tree(leaders)));
}

// By threads, since Wine keeps no times for jobs, and gives the caller's for every process.
double processor_seconds_of(const std::vector<ProcessId>& processes) {
  double seconds = 0;
  const Handle all = own(::CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0));
  THREADENTRY32 entry{.dwSize = sizeof entry};
  for (BOOL more = all && ::Thread32First(all.get(), &entry); more;
       more = ::Thread32Next(all.get(), &entry)) {
    if (std::ranges::count(processes, static_cast<ProcessId>(entry.th32OwnerProcessID)) == 0)
      continue;
    const Handle thread =
        own(::OpenThread(THREAD_QUERY_LIMITED_INFORMATION, FALSE, entry.th32ThreadID));
    FILETIME created{}, ended{}, kernel{}, user{};
    if (thread && ::GetThreadTimes(thread.get(), &created, &ended, &kernel, &user))
      seconds += seconds_in(kernel) + seconds_in(user);
  }
  return seconds;
}

std::string process_name(ProcessId process) { return name_of(process_program(process)); }

std::string process_program(ProcessId process) {
  const Handle handle = open_process(process, PROCESS_QUERY_LIMITED_INFORMATION);
  std::wstring path(kLongestPath, L'\0');
  DWORD length = kLongestPath;
  if (!handle || !::QueryFullProcessImageNameW(handle.get(), 0, path.data(), &length)) return "";
  return portable_path({path.data(), length});
}

bool is_being_written(const std::string& file, const std::vector<ProcessId>& /*writers*/) {
  const Handle alone =
      own(::CreateFileW(system_path(file).c_str(), GENERIC_READ,
                        FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING, 0, nullptr));
  return !alone && ::GetLastError() == ERROR_SHARING_VIOLATION;
}

bool is_running(ProcessId process) {
  const Handle handle = open_process(process, SYNCHRONIZE);
  return handle && ::WaitForSingleObject(handle.get(), 0) == WAIT_TIMEOUT;
}

}  // namespace ballast::platform
