#pragma once

// The processes that Ballast has started, each the first in a job object of its own. A job holds
// all that the process starts in turn, and Windows ends them when its last handle is closed.

#include <memory>
#include <vector>

#include "ballast/platform/guardian.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

struct Child {
  Handle process;  ///< while this is open, no other process gets the id
  Handle job;
  const Guardian* guardian = nullptr;  ///< until it releases the child
  bool is_reaped = false;
  HANDLE registered_wait = nullptr;

  ~Child();
};

/// Null on failure.
Handle make_job();
void add_child(ProcessId id, Handle process, Handle job, const Guardian& guardian);
/// Null unless it is still to be reaped or released.
std::shared_ptr<Child> find_child(ProcessId id);
void mark_reaped(ProcessId id);

std::vector<ProcessId> processes_in(HANDLE job);

/// Is set whenever a child ends.
HANDLE child_event();
/// Whether any Channel exists. What arrives on one sets no event.
bool has_open_channels();

/// The name of the desktop, out of the user's sight, that runs have their windows on. Null if none
/// could be made.
wchar_t* hidden_desktop();

}  // namespace ballast::platform
