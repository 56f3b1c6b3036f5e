#include "ballast/platform/signals.h"

#include <array>
#include <atomic>
#include <cstdio>

#include "ballast/platform/windows/processes/children.h"

namespace ballast::platform {
namespace {

std::atomic<bool> stop_requested{false};

/// The NTSTATUS values that simulators most often end with.
constexpr DWORD kStatusLibraryNotFound = 0xC0000135;
constexpr DWORD kStatusLibraryFailed = 0xC0000142;
constexpr std::array<std::pair<DWORD, const char*>, 11> kStatusTexts{{
    {STATUS_ACCESS_VIOLATION, "access violation"},
    {STATUS_NO_MEMORY, "out of memory"},
    {STATUS_ILLEGAL_INSTRUCTION, "an instruction that this processor lacks"},
    {0xC000007B, "a DLL of the wrong kind, such as 32 bits for 64"},
    {STATUS_INTEGER_DIVIDE_BY_ZERO, "division by zero"},
    {STATUS_STACK_OVERFLOW, "stack overflow"},
    {kStatusLibraryNotFound, "a DLL that it needs was not found; put it beside the program"},
    {STATUS_CONTROL_C_EXIT, "Ctrl-C"},
    {kStatusLibraryFailed, "a DLL could not start"},
    {0xC0000409, "it aborted"},
    {DBG_TERMINATE_PROCESS, "killed"},
}};

/// Windows calls it on a new thread.
BOOL WINAPI hear_console(DWORD event) {
  request_stop();
  // After the other events the process ends as soon as this returns, or in five seconds.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) ::Sleep(INFINITE);
  return TRUE;
}

}  // namespace

void catch_stop_signals() { ::SetConsoleCtrlHandler(hear_console, TRUE); }

struct StopSignals::Saved {};
StopSignals::StopSignals() { catch_stop_signals(); }
StopSignals::~StopSignals() { ::SetConsoleCtrlHandler(hear_console, FALSE); }

void request_stop() {
  stop_requested = true;
  ::SetEvent(child_event());
}
bool is_stop_requested() { return stop_requested; }
void clear_stop_request() { stop_requested = false; }

// Nothing interrupts a thread here, so there is nothing to block or to save.
struct BlockedSignals::Saved {};
BlockedSignals::BlockedSignals() = default;
BlockedSignals::~BlockedSignals() = default;

struct ChildAlarm::Saved {};
ChildAlarm::ChildAlarm() = default;
ChildAlarm::~ChildAlarm() = default;

void ChildAlarm::wait() { ::WaitForSingleObject(child_event(), has_open_channels() ? 5 : 50); }

// While Windows shuts down, the libraries of every new process fail to start.
bool is_sent_to_end(int signal) {
  const auto status = static_cast<DWORD>(signal);
  return status == STATUS_CONTROL_C_EXIT || status == static_cast<DWORD>(DBG_TERMINATE_PROCESS) ||
         status == kStatusLibraryFailed;
}

std::string describe_signal(int signal) {
  for (const auto& [status, text] : kStatusTexts) {
    if (status == static_cast<DWORD>(signal)) return text;
  }
  return "a crash";
}

std::string name_signal(int signal) {
  std::array<char, 32> code{};
  std::snprintf(code.data(), code.size(), "status 0x%08X", static_cast<unsigned>(signal));
  return code.data() + (" (" + describe_signal(signal) + ")");
}

}  // namespace ballast::platform
