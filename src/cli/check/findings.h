#pragma once

// What `ballast check` says about a simulator's files, and about whether its runs can be repeated.

#include <string>

#include "ballast/adapters/adapter.h"

namespace ballast::cli {

/// Sections that list the files which the run read and wrote.
std::string files_text(const evaluate::RunFiles& files);

/// Compares the fresh run with the cached one and, unless they agree, with a second fresh run.
/// Returns the verdict, after warning of a random simulator or a stale cache.
std::string check_repeatability(adapters::Adapter& model, const evaluate::Point& point,
                                const adapters::Inspection& run, const Warn& warn);

}  // namespace ballast::cli
