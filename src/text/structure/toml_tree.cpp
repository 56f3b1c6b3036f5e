// toml++ checks its own assumptions with assert, and some fail on input that it goes on to refuse.
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/line_index.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

class TomlReader {
 public:
  explicit TomlReader(const TreeSource& source)
      : source_(source), lines_(source.text), cursor_(source.text) {}

  Node read() try {
    return convert(toml::parse(source_.text), 0);
  } catch (const toml::parse_error& error) {
    const std::string_view problem = error.description();
    const std::size_t colon = problem.find(": ");
    source_.fail(offset(error.source().begin),
                 colon == std::string_view::npos ? problem : problem.substr(colon + 2));
  }

 private:
  std::size_t offset(const toml::source_position& position) {
    return cursor_.offset(lines_.start(static_cast<int>(position.line)),
                          std::max<std::size_t>(position.column, 1) - 1);
  }

  Node convert(const toml::node& from, std::size_t depth) {
    Node node{.begin = offset(from.source().begin)};
    if (depth > kDeepestTree) source_.fail(node.begin, "it is nested too deeply");
    if (const toml::table* table = from.as_table()) {
      node.kind = Node::Kind::map;
      for (const auto& [key, child] : *table) {
        node.children.push_back(convert(child, depth + 1));
        node.children.back().key = key.str();
      }
      std::ranges::stable_sort(node.children, {}, &Node::begin);
    } else if (const toml::array* array = from.as_array()) {
      node.kind = Node::Kind::list;
      for (const toml::node& child : *array) node.children.push_back(convert(child, depth + 1));
    } else if (const auto* text = from.as_string()) {
      node.text = text->get();
      node.end = std::max(node.begin, offset(from.source().end));
    } else {
      node = source_.value(node.begin, end_of_word(node.begin, from));
      if (const auto* whole = from.as_integer()) node.text = std::to_string(whole->get());
      if (const auto* real = from.as_floating_point()) node.text = format_number(real->get());
    }
    return node;
  }

  std::size_t end_of_word(std::size_t begin, const toml::node& from) const {
    const std::string_view text = source_.text;
    const std::size_t end = std::min(
        text.find_first_of(from.is_date_time() ? ",]}#\r\n" : ",]}#\r\n \t", begin), text.size());
    return begin + trim(text.substr(begin, end - begin)).size();
  }

  const TreeSource& source_;
  LineIndex lines_;
  CharacterCursor cursor_;
};

}  // namespace

Node parse_toml_tree(const TreeSource& source) { return TomlReader(source).read(); }

}  // namespace ballast::text
