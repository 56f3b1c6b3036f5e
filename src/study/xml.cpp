#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "ballast/study/element.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

constexpr int kDeepestNesting = 32;
constexpr std::size_t kMostAttributes = 100;
constexpr std::size_t kMostChildren = 20'000;

/// Turns pugixml's tree, parsed in place so that its pointers give offsets, into Elements.
class ElementBuilder {
 public:
  ElementBuilder(std::string_view xml, const char* buffer, const std::filesystem::path& file)
      : buffer_(buffer), file_(file) {
    for (std::string_view rest = xml; !rest.empty(); text::take_line(rest)) {
      line_starts_.push_back(static_cast<std::ptrdiff_t>(xml.size() - rest.size()));
    }
  }

  Place place(std::ptrdiff_t offset) const {
    const auto after = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
    return {file_.generic_string(), static_cast<int>(after - line_starts_.begin())};
  }

  Element build(const pugi::xml_node& node, int depth) const {
    Element element{
        .tag = node.name(), .place = place(node.name() - buffer_), .folder = file_.parent_path()};
    if (depth > kDeepestNesting)
      element.fail(fmt::format("elements are nested more than {} deep", kDeepestNesting));
    for (const pugi::xml_attribute& attribute : node.attributes()) {
      const std::string name = attribute.name();
      if (name.starts_with("xmlns") || name.starts_with("xsi:")) continue;  // For editors.
      if (element.has(name)) element.fail(fmt::format("{} is given twice; keep one", name), name);
      if (element.attributes.size() == kMostAttributes)
        element.fail(fmt::format("it has over {} attributes", kMostAttributes));
      element.attributes.push_back(
          {name, attribute.value(), place(attribute.name() - buffer_).line});
    }
    for (const pugi::xml_node& child : node.children()) {
      if (element.children.size() > kMostChildren)
        element.fail(
            fmt::format("it holds more than {} elements, which is the limit", kMostChildren));
      if (child.type() == pugi::node_element) element.children.push_back(build(child, depth + 1));
      if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) {
        element.content += child.value();
      }
    }
    element.content = std::string(text::trim(element.content));
    return element;
  }

 private:
  const char* buffer_;
  const std::filesystem::path& file_;
  std::vector<std::ptrdiff_t> line_starts_;
};

std::string xml_advice(pugi::xml_parse_status status, std::string_view rest) {
  if (text::take_line(rest).find("”") != std::string_view::npos) {
    return "use straight quotes (\") around values";
  }
  switch (status) {
    case pugi::status_end_element_mismatch:
      return "an element above is not closed; end it with /> or with its closing tag";
    case pugi::status_bad_attribute:
    case pugi::status_bad_start_element:
      return "write attributes as name=\"value\", with &quot; for a quote inside one";
    case pugi::status_no_document_element:
      return "a study starts with <study version=\"1\">";
    default:
      return "write &lt; for a < that does not start an element";
  }
}

}  // namespace

Element parse_xml(std::string_view xml, const std::filesystem::path& file) {
  std::string buffer(xml);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer_inplace(
      buffer.data(), buffer.size(), pugi::parse_default, pugi::encoding_utf8);
  const ElementBuilder builder(xml, buffer.data(), file);
  if (!parsed) {
    const std::size_t offset = std::min(static_cast<std::size_t>(parsed.offset), xml.size());
    throw InputError(builder.place(parsed.offset),
                     fmt::format("not valid XML ({}): {}", text::lower(parsed.description()),
                                 xml_advice(parsed.status, xml.substr(offset))));
  }
  const pugi::xml_node root = document.document_element();
  for (auto other = root.next_sibling(); other; other = other.next_sibling()) {
    if (other.type() != pugi::node_element) continue;
    builder.build(other, 0).fail(fmt::format("comes after </{}>; move it inside", root.name()));
  }
  return builder.build(root, 0);
}

}  // namespace ballast::study
