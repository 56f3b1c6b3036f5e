#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

/// The formats that hold values under keys.
enum class Syntax : std::uint8_t { json, yaml, toml, ini, namelist, mathprog };

/// As a study writes them, in the order of Syntax.
const std::vector<std::string>& syntax_names();

/// A value, a list or a map, with its place in the text.
struct Node {
  enum class Kind : std::uint8_t { value, list, map };
  Kind kind = Kind::value;
  std::string key;   ///< in its parent; empty in a list
  std::string text;  ///< of a value, without quotes and escapes
  /// The bytes of a value as it is written, with its quotes.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// How many values these bytes stand for, as Fortran's 3*1.5 does for three.
  std::size_t repeats = 1;
  /// It is a copy that a YAML alias made, and its bytes are the anchor's.
  bool is_alias = false;
  std::vector<Node> children;
};

struct Tree {
  Syntax syntax = Syntax::json;
  Node root;

  /// The value of a node, if it is a finite number.
  std::optional<double> number(const Node& node, char decimal = 0) const;
};

/// The syntax that a file's name shows, or else its text.
std::optional<Syntax> detect_syntax(std::string_view text, const std::string& file);

/// `text` is UTF-8. Throws InputError with the line if it breaks the syntax. `decimal` is the
/// decimal mark of an INI file or a namelist, or 0.
Tree parse_tree(std::string_view text, const std::string& file, Syntax syntax, char decimal = 0);

}  // namespace ballast::text
