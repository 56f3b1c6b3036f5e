#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "ballast/evaluate/cache/cache_entry.h"

namespace ballast::evaluate {

/// Renames a damaged cache, with its log, to a name that is not taken, and returns that name.
/// Throws InputError, touching nothing, if the file is plainly some other kind of document.
std::filesystem::path set_aside(const std::filesystem::path& file);

/// Hands over, some at a time, every entry of a damaged cache that still passes its checksum.
void salvage(const std::filesystem::path& file,
             const std::function<void(std::span<const CacheEntry>)>& keep);

}  // namespace ballast::evaluate
