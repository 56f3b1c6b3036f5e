#pragma once

// The attributes regex, xpath, path and syntax, which edits and outputs share.

#include <re2/re2.h>

#include <memory>
#include <optional>
#include <pugixml.hpp>

#include "ballast/study/element.h"
#include "ballast/text/structure/tree.h"

namespace ballast::adapters {

std::shared_ptr<const RE2> compile_pattern(const study::Element& element);
std::shared_ptr<const pugi::xpath_query> compile_xpath(const study::Element& element);

/// Throws InputError, with the line, if `source` did not parse.
void require_valid_xml(const pugi::xml_parse_result& result, std::string_view source,
                       const std::string& file);

/// The attribute `path`, which must start with a slash.
std::string key_path(const study::Element& element);
std::optional<text::Syntax> given_syntax(const study::Element& element);

/// Parses a file in the `given` syntax, or else in the one that it shows.
text::Tree read_tree(std::string_view source, const std::string& file,
                     std::optional<text::Syntax> given, char decimal);

}  // namespace ballast::adapters
