#pragma once

#include "ballast/evaluate/files/file_digests.h"
#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// Hashes all that a simulator can see: its programs' bytes, their arguments, the rendered inputs,
/// the staged files, the dependencies and the environment that the study sets. No path outside the
/// run's folder and no timestamp enters, so a moved or shared study finds its runs.
///
/// Released caches depend on these bytes: a change here makes every user pay for every run again.
Digest run_key(const Job& job, FileDigests& files);

}  // namespace ballast::evaluate
