#include "ballast/platform/windows/processes/children.h"

#include <map>
#include <mutex>

#include "ballast/platform/files.h"
#include "ballast/platform/process_tree.h"

namespace ballast::platform {
namespace {

struct Family {
  std::mutex lock;
  std::map<ProcessId, std::shared_ptr<Child>> children;
  std::map<const Guardian*, std::filesystem::path> scratch;
};

Family& family() {
  static Family all;
  return all;
}

/// Changes a child's entry, and forgets it once it has been both reaped and released.
template <typename Change>
void update_child(ProcessId id, const Change& change) {
  const std::scoped_lock locked(family().lock);
  const auto found = family().children.find(id);
  if (found == family().children.end()) return;
  change(*found->second);
  if (found->second->is_reaped && found->second->guardian == nullptr)
    family().children.erase(found);
}

void CALLBACK announce_end(void* /*context*/, BOOLEAN /*timed_out*/) { ::SetEvent(child_event()); }

}  // namespace

Child::~Child() {
  if (registered_wait != nullptr) ::UnregisterWaitEx(registered_wait, INVALID_HANDLE_VALUE);
}

HANDLE child_event() {
  static const HANDLE kEvent = ::CreateEventW(nullptr, FALSE, FALSE, nullptr);
  return kEvent;
}

Handle make_job() {
  Handle job = own(::CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags =
      JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
  const bool is_set = job && ::SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation,
                                                       &limits, sizeof limits);
  return is_set ? std::move(job) : nullptr;
}

void add_child(ProcessId id, Handle process, Handle job, const Guardian& guardian) {
  auto child = std::make_shared<Child>();
  child->process = std::move(process);
  child->job = std::move(job);
  child->guardian = &guardian;
  // If this fails, the end is still seen at the alarm's next tick.
  ::RegisterWaitForSingleObject(&child->registered_wait, child->process.get(), announce_end,
                                nullptr, INFINITE, WT_EXECUTEONLYONCE | WT_EXECUTEINWAITTHREAD);
  const std::scoped_lock locked(family().lock);
  family().children[id] = std::move(child);
}

std::shared_ptr<Child> find_child(ProcessId id) {
  const std::scoped_lock locked(family().lock);
  const auto found = family().children.find(id);
  return found != family().children.end() ? found->second : nullptr;
}

void mark_reaped(ProcessId id) {
  update_child(id, [](Child& child) { child.is_reaped = true; });
}

std::vector<ProcessId> processes_in(HANDLE job) {
  using List = JOBOBJECT_BASIC_PROCESS_ID_LIST;
  for (std::vector<ULONG_PTR> buffer(64);; buffer.resize(4 * buffer.size())) {
    const auto bytes = static_cast<DWORD>(buffer.size() * sizeof(ULONG_PTR));
    if (::QueryInformationJobObject(job, JobObjectBasicProcessIdList, buffer.data(), bytes,
                                    nullptr)) {
      const List* list = reinterpret_cast<const List*>(buffer.data());
      const ULONG_PTR* ids = buffer.data() + offsetof(List, ProcessIdList) / sizeof(ULONG_PTR);
      return {ids, ids + list->NumberOfProcessIdsInList};
    }
    if (::GetLastError() != ERROR_MORE_DATA) return {};
  }
}

Guardian::Guardian(const std::filesystem::path& scratch)
    : process_(static_cast<ProcessId>(::GetCurrentProcessId())) {
  const std::scoped_lock locked(family().lock);
  family().scratch[this] = scratch;
}

Guardian::~Guardian() {
  std::unique_lock locked(family().lock);
  const std::filesystem::path scratch = family().scratch.extract(this).mapped();
  std::vector<ProcessId> leaders;
  for (const auto& [id, child] : family().children) {
    if (child->guardian == this) leaders.push_back(id);
  }
  locked.unlock();
  kill_processes(leaders, {});
  for (const ProcessId leader : leaders) {
    release(leader);
    mark_reaped(leader);
  }
  if (!scratch.empty()) remove_folder(scratch);
}

void Guardian::release(ProcessId process) {
  update_child(process, [](Child& child) { child.guardian = nullptr; });
}

}  // namespace ballast::platform
