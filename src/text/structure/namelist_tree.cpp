// Fortran's namelist input: ISO/IEC 1539-1:2018, section 13.11. Text between groups is ignored, a
// subscript is a part of its key, and a group that occurs several times is a list.
#include <algorithm>
#include <charconv>
#include <map>

#include "ballast/text/strings.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

class NamelistReader {
 public:
  explicit NamelistReader(const TreeSource& source)
      : source_(source), text_(source.text), separator_(source.decimal == ',' ? ';' : ',') {}

  Node read() {
    Node root{.kind = Node::Kind::map};
    std::map<std::string, std::size_t> positions;
    while (next() != '\0') {
      if ((text_[at_] != '&' && text_[at_] != '$') || !is_letter(peek(at_ + 1))) {
        skip_line();
        continue;
      }
      Node group = read_group();
      const auto [known, is_new] = positions.try_emplace(lower(group.key), root.children.size());
      if (is_new) root.children.push_back({Node::Kind::list, group.key, "", group.begin});
      root.children[known->second].children.push_back(std::move(group));
    }
    if (root.children.empty()) source_.fail(0, "it has no group; start one with &name");
    for (Node& group : root.children) unwrap_single(group);
    return root;
  }

 private:
  char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
  void skip_line() { at_ = std::min(text_.find_first_of("\r\n", at_), text_.size()); }

  /// The next character that counts, or 0 at the end.
  char next() {
    while (at_ < text_.size() && (is_space(text_[at_]) || text_[at_] == '!')) {
      if (text_[at_++] == '!') skip_line();
    }
    return peek(at_);
  }

  static void unwrap_single(Node& list) {
    if (list.children.size() != 1) return;
    Node only = std::move(list.children[0]);
    only.key = list.key;
    list = std::move(only);
  }

  Node read_group() {
    Node group{.kind = Node::Kind::map, .begin = at_++};
    while (is_word_character(peek(at_))) group.key += text_[at_++];
    bool expects_value = false;
    for (char c = next(); c != '/'; c = next()) {
      const bool is_mark = c == '&' || c == '$';
      if (is_mark && (lower(text_.substr(at_ + 1, 3)) == "end" || !is_letter(peek(at_ + 1)))) break;
      if (is_mark || c == '\0') source_.fail(group.begin, "end this group with /");
      if (c == separator_) {
        // Two separators in a row leave one element of an array as it is.
        if (expects_value) group.children.back().children.push_back(source_.value(at_, at_));
        expects_value = !group.children.empty();
        ++at_;
      } else if (Node entry{.kind = Node::Kind::list, .begin = at_}; take_key(entry.key)) {
        group.children.push_back(std::move(entry));
        expects_value = true;
      } else {
        if (group.children.empty()) source_.fail(at_, "write it as name = value");
        read_values(group.children.back().children);
        expects_value = false;
      }
    }
    ++at_;
    for (Node& entry : group.children) unwrap_single(entry);
    return group;
  }

  bool take_key(std::string& key) {
    if (!is_letter(text_[at_])) return false;
    std::size_t end = at_;
    for (bool in_brackets = false; end < text_.size(); ++end) {
      const char c = text_[end];
      in_brackets = c == '(' || (in_brackets && c != ')' && c != '\n');
      if (!in_brackets && !is_word_character(c) && c != '%' && c != ')') break;
    }
    const std::size_t sign = text_.find_first_not_of(" \t", end);
    if (peek(sign) != '=') return false;
    key = replace_all(text_.substr(at_, end - at_), " ", "");
    at_ = sign + 1;
    return true;
  }

  void read_values(std::vector<Node>& into) {
    std::size_t repeats = 1;
    const char* after = std::from_chars(&text_[at_], text_.data() + text_.size(), repeats).ptr;
    const auto star = static_cast<std::size_t>(after - text_.data());
    if (star > at_ && peek(star) == '*') {
      if (repeats > kMostImpliedNodes || (repeated_ += repeats) > kMostImpliedNodes)
        source_.fail(at_, "its repeat counts stand for too many values");
      at_ = star + 1;
    } else {
      repeats = 1;
      if (text_[at_] == '=') source_.fail(at_, "put a name before =");
    }
    Node value = peek(at_) == '"' || peek(at_) == '\'' ? read_quoted() : read_word();
    value.repeats = repeats;
    into.insert(into.end(), repeats, value);
  }

  Node read_word() {
    const std::size_t begin = at_;
    if (peek(at_) == '(') at_ = std::min(text_.find(')', at_), text_.size());
    while (at_ < text_.size() && !is_space(text_[at_]) && text_[at_] != separator_ &&
           std::string_view("/!=&$").find(text_[at_]) == std::string_view::npos)
      ++at_;
    return source_.value(begin, at_);
  }

  Node read_quoted() {
    Node node{.begin = at_};
    const char quote = text_[at_++];
    while (at_ < text_.size() && (text_[at_] != quote || peek(at_ + 1) == quote)) {
      node.text += text_[at_];
      at_ += text_[at_] == quote ? 2 : 1;
    }
    if (at_ >= text_.size()) source_.fail(node.begin, "close the quote");
    node.end = ++at_;
    return node;
  }

  const TreeSource& source_;
  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t repeated_ = 0;
};

}  // namespace

Node parse_namelist_tree(const TreeSource& source) { return NamelistReader(source).read(); }

}  // namespace ballast::text
