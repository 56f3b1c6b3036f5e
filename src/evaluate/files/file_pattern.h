#pragma once

// Patterns of paths, as <depends> and <ignore> take them. *, ? and [a-z] match within one name,
// and ** matches any number of folders.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::evaluate {

bool has_wildcards(std::string_view text);

/// The pattern for exactly this path.
std::string literal_pattern(std::string_view path);

/// `written` made absolute. Wildcards in `folder` are text.
std::string absolute_pattern(const std::string& folder, const std::string& written);

/// Whether the absolute pattern matches `path` or a folder above it.
bool pattern_covers(std::string_view pattern, std::string_view path);

/// The files that the absolute pattern covers, sorted.
std::vector<std::filesystem::path> expand_pattern(const std::string& pattern);

}  // namespace ballast::evaluate
