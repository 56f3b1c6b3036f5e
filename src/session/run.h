#pragma once

// All of `ballast run`, for a C++ program. See docs/library.md.

#include <filesystem>

#include "ballast/analysis/run_study.h"
#include "ballast/report/results.h"
#include "ballast/session/listener.h"
#include "ballast/session/options.h"
#include "ballast/study/study.h"

namespace ballast::session {

struct Summary {
  study::Study study;
  analysis::Result result;  ///< its status says how the study ended
  report::RunFacts facts;   ///< counts of runs, warnings, and the error if the status is failed
  std::filesystem::path folder;  ///< of the result files
};

/// Runs a study, or resumes it from its cache, and writes its results folder. A process can run any
/// number of studies, one at a time.
///
/// Throws InputError if the study or the options are wrong, and SystemError if the machine fails. A
/// failed model and a stop are not exceptions: the result's status shows them.
Summary run(const RunOptions& options, const Listener& listener = {});

/// Stops the study that is running, or else the next one, as Ctrl-C does. Its finished runs are
/// kept, and later studies are not affected. Any thread or signal handler may call it.
void request_stop();

}  // namespace ballast::session
