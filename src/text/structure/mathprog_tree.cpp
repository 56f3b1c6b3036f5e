// The data section of GNU MathProg and AMPL, which OSeMOSYS and Pyomo use: chapter 5 of the GNU
// MathProg manual. A parameter is a map for each of its subscripts, in their order.
#include <algorithm>
#include <map>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

using Subscripts = std::vector<std::string>;

class MathProgReader {
 public:
  explicit MathProgReader(const TreeSource& source) : source_(source), text_(source.text) {}

  Node read() {
    for (advance(); !at_end() && !is("end"); advance()) {
      const std::size_t start = token_.begin;
      if (is("param")) read_parameter();
      while (!at_end() && !is(";")) advance();
      if (at_end()) source_.fail(start, "end this statement with a semicolon");
    }
    return std::move(root_);
  }

 private:
  bool at_end() const { return token_.begin >= text_.size(); }
  bool is(std::string_view mark) const {
    return text_.substr(token_.begin, token_.end - token_.begin) == mark;
  }
  bool is_word() const {
    return !at_end() &&
           std::string_view("[]:;(").find(text_[token_.begin]) == std::string_view::npos;
  }

  void skip_blanks() {
    starts_line_ = false;
    while (at_ < text_.size()) {
      const std::string_view rest = text_.substr(at_);
      starts_line_ = starts_line_ || rest[0] == '\n' || rest[0] == '\r';
      const std::size_t length = is_space(rest[0]) || rest[0] == ',' ? 1
                                 : rest[0] == '#'                    ? rest.find_first_of("\r\n")
                                 : rest.starts_with("/*")
                                     ? std::min(rest.find("*/", 2), rest.size()) + 2
                                     : 0;
      if (length == 0) return;
      at_ += std::min(length, rest.size());
    }
  }

  void advance() {
    skip_blanks();
    const std::string_view rest = text_.substr(at_);
    const bool is_quoted = rest.find_first_of("'\"") == 0;
    const std::size_t length =
        is_quoted                ? rest.find(rest[0], 1)
        : rest.starts_with(":=") ? 2
        : rest.starts_with('(')
            ? rest.find(')')
            : std::max<std::size_t>(1, std::min(rest.find_first_of(" \t\r\n,[]:;(#"), rest.size()));
    if (length == std::string_view::npos) source_.fail(at_, "close the quote or the bracket");
    const std::size_t begin = at_;
    at_ = std::min(at_ + length + (is_quoted || rest.starts_with('(') ? 1 : 0), text_.size());
    token_ = source_.value(begin, at_);
    if (is_quoted) token_.text = rest.substr(1, length - 1);
  }

  Node take_word() {
    if (!is_word()) source_.fail(token_.begin, "a row is too short, or a value is missing");
    Node word = std::move(token_);
    advance();
    return word;
  }

  /// The words up to `close`, which is skipped.
  Subscripts take_until(std::string_view close) {
    Subscripts words;
    while (is_word()) words.push_back(take_word().text);
    if (!is(close)) source_.fail(token_.begin, std::string(close) + " is missing before this");
    advance();
    return words;
  }

  void store(const std::string& parameter, const Subscripts& keys, Node value) {
    if (value.text == "." && value.end == value.begin + 1) return;
    if (keys.size() > kDeepestTree) source_.fail(value.begin, "it has too many subscripts");
    Node* node = &root_;
    std::string path;
    for (std::size_t i = 0; i <= keys.size(); ++i) {
      const std::string& key = i == 0 ? parameter : keys[i - 1];
      const auto [known, is_new] =
          positions_.try_emplace(path.append(key).append(1, '\n'), node->children.size());
      if (is_new) node->children.push_back({Node::Kind::map, key, "", value.begin});
      node = &node->children[known->second];
      if (!is_new && (i == keys.size() || node->kind == Node::Kind::value))
        source_.fail(value.begin,
                     "this value is given twice, or has too few or too many subscripts");
    }
    value.key = node->key;
    *node = std::move(value);
  }

