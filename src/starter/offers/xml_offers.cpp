#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "ballast/starter/offers/offers.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/line_index.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kDeepestElement = 100;

/// The attribute that says which of its kind an element is.
pugi::xml_attribute naming_attribute(pugi::xml_node node) {
  for (const char* name : {"name", "Name", "id", "ID", "key"}) {
    const pugi::xml_attribute found = node.attribute(name);
    if (!found.empty() && std::string_view(found.value()).find('\'') == std::string_view::npos)
      return found;
  }
  return {};
}

class XmlOfferer {
 public:
  explicit XmlOfferer(std::string_view source) : lines_(source) {}

  Offers offers;

  /// `names` are the element's, from the shortest to the longest.
  void walk(pugi::xml_node node, const std::string& path, const std::vector<std::string>& names) {
    if (names.size() > kDeepestElement) return;
    for (const pugi::xml_attribute attribute : node.attributes()) {
      const std::string key = attribute.name();
      if (attribute != naming_attribute(node) && key != "version")
        add(node, fmt::format("{}/@{}", path, key), key == "value" ? names : prefixed(names, key),
            attribute.value());
    }
    add(node, path, names, node.text().get());
    std::map<std::string, std::size_t> counts;
    const auto step_to = [](pugi::xml_node child) {
      const pugi::xml_attribute own = naming_attribute(child);
      return own.empty() ? std::string(child.name())
                         : fmt::format("{}[@{}='{}']", child.name(), own.name(), own.value());
    };
    for (const pugi::xml_node child : node) {
      ++counts[child.name()];
      if (!naming_attribute(child).empty()) ++counts[step_to(child)];
    }
    std::map<std::string, std::size_t> positions;
    for (const pugi::xml_node child : node) {
      if (child.type() != pugi::node_element) continue;
      const std::size_t position = ++positions[child.name()];
      const bool is_unique = counts[step_to(child)] == 1;
      const pugi::xml_attribute own = naming_attribute(child);
      const std::string word = !own.empty() && !text::parse_number(own.value()) ? own.value()
                               : counts[child.name()] == 1
                                   ? child.name()
                                   : fmt::format("{} {}", child.name(), position);
      walk(
          child,
          path + '/' + (is_unique ? step_to(child) : fmt::format("{}[{}]", child.name(), position)),
          prefixed(names, word));
    }
  }

 private:
  static std::vector<std::string> prefixed(const std::vector<std::string>& above,
                                           const std::string& word) {
    std::vector<std::string> names{word};
    for (const std::string& name : above) names.push_back(fmt::format("{} {}", name, word));
    return names;
  }

  void add(pugi::xml_node node, const std::string& path, const std::vector<std::string>& names,
           std::string_view written) {
    std::vector<double> values;
    for (const std::string_view word : text::words(written)) {
      const auto number = text::parse_number(word, {.decimal = '.'});
      if (!number) return;
      values.push_back(*number);
    }
    const std::string group = node.parent().path();
    if (values.size() > 1) offer_factor(names, path, {{"xpath", path}}, values, group, offers);
    if (values.size() != 1) return;
    offers.push_back(
        offer_of_number(names, path, {{"xpath", path}}, values[0], written,
                        lines_.line_of(static_cast<std::size_t>(node.offset_debug()))));
    offers.back().draft.group = group;
    offers.back().draft.number.unit = node.attribute("unit").value();
  }

  text::LineIndex lines_;
};

}  // namespace

Offers offers_in_xml(std::string_view source) {
  pugi::xml_document document;
  if (!text::trim(source).starts_with('<') ||
      !document.load_buffer(source.data(), source.size(), pugi::parse_default, pugi::encoding_utf8))
    return {};
  XmlOfferer offerer(source);
  const pugi::xml_node root = document.document_element();
  offerer.walk(root, std::string("/") + root.name(), {root.name()});
  return std::move(offerer.offers);
}

}  // namespace ballast::starter
