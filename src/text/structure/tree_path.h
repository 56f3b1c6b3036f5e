#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/structure/tree.h"

namespace ballast::text {

/// What a path leads to.
struct PathMatches {
  struct Value {
    const Node* node = nullptr;
    std::string path;
  };
  /// In the file's order. A list stands for all its values.
  std::vector<Value> values;
  /// If there are none: why, with the nearest names, and the byte where the search ended.
  std::string problem;
  std::size_t offset = 0;
  /// A key or a position does not exist. Otherwise the path ends at something other than a value.
  bool is_absent = false;
};

/// Follows a path such as /a/b/0, written as a JSON pointer (RFC 6901). In a step that is not a
/// key, * stands for any text. INI and namelist keys match in either case.
PathMatches follow_path(const Tree& tree, std::string_view path);

/// A key as a step of a path.
std::string path_step(std::string_view key);

/// Whether `text` fits a pattern in which * stands for any text.
bool fits_pattern(std::string_view text, std::string_view pattern);

}  // namespace ballast::text
