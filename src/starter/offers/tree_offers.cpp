#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/starter/offers/offers.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/line_index.h"
#include "ballast/text/structure/tree_path.h"

namespace ballast::starter {
namespace {

using text::Node;

/// A longer list is offered only as a whole.
constexpr std::size_t kLongestListByItem = 12;

bool says_nothing(std::string_view key) {
  return std::ranges::count(text::words("data value values val default amount"), text::lower(key)) >
         0;
}

class TreeOfferer {
 public:
  TreeOfferer(const text::Tree& tree, std::string_view source)
      : tree_(tree), source_(source), lines_(source) {}

  Offers offers;

  void walk(const Node& node, const std::string& path, const std::vector<std::string>& words) {
    if (node.is_alias) return;
    if (node.kind == Node::Kind::value) return add_number(node, path, words);
    const std::size_t first = offers.size();
    if (const std::vector<double> values = numbers_of_list(node); !values.empty()) {
      if (values.size() > 1)
        offer_factor(names_for(words), path, {{"path", path}}, values, group_of(path), offers);
      if (values.size() > kLongestListByItem || node.children[0].repeats > 1) return;
    }
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const Node& child = node.children[i];
      const std::string key = node.kind == Node::Kind::map ? child.key : std::to_string(i);
      std::vector<std::string> longer = words;
      if (node.kind == Node::Kind::map) {
        longer.push_back(key);
      } else if (const std::string own = name_of_item(child); !own.empty() || longer.empty()) {
        longer.push_back(own.empty() ? "item " + key : own);
      } else {
        longer.back() += ' ' + key;
      }
      walk(child, path + text::path_step(key), longer);
    }
    add_families(node, path, words, first);
  }

  /// A parameter as a whole, and for each name among its subscripts.
  void add_parameter(const Node& parameter) {
    const std::string path = text::path_step(parameter.key);
    const std::string name = words_apart(parameter.key);
    add_slice(path, {name});
    std::vector<const Node*> level{&parameter};
    for (std::string stars; !level.empty(); stars += "/*") {
      std::vector<const Node*> next;
      std::vector<std::string> keys;
      for (const Node* node : level) {
        for (const Node& child : node->children) {
          next.push_back(&child);
          if (child.key != "default" && !text::parse_number(child.key) &&
              !text::position_of(keys, child.key))
            keys.push_back(child.key);
        }
      }
      for (std::size_t i = 0; i < keys.size() && keys.size() > 1; ++i)
        add_slice(path + stars + text::path_step(keys[i]), {name + ' ' + keys[i]});
      level = std::move(next);
    }
  }

 private:
  static std::string group_of(const std::string& path) {
    const std::size_t second = path.find('/', 1);
    const bool is_deep = std::ranges::count(path, '/') > 2;
    return path.substr(0, is_deep ? path.find('/', second + 1) : second);
  }

  /// The last key, then more and more of those above it.
  static std::vector<std::string> names_for(const std::vector<std::string>& words) {
    std::vector<std::string> names;
    for (auto word = words.rbegin(); word != words.rend(); ++word) {
      if (says_nothing(*word) && word + 1 != words.rend()) continue;
      names.push_back(names.empty() ? *word : *word + ' ' + names.back());
    }
    return names.empty() ? std::vector<std::string>{""} : names;
  }

  static std::string name_of_item(const Node& item) {
    for (const Node& field : item.children) {
      if (text::position_of({"name", "id", "key"}, text::lower(field.key))) return field.text;
    }
    return "";
  }

  /// The numbers of a list that holds nothing else.
  std::vector<double> numbers_of_list(const Node& node) const {
    std::vector<double> values;
    if (node.kind != Node::Kind::list) return values;
    for (const Node& item : node.children) {
      const auto number = tree_.number(item);
      const std::vector<double> inner = number ? std::vector{*number} : numbers_of_list(item);
      if (item.is_alias || inner.empty()) return {};
      values.insert(values.end(), inner.begin(), inner.end());
    }
    return values;
  }

  void add_number(const Node& node, const std::string& path,
                  const std::vector<std::string>& words) {
    const auto number = tree_.number(node);
    const std::string key = text::lower(node.key);
    // A number in quotes is more often a name or a version.
    if (!number || node.repeats > 1 || key == "id" || key.ends_with("_id") ||
        key.ends_with("version") ||
        (source_[node.begin] == '"' && tree_.syntax != text::Syntax::ini))
      return;
    offers.push_back(offer_of_number(names_for(words), path, {{"path", path}}, *number,
                                     source_.substr(node.begin, node.end - node.begin),
                                     lines_.line_of(node.begin)));
    offers.back().draft.group = group_of(path);
  }

  /// A key that several children have, as each technology has a cost.
  void add_families(const Node& node, const std::string& path,
                    const std::vector<std::string>& words, std::size_t first) {
    constexpr std::size_t kFewestMembers = 3;
    std::map<std::string, std::size_t> members;
    for (std::size_t i = first; i < offers.size(); ++i) {
      const std::string& own = offers[i].draft.selector[0].second;
      const std::size_t below = own.find('/', path.size() + 1);
      if (below != std::string::npos && own.find('*') == std::string::npos &&
          offers[i].draft.scaled_values == 0)
        ++members[own.substr(below)];
    }
    for (const auto& [rest, count] : members) {
      if (count < kFewestMembers || text::parse_number(rest.substr(rest.rfind('/') + 1))) continue;
      std::vector<std::string> longer = words;
      for (const std::string_view key : text::split(std::string_view(rest).substr(1), '/'))
        longer.emplace_back(key);
      std::vector<std::string> names = names_for(longer);
      for (std::string& name : names) name.insert(0, "every ");
      if (node.children.size() > 1) add_slice(fmt::format("{}/*{}", path, rest), names);
    }
  }

  void add_slice(const std::string& path, const std::vector<std::string>& names) {
    const text::PathMatches found = text::follow_path(tree_, path);
    std::vector<double> values;
    for (const text::PathMatches::Value& each : found.values) {
      const auto number = tree_.number(*each.node);
      if (!number || each.node->is_alias) return;
      values.push_back(*number);
    }
    const std::string group =
        tree_.syntax == text::Syntax::mathprog ? path.substr(0, path.find('/', 1)) : path;
    if (values.size() > 1) offer_factor(names, path, {{"path", path}}, values, group, offers);
    if (values.size() != 1) return;
    const Node& node = *found.values[0].node;
    offers.push_back(offer_of_number(names, path, {{"path", path}}, values[0], node.text,
                                     lines_.line_of(node.begin)));
    offers.back().draft.group = group;
  }

  const text::Tree& tree_;
  std::string_view source_;
  text::LineIndex lines_;
};

}  // namespace

Offers offers_in_tree(const text::Tree& tree, std::string_view source) {
  TreeOfferer offerer(tree, source);
  if (tree.syntax == text::Syntax::mathprog) {
    for (const Node& parameter : tree.root.children) offerer.add_parameter(parameter);
  } else if (tree.root.kind == Node::Kind::map || tree.root.children.empty() ||
             tree.root.children[0].kind != Node::Kind::value) {
    offerer.walk(tree.root, "", {});
  }
  std::erase_if(offerer.offers,
                [](const Offer& offer) { return offer.draft.selector[0].second.empty(); });
  return std::move(offerer.offers);
}

}  // namespace ballast::starter
