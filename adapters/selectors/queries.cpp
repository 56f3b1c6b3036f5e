#include "ballast/adapters/selectors/queries.h"

#include <fmt/format.h>

#include "ballast/text/strings.h"

namespace ballast::adapters {

std::shared_ptr<const RE2> compile_pattern(const study::Element& element) {
  auto pattern = std::make_shared<const RE2>("(?m)" + element.text("regex"), RE2::Quiet);
  if (!pattern->ok()) {
    element.fail(
        fmt::format(
            "the regex is not valid RE2 syntax, which has no look-around or back-references: {}",
            text::replace_all(pattern->error(), "(?m)", "")),
        "regex");
  }
  return pattern;
}

std::shared_ptr<const pugi::xpath_query> compile_xpath(const study::Element& element) try {
  return std::make_shared<const pugi::xpath_query>(element.text("xpath").c_str());
} catch (const pugi::xpath_exception& error) {
  element.fail("the XPath is not valid: " + text::lower(error.what()), "xpath");
}

void require_valid_xml(const pugi::xml_parse_result& result, std::string_view source,
                       const std::string& file) {
  if (result) return;
  throw InputError({file, text::line_at(source, static_cast<std::size_t>(result.offset))},
                   "not valid XML: " + text::lower(result.description()));
}

std::string key_path(const study::Element& element) {
  std::string path = element.text("path");
  if (path[0] != '/')
    element.fail("a path starts with a slash, as in path=\"/techs/wind/cost\"", "path");
  return path;
}

std::optional<text::Syntax> given_syntax(const study::Element& element) {
  if (!element.has("syntax")) return std::nullopt;
  return static_cast<text::Syntax>(
      text::position_of(text::syntax_names(), element.choice("syntax", text::syntax_names()))
          .value_or(0));
}

text::Tree read_tree(std::string_view source, const std::string& file,
                     std::optional<text::Syntax> given, char decimal) {
  if (!given) given = text::detect_syntax(source, file);
  if (!given) {
    throw InputError({file}, fmt::format("a path needs keys, and this file shows none; give "
                                         "syntax=\"...\" as one of {}, or use label",
                                         text::join(text::syntax_names())));
  }
  return text::parse_tree(source, file, *given, decimal);
}

}  // namespace ballast::adapters
