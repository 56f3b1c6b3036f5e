#pragma once

namespace ballast::platform {

/// -1 stands for no process.
using ProcessId = int;

}  // namespace ballast::platform
