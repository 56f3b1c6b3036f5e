#include "ballast/text/xml_printing.h"

#include <pugixml.hpp>
#include <sstream>

namespace ballast::text {

std::string printed_xml(const pugi::xml_node& node) {
  std::ostringstream written;
  node.print(written, "", pugi::format_raw, pugi::encoding_utf8);
  return written.str();
}

std::string printed_tag(const pugi::xml_node& element, std::string_view end) {
  std::string written = printed_xml(element);
  return written.replace(written.rfind("/>"), 2, end);
}

}  // namespace ballast::text
