#pragma once

#include <filesystem>

#include "ballast/starter/starters.h"

namespace ballast::cli {

/// Writes files into `folder` and says so. Unless `replace` is set, it writes none of them if one
/// exists with other bytes. A file that starts with #! is made executable.
void write_new_files(const starter::NewFiles& files, const std::filesystem::path& folder,
                     bool replace);

}  // namespace ballast::cli
