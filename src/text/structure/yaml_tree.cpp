#include <fmt/format.h>
#include <yaml.h>

#include <algorithm>
#include <map>
#include <new>

#include "ballast/text/strings.h"
#include "ballast/text/structure/line_index.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

/// YAML also ends a line at NEL, LS and PS.
std::vector<std::size_t> yaml_line_starts(std::string_view text) {
  std::vector<std::size_t> starts{0};
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] > '\r') continue;
    for (const std::string_view ending :
         {"\r\n", "\r", "\n", "\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"}) {
      if (!text.substr(at).starts_with(ending)) continue;
      starts.push_back(at + ending.size());
      at += ending.size() - 1;
      break;
    }
  }
  return starts;
}

std::string yaml_text(const yaml_char_t* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

class YamlReader {
 public:
  explicit YamlReader(const TreeSource& source)
      : source_(source), starts_(yaml_line_starts(source.text)), cursor_(source.text) {
    if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
    const char* bytes = source.text.empty() ? "" : source.text.data();
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(bytes),
                                 source.text.size());
    yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
  }
  YamlReader(const YamlReader&) = delete;
  YamlReader& operator=(const YamlReader&) = delete;
  ~YamlReader() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  /// Several documents are a list.
  Node read() {
    Node documents{.kind = Node::Kind::list};
    while (advance() != YAML_STREAM_END_EVENT) {
      if (event_.type != YAML_DOCUMENT_START_EVENT) continue;
      advance();
      documents.children.push_back(read_node(0));
    }
    if (documents.children.size() == 1) return std::move(documents.children[0]);
    return documents;
  }

 private:
  std::size_t offset(const yaml_mark_t& mark) {
    return mark.line < starts_.size() ? cursor_.offset(starts_[mark.line], mark.column)
                                      : source_.text.size();
  }

  yaml_event_type_t advance() {
    yaml_event_delete(&event_);
    if (yaml_parser_parse(&parser_, &event_) != 0) return event_.type;
    const char* problem = parser_.problem != nullptr ? parser_.problem : "it cannot be read";
    source_.fail(
        parser_.error == YAML_READER_ERROR ? parser_.problem_offset : offset(parser_.problem_mark),
        parser_.context == nullptr ? problem
                                   : fmt::format("{}, {} from line {}", problem, parser_.context,
                                                 parser_.context_mark.line + 1));
  }

  Node read_node(std::size_t depth) {
    const std::size_t begin = offset(event_.start_mark);
    if (depth > kDeepestTree) source_.fail(begin, "it is nested too deeply");
    if (event_.type == YAML_ALIAS_EVENT) return copy_of_anchor(begin, depth);
    const std::string anchor =
        yaml_text(event_.type == YAML_SCALAR_EVENT          ? event_.data.scalar.anchor
                  : event_.type == YAML_MAPPING_START_EVENT ? event_.data.mapping_start.anchor
                                                            : event_.data.sequence_start.anchor);
    Node node = event_.type == YAML_SCALAR_EVENT          ? read_scalar(begin)
                : event_.type == YAML_MAPPING_START_EVENT ? read_map(begin, depth)
                                                          : read_list(begin, depth);
    if (!anchor.empty()) anchors_[anchor] = node;
    return node;
  }

  Node read_scalar(std::size_t begin) {
    const std::size_t end = std::max(begin, offset(event_.end_mark));
    const std::string_view text = source_.text;
    // The anchor and the tag stay when the value is replaced.
    while (begin < end && (text[begin] == '&' || text[begin] == '!')) {
      while (begin < end && !is_space(text[begin])) ++begin;
      while (begin < end && is_space(text[begin])) ++begin;
    }
    return {.text = yaml_text(event_.data.scalar.value),
            .begin = begin,
            .end = begin + trim(text.substr(begin, end - begin)).size()};
  }

  Node read_list(std::size_t begin, std::size_t depth) {
    Node list{.kind = Node::Kind::list, .begin = begin};
    while (advance() != YAML_SEQUENCE_END_EVENT) list.children.push_back(read_node(depth + 1));
    return list;
  }

  Node read_map(std::size_t begin, std::size_t depth) {
    Node map{.kind = Node::Kind::map, .begin = begin};
    std::vector<Node> merged;
    while (advance() != YAML_MAPPING_END_EVENT) {
      std::string key = read_node(depth + 1).text;
      advance();
      Node value = read_node(depth + 1);
      if (key != "<<" || value.kind == Node::Kind::value) {
        value.key = std::move(key);
        map.children.push_back(std::move(value));
      } else if (value.kind == Node::Kind::map) {
        merged.push_back(std::move(value));
      } else {
        std::ranges::move(value.children, std::back_inserter(merged));
      }
    }
    for (Node& other : merged) {
      for (Node& child : other.children) {
        if (std::ranges::find(map.children, child.key, &Node::key) == map.children.end())
          map.children.push_back(std::move(child));
      }
    }
    return map;
  }

  Node copy_of_anchor(std::size_t begin, std::size_t depth) {
    const std::string name = yaml_text(event_.data.alias.anchor);
    const auto anchor = anchors_.find(name);
    if (anchor == anchors_.end())
      source_.fail(begin, fmt::format("no anchor &{} comes before this alias", name));
    Node copy = anchor->second;
    mark_as_alias(copy, begin, depth);
    return copy;
  }

  void mark_as_alias(Node& node, std::size_t begin, std::size_t depth) {
    if (++copied_ > kMostImpliedNodes || depth > kDeepestTree)
      source_.fail(begin, "its aliases stand for too many values");
    node.is_alias = true;
    for (Node& child : node.children) mark_as_alias(child, begin, depth + 1);
  }

  const TreeSource& source_;
  std::vector<std::size_t> starts_;
  CharacterCursor cursor_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  std::map<std::string, Node> anchors_;
  std::size_t copied_ = 0;
};

}  // namespace

Node parse_yaml_tree(const TreeSource& source) { return YamlReader(source).read(); }

}  // namespace ballast::text
