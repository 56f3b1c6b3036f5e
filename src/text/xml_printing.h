#pragma once

// For sources that build XML with pugixml, and lay out its pieces themselves.

#include <string>
#include <string_view>

namespace pugi {
class xml_node;
}

namespace ballast::text {

/// The node as UTF-8, with no white space added.
std::string printed_xml(const pugi::xml_node& node);

/// The tag of an element that has no content, ending in `end`. With ">" it is a start tag.
std::string printed_tag(const pugi::xml_node& element, std::string_view end);

}  // namespace ballast::text
