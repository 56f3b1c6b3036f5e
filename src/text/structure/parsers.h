#pragma once

// One parser for each Syntax. Callers use parse_tree.

#include "ballast/text/structure/tree.h"

namespace ballast::text {

/// Deeper nesting is refused, so that walking a tree cannot overflow the stack.
constexpr std::size_t kDeepestTree = 200;
/// The most values that aliases or repeat counts may add to those that are written.
constexpr std::size_t kMostImpliedNodes = 1'000'000;

/// The text that is being parsed.
struct TreeSource {
  std::string_view text;
  const std::string& file;
  Syntax syntax;
  char decimal = 0;

  [[noreturn]] void fail(std::size_t offset, std::string_view problem) const;
  /// The unquoted value between two bytes.
  Node value(std::size_t begin, std::size_t end) const {
    return {.text = std::string(text.substr(begin, end - begin)), .begin = begin, .end = end};
  }
};

Node parse_json_tree(const TreeSource& source);
Node parse_yaml_tree(const TreeSource& source);
Node parse_toml_tree(const TreeSource& source);
Node parse_ini_tree(const TreeSource& source);
Node parse_namelist_tree(const TreeSource& source);
Node parse_mathprog_tree(const TreeSource& source);

}  // namespace ballast::text
