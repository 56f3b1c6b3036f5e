#include <fmt/format.h>

#include <memory>
#include <pugixml.hpp>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

const pugi::xml_document& parsed_xml(evaluate::Document& document) {
  return *document.once<std::shared_ptr<pugi::xml_document>>("xml", [&] {
    auto tree = std::make_shared<pugi::xml_document>();
    const std::string& source = document.text();
    require_valid_xml(
        tree->load_buffer(source.data(), source.size(), pugi::parse_default, pugi::encoding_utf8),
        source, document.name());
    return tree;
  });
}

}  // namespace

ReadFunction xpath_reader(const study::Element& output) {
  allow_reader(output, {"xpath"});
  return
      [query = compile_xpath(output), written = output.text("xpath"), style = number_style(output),
       selection = Selection(output)](evaluate::Document& document) {
        const pugi::xml_document& tree = parsed_xml(document);
        if (query->return_type() == pugi::xpath_type_string) {
          return reading_of_cell(query->evaluate_string(tree), style, written, {document.name()});
        }
        if (query->return_type() != pugi::xpath_type_node_set)
          return evaluate::Reading{.value = query->evaluate_number(tree), .source = written};
        pugi::xpath_node_set nodes = query->evaluate_node_set(tree);
        nodes.sort();
        std::vector<evaluate::Reading> matches;
        Place place{document.name(), 1};
        std::size_t counted = 0;
        for (const pugi::xpath_node& found : nodes) {
          const pugi::xml_node node = found.node().empty() ? found.parent() : found.node();
          const auto at = std::max(
              counted, static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, node.offset_debug())));
          place.line +=
              text::line_at(std::string_view(document.text()).substr(counted), at - counted) - 1;
          counted = at;
          const char* value = found.node().empty() ? found.attribute().value() : node.text().get();
          matches.push_back(
              reading_of_cell(value, style, fmt::format("<{}> {}", node.name(), value), place));
        }
        const std::string what = fmt::format("the XPath \"{}\"", written);
        if (matches.empty()) throw InputError({document.name()}, what + " matches nothing");
        return selection.choose(matches, document.name(), what);
      };
}

}  // namespace ballast::adapters