  void store_in_slice(const Subscripts& keys, Node value) {
    Subscripts all = slice_.empty() ? keys : slice_;
    if (!slice_.empty() && std::ranges::count(slice_, "*") != std::ssize(keys))
      source_.fail(value.begin, "a table needs a slice with two stars");
    for (std::size_t i = 0, next = 0; i < slice_.size(); ++i) {
      if (all[i] == "*") all[i] = keys[next++];
    }
    store(name_, all, std::move(value));
  }

  void read_table(bool is_transposed) {
    const Subscripts columns = take_until(":=");
    while (is_word()) {
      const std::string row = take_word().text;
      for (const std::string& column : columns)
        store_in_slice(is_transposed ? Subscripts{column, row} : Subscripts{row, column},
                       take_word());
    }
  }

  /// Rows of subscripts and a value for each of `names`. Only the model says how many subscripts a
  /// parameter has, so without a slice the first line shows it.
  void read_rows(const Subscripts& names) {
    std::vector<Node> words;
    std::size_t first_line = 0;
    while (is_word()) {
      if (starts_line_ && first_line == 0) first_line = words.size();
      words.push_back(take_word());
    }
    if (words.empty()) return;
    std::size_t width = first_line > 0 ? first_line : words.size();
    // A line such as "a 1 b 2" holds several rows.
    for (std::size_t i = 1; i + 1 < width && names.size() == 1; ++i) {
      const auto is_number = [&](std::size_t k) { return parse_number(words[k].text).has_value(); };
      bool repeats = width % (i + 1) == 0 && is_number(i);
      for (std::size_t k = i + 1; k < width && repeats; ++k)
        repeats = is_number(k) == is_number(k % (i + 1));
      if (repeats && !is_number(0)) width = i + 1;
    }
    if (!slice_.empty()) width = static_cast<std::size_t>(std::ranges::count(slice_, "*")) + 1;
    if (width < names.size() || words.size() % width != 0)
      source_.fail(words[0].begin, "the rows from here on differ in length; put one on each line");
    for (std::size_t start = 0; start < words.size(); start += width) {
      Subscripts keys;
      for (std::size_t i = 0; i < width - names.size(); ++i) keys.push_back(words[start + i].text);
      for (std::size_t i = 0; i < names.size(); ++i) {
        name_ = names[i];
        store_in_slice(keys, words[start + keys.size() + i]);
      }
    }
  }

  void read_parameter() {
    advance();
    slice_.clear();
    name_ = is_word() && !is("default") ? take_word().text : "";
    if (is("default")) {
      advance();
      Node value = take_word();
      if (!name_.empty()) store(name_, {"default"}, std::move(value));
    }
    if (name_.empty()) return read_several();
    while (!at_end() && !is(";")) {
      const bool is_transposed = is("(tr)");
      if (is_transposed) advance();
      if (is_word() && !is_transposed) {
        read_rows({name_});
      } else if (is("[")) {
        advance();
        slice_ = take_until("]");
      } else if (is(":") || is_transposed) {
        if (is(":")) advance();
        read_table(is_transposed);
      } else if (is(":=")) {
        advance();
      } else {
        source_.fail(token_.begin, "a parameter's data cannot hold this");
      }
    }
  }

  /// param : [set :] a b c := rows
  void read_several() {
    Subscripts names;
    for (; is(":") || is_word(); advance()) is(":") ? names.clear() : names.push_back(token_.text);
    take_until(":=");
    if (!names.empty()) read_rows(names);
  }

  const TreeSource& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  Node token_;
  bool starts_line_ = false;
  Node root_{.kind = Node::Kind::map};
  std::map<std::string, std::size_t> positions_;  ///< of each node in its parent, by its path
  std::string name_;
  Subscripts slice_;
};

}  // namespace

Node parse_mathprog_tree(const TreeSource& source) { return MathProgReader(source).read(); }

}  // namespace ballast::text
