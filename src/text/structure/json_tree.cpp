// RFC 8259, with the comments of JSONC and Python's NaN and Infinity. The JSON library that reads
// outputs does not say where a value lies, which an edit must know.
#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <charconv>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

class JsonScanner {
 public:
  explicit JsonScanner(const TreeSource& source) : source_(source), text_(source.text) {}

  Node read() {
    Node root = read_node(0);
    if (next() != '\0') source_.fail(at_, "more follows the last bracket; remove it");
    return root;
  }

 private:
  /// The next character that counts, or 0 at the end.
  char next() {
    while (at_ < text_.size()) {
      const std::string_view rest = text_.substr(at_);
      if (rest.starts_with("//")) {
        at_ += std::min(rest.find_first_of("\r\n"), rest.size());
      } else if (rest.starts_with("/*")) {
        const std::size_t close = rest.find("*/", 2);
        if (close == std::string_view::npos) source_.fail(at_, "close the comment with */");
        at_ += close + 2;
      } else if (is_space(rest[0])) {
        ++at_;
      } else {
        return rest[0];
      }
    }
    return '\0';
  }

  bool take(char mark) {
    if (next() != mark) return false;
    ++at_;
    return true;
  }

  Node read_node(std::size_t depth) {
    if (depth > kDeepestTree) source_.fail(at_, "it is nested too deeply");
    if (next() == '"') return read_string();
    const bool is_map = take('{');
    if (!is_map && !take('[')) return read_word();
    Node node{.kind = is_map ? Node::Kind::map : Node::Kind::list, .begin = at_ - 1};
    const char close = is_map ? '}' : ']';
    if (take(close)) return node;
    do {
      std::string key = is_map ? read_key() : "";
      node.children.push_back(read_node(depth + 1));
      node.children.back().key = std::move(key);
    } while (take(','));
    if (!take(close))
      source_.fail(at_, std::string("a comma or ") + close + " is missing before this");
    return node;
  }

  std::string read_key() {
    if (next() != '"') source_.fail(at_, "write a key in double quotes, or remove the last comma");
    std::string key = read_string().text;
    if (!take(':')) source_.fail(at_, "put a colon after the key");
    return key;
  }

  Node read_word() {
    const std::size_t begin = at_;
    at_ = std::min(text_.find_first_of(" \t\r\n,]}/", at_), text_.size());
    Node node = source_.value(begin, at_);
    if (!whole_number(node.text, {.decimal = '.'}) && node.text != "true" && node.text != "false" &&
        node.text != "null")
      source_.fail(begin, "write a number, true, false, null, or text in double quotes");
    return node;
  }

  Node read_string() {
    Node node{.begin = at_++};
    while (at_ < text_.size() && text_[at_] != '"' && text_[at_] != '\n') {
      if (text_[at_] == '\\') {
        read_escape(node.text);
      } else {
        node.text += text_[at_++];
      }
    }
    if (at_ >= text_.size() || text_[at_] != '"') source_.fail(node.begin, "close the quote");
    node.end = ++at_;
    return node;
  }

  void read_escape(std::string& into) {
    std::u16string units;
    for (; text_.substr(at_).starts_with("\\u"); at_ += 6) {
      const std::string_view digits = text_.substr(at_ + 2, 4);
      unsigned unit = 0;
      if (std::from_chars(digits.data(), digits.data() + digits.size(), unit, 16).ptr -
              digits.data() !=
          4)
        source_.fail(at_, "\\u takes four hexadecimal digits");
      units += static_cast<char16_t>(unit);
    }
    into += boost::locale::conv::utf_to_utf<char>(units);
    if (!units.empty()) return;
    const std::size_t kind = at_ + 1 < text_.size()
                                 ? std::string_view("\"\\/bfnrt").find(text_[at_ + 1])
                                 : std::string_view::npos;
    if (kind == std::string_view::npos) source_.fail(at_, "write a backslash as \\\\");
    into += "\"\\/\b\f\n\r\t"[kind];
    at_ += 2;
  }

  const TreeSource& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

Node parse_json_tree(const TreeSource& source) { return JsonScanner(source).read(); }

}  // namespace ballast::text
