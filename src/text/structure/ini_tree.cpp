// INI has no standard. This takes [sections], `key = value` or `key: value`, comments after # or ;
// and indented lines that continue a value. A value that is a row of numbers is a list.
#include <algorithm>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

class IniReader {
 public:
  explicit IniReader(const TreeSource& source) : source_(source) {}

  Node read() {
    for (const std::string_view line : lines(source_.text)) {
      const std::string_view code = trim(line);
      if (code.empty() || code.find_first_of("#;") == 0) continue;
      const auto indent = static_cast<std::size_t>(code.data() - line.data());
      if (code[0] == '[' && !(indent > key_indent_)) {
        open_section(code);
      } else if (const std::size_t sign = code.find_first_of("=:");
                 sign != std::string_view::npos) {
        end_value();
        key_indent_ = indent;
        key_ = trim(code.substr(0, sign));
        value_.push_back(without_comment(code.substr(sign + 1)));
      } else if (indent > key_indent_) {
        value_.push_back(without_comment(code));
      } else if (words(without_comment(code)).size() > 1) {
        source_.fail(offset(code), "write it as key = value, or start a comment with #");
      }
    }
    end_value();
    return std::move(root_);
  }

 private:
  std::size_t offset(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - source_.text.data());
  }
  Node value_of(std::string_view part) const {
    return source_.value(offset(part), offset(part) + part.size());
  }

  static std::string_view without_comment(std::string_view text) {
    while (!text.empty() && is_space(text[0])) text.remove_prefix(1);
    std::size_t end = text.find_first_of("\"'") == 0 ? text.find(text[0], 1) + 1 : 0;
    while (end < text.size() &&
           !((text[end] == '#' || text[end] == ';') && (end == 0 || is_space(text[end - 1]))))
      ++end;
    while (end > 0 && is_space(text[end - 1])) --end;
    return text.substr(0, end);
  }

  void open_section(std::string_view code) {
    end_value();
    const std::size_t close = code.find(']');
    if (close == std::string_view::npos) source_.fail(offset(code), "close the section with ]");
    root_.children.push_back({.kind = Node::Kind::map,
                              .key = std::string(trim(code.substr(1, close - 1))),
                              .begin = offset(code)});
    in_section_ = true;
    key_indent_ = std::string_view::npos;
  }

  /// Empty unless every piece is a number. 1,5 may be one number or two, unless the mark is given.
  std::vector<Node> numbers() const {
    const char decimal = source_.decimal == ',' ? ',' : '.';
    const std::string_view between = decimal == ',' ? " \t;[]" : " \t;[],";
    std::vector<Node> found;
    for (const std::string_view line : value_) {
      for (auto at = line.find_first_not_of(between); at != std::string_view::npos;) {
        const std::string_view piece = line.substr(at, line.find_first_of(between, at) - at);
        if (!parse_number(piece, {.decimal = decimal})) return {};
        found.push_back(value_of(piece));
        at = line.find_first_not_of(between, at + piece.size());
      }
    }
    const bool may_be_one =
        found.size() == 2 && source_.decimal == 0 &&
        source_.text.substr(found[0].end, found[1].begin - found[0].end) == "," &&
        found[0].text.find('.') == std::string::npos;
    return may_be_one ? std::vector<Node>() : found;
  }

  void end_value() {
    if (value_.empty()) return;
    const std::string_view first = value_[0];
    Node node = source_.value(offset(first), offset(value_.back()) + value_.back().size());
    if (std::vector<Node> list = numbers();
        list.size() > 1 || (!list.empty() && first != list[0].text)) {
      node = {.kind = Node::Kind::list, .begin = node.begin, .children = std::move(list)};
    } else if (first.size() > 1 && first.find_first_of("\"'") == 0 && first.back() == first[0]) {
      node.text = first.substr(1, first.size() - 2);
    }
    node.key = key_;
    (in_section_ ? root_.children.back() : root_).children.push_back(std::move(node));
    value_.clear();
  }

  const TreeSource& source_;
  Node root_{.kind = Node::Kind::map};
  bool in_section_ = false;
  std::string_view key_;
  std::size_t key_indent_ = std::string_view::npos;
  std::vector<std::string_view> value_;  ///< its lines so far
};

}  // namespace

Node parse_ini_tree(const TreeSource& source) { return IniReader(source).read(); }

}  // namespace ballast::text
