#include "ballast/text/structure/tree_path.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

using Reached = std::vector<PathMatches::Value>;

std::string key_at(const Node& parent, std::size_t i) {
  return parent.kind == Node::Kind::map ? parent.children[i].key : std::to_string(i);
}

/// A MathProg default often marks a missing limit, as -1 does, so it goes with no other values.
bool is_spare_default(const Tree& tree, const Node& parent, std::size_t i) {
  return tree.syntax == Syntax::mathprog && parent.children[i].key == "default" &&
         parent.children.size() > 1;
}

/// An exact key is preferred to one in another case, and that to a pattern.
void take_step(const Tree& tree, const PathMatches::Value& from, const std::string& step,
               Reached& into) {
  const bool any_case = tree.syntax == Syntax::ini || tree.syntax == Syntax::namelist;
  const auto fits = [&](const std::string& key, int rule) {
    if (rule == 0 && tree.syntax != Syntax::namelist) return key == step;
    if (rule < 2) return any_case && equal_ignoring_case(key, step);
    return any_case ? fits_pattern(lower(key), lower(step)) : fits_pattern(key, step);
  };
  const std::size_t before = into.size();
  for (int rule = 0; rule < 3 && into.size() == before; ++rule) {
    for (std::size_t i = 0; i < from.node->children.size(); ++i) {
      const std::string key = key_at(*from.node, i);
      if (fits(key, rule) && !(rule > 0 && is_spare_default(tree, *from.node, i)))
        into.push_back({&from.node->children[i], from.path + path_step(key)});
    }
  }
}

std::vector<std::string> keys_under(const Reached& reached) {
  std::vector<std::string> keys;
  for (const PathMatches::Value& one : reached) {
    if (one.node->kind != Node::Kind::map) continue;
    for (const Node& child : one.node->children) keys.push_back(child.key);
  }
  return keys;
}

std::string why_absent(const Reached& reached, std::string_view walked, const std::string& step) {
  const Node& first = *reached[0].node;
  const std::vector<std::string> keys = keys_under(reached);
  return fmt::format(
      "{} has no \"{}\"{}", walked.empty() ? "the top" : walked, step,
      !keys.empty() || first.kind == Node::Kind::map ? did_you_mean(step, keys)
      : first.kind == Node::Kind::list
          ? fmt::format(": it is a list of {}, counted from 0", first.children.size())
          : ": it is a single value");
}

/// Returns the first map that it meets, whose values are left out. A MathProg parameter's maps are
/// lists with names.
PathMatches::Value add_values(const Tree& tree, const PathMatches::Value& from, Reached& into) {
  const Node& node = *from.node;
  if (node.kind == Node::Kind::map && tree.syntax != Syntax::mathprog) return from;
  if (node.kind == Node::Kind::value) into.push_back(from);
  PathMatches::Value map;
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    if (is_spare_default(tree, node, i)) continue;
    const auto inner =
        add_values(tree, {&node.children[i], from.path + path_step(key_at(node, i))}, into);
    if (map.node == nullptr) map = inner;
  }
  return map;
}

}  // namespace

std::string path_step(std::string_view key) {
  return '/' + replace_all(replace_all(key, "~", "~0"), "/", "~1");
}

bool fits_pattern(std::string_view text, std::string_view pattern) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return text == pattern;
  if (!text.starts_with(pattern.substr(0, star))) return false;
  text.remove_prefix(star);
  pattern.remove_prefix(star + 1);
  for (auto next = pattern.find('*'); next != std::string_view::npos; next = pattern.find('*')) {
    const std::size_t at = text.find(pattern.substr(0, next));
    if (at == std::string_view::npos) return false;
    text.remove_prefix(at + next);
    pattern.remove_prefix(next + 1);
  }
  return text.ends_with(pattern);
}

PathMatches follow_path(const Tree& tree, std::string_view path) {
  Reached reached{{&tree.root, ""}};
  for (std::size_t at = 0; at < path.size();) {
    const std::size_t end = std::min(path.find('/', at + 1), path.size());
    const std::string step =
        replace_all(replace_all(path.substr(at + 1, end - at - 1), "~1", "/"), "~0", "~");
    Reached further;
    for (const PathMatches::Value& from : reached) take_step(tree, from, step, further);
    if (further.empty()) {
      return {.problem = why_absent(reached, path.substr(0, at), step),
              .offset = reached[0].node->begin,
              .is_absent = true};
    }
    reached = std::move(further);
    at = end;
  }
  PathMatches matches{.offset = reached[0].node->begin};
  for (const PathMatches::Value& from : reached) {
    const PathMatches::Value map = add_values(tree, from, matches.values);
    if (map.node == nullptr) continue;
    return {.problem = fmt::format("{} holds keys, not a value; add /* for all of them, or a key{}",
                                   map.path, choose_from(keys_under({map}))),
            .offset = map.node->begin};
  }
  if (matches.values.empty()) {
    matches.problem = fmt::format("{} is an empty list", path);
    matches.is_absent = true;
  }
  return matches;
}

}  // namespace ballast::text
