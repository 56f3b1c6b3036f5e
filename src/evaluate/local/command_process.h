#pragma once

#include <filesystem>

#include "ballast/evaluate/job.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process.h"

namespace ballast::evaluate {

/// Starts a command in a run's folder, with its output appended to kStdoutFile and kStderrFile
/// there. With `watch`, what it does goes to the folder's watch log, if the system allows that.
platform::Started start_process(const Command& command, const Environment& environment,
                                const std::filesystem::path& folder, platform::Guardian& guardian,
                                bool watch = false);

}  // namespace ballast::evaluate
