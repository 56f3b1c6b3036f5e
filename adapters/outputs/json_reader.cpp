#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using Json = nlohmann::json;

/// Python writes NaN and Infinity, which JSON lacks. As null they fail only an output that reads
/// them.
std::string with_nulls(std::string_view source) {
  std::string result;
  bool in_string = false;
  for (std::size_t at = 0; at < source.size(); ++at) {
    for (const std::string_view word : {"NaN", "-Infinity", "Infinity"}) {
      if (in_string || source[at] != word[0] || !source.substr(at).starts_with(word)) continue;
      result += "null";
      at += word.size();
      break;
    }
    if (at >= source.size()) break;
    if (source[at] == '"') in_string = !in_string;
    if (source[at] == '\\' && at + 1 < source.size()) result += source[at++];
    result += source[at];
  }
  return result;
}

const std::shared_ptr<Json>& parsed_json(evaluate::Document& document) {
  return document.once<std::shared_ptr<Json>>("json", [&] {
    const std::string source = with_nulls(document.plain_text());
    try {
      return std::make_shared<Json>(Json::parse(source, nullptr, true, true));
    } catch (const Json::parse_error& error) {
      throw InputError({document.name(), text::line_at(source, error.byte - 1)}, "not valid JSON");
    } catch (const Json::out_of_range&) {
      throw InputError({document.name()}, "it holds a number that is too large");
    }
  });
}

/// Follows the pointer's steps. `offset` follows the keys through the text, to give a line.
const Json& follow(const Json& root, const std::string& pointer, evaluate::Document& document,
                   std::size_t& offset) {
  const Json* node = &root;
  std::string walked;
  for (std::size_t at = 0; at < pointer.size();) {
    const std::size_t end = std::min(pointer.find('/', at + 1), pointer.size());
    const std::string step = text::replace_all(
        text::replace_all(pointer.substr(at + 1, end - at - 1), "~1", "/"), "~0", "~");
    const auto index = text::parse_number(step);
    if (node->is_array() && index && *index >= 0 && *index < static_cast<double>(node->size())) {
      node = &(*node)[static_cast<std::size_t>(*index)];
    } else if (node->is_object() && node->contains(step)) {
      node = &node->at(step);
      if (const auto key = document.plain_text().find('"' + step + '"', offset);
          key != std::string::npos)
        offset = key;
    } else {
      std::vector<std::string> keys;
      for (auto item = node->begin(); node->is_object() && item != node->end(); ++item)
        keys.push_back(item.key());
      throw InputError(
          {document.name()},
          fmt::format("{} has no \"{}\"{}", walked.empty() ? "the top" : walked, step,
                      node->is_array()
                          ? fmt::format(": it is a list of {}, counted from 0", node->size())
                          : text::did_you_mean(step, keys)));
    }
    walked = pointer.substr(0, at = end);
  }
  return *node;
}

evaluate::Reading json_reading(const Json& node, const std::string& pointer,
                               text::NumberStyle style, const Place& place) {
  if (node.is_string())
    return reading_of_cell(node.get_ref<const std::string&>(), style, pointer, place);
  if (!node.is_number() && !node.is_boolean()) {
    return {.error = located(place,
                             fmt::format("{} is {}, not a number", pointer,
                                         node.is_null() ? "null or NaN"
                                                        : std::string("an ") + node.type_name()))};
  }
  const double value = node.is_boolean() ? (node.get<bool>() ? 1 : 0) : node.get<double>();
  return {.value = value, .line = place.line, .source = fmt::format("{}: {}", pointer, value)};
}

}  // namespace

ReadFunction json_reader(const study::Element& output) {
  allow_reader(output, {"json"});
  const std::string pointer = *output.find("json");
  if (!pointer.empty() && pointer[0] != '/')
    output.fail("a JSON pointer starts with a slash, as in json=\"/results/cost\"", "json");
  return [pointer, style = number_style(output),
          selection = Selection(output)](evaluate::Document& document) {
    std::size_t offset = 0;
    const Json& node = follow(*parsed_json(document), pointer, document, offset);
    const Place place{document.name(), text::line_at(document.plain_text(), offset)};
    if (!node.is_array() || node.empty()) return json_reading(node, pointer, style, place);
    Selection::Chooser matches(selection);
    for (std::size_t i = 0; i < node.size(); ++i)
      matches.add(json_reading(node[i], fmt::format("{}/{}", pointer, i), style, place));
    return matches.choice(document.name(), pointer);
  };
}

}  // namespace ballast::adapters
