#pragma once

#include <cstddef>
#include <functional>

namespace ballast {

/// Calls `task` for each index below `count`, on up to `threads` threads, the caller's among them.
/// If tasks throw, no more are started, and the exception of the lowest index is rethrown.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace ballast
