#include "ballast/starter/xml_text.h"

#include <fmt/format.h>

#include <pugixml.hpp>

#include "ballast/text/strings.h"
#include "ballast/text/xml_printing.h"

namespace ballast::starter {
namespace {

/// Replaces each control character by a space. XML 1.0 forbids most of them, even as the character
/// references that pugixml would write, and pugixml ends a string at NUL.
std::string without_controls(std::string_view text, bool keep_newlines = false) {
  std::string clean(text);
  for (char& c : clean) {
    if (c >= '\0' && c < ' ' && !(keep_newlines && c == '\n')) c = ' ';
  }
  return clean;
}

}  // namespace

std::string xml_escaped(std::string_view text) {
  // pugixml escapes only what it prints. Its rules for an attribute also suit an element's text,
  // and they keep the ">" of a shell command readable.
  const std::string tag = xml_tag("a", {{"b", std::string(text)}}, "");
  const std::size_t quote = tag.find('"');
  return quote == std::string::npos ? "" : tag.substr(quote + 1, tag.size() - quote - 2);
}

std::string xml_tag(std::string_view tag, const Attributes& attributes, std::string_view end) {
  pugi::xml_document document;
  pugi::xml_node element = document.append_child(std::string(tag).c_str());
  for (const auto& [name, value] : attributes) {
    if (!value.empty()) element.append_attribute(name.c_str()) = without_controls(value).c_str();
  }
  return text::printed_tag(element, end);
}

std::string xml_comment(std::string_view text) {
  pugi::xml_document document;
  pugi::xml_node comment = document.append_child(pugi::node_comment);
  comment.set_value(fmt::format(" {} ", without_controls(text, true)).c_str());
  return text::printed_xml(comment);
}

std::string optimize_element(const std::string& output, bool robust) {
  const auto objective = [&](const char* stat) {
    return "    " + xml_tag("minimize", {{"output", output}, {"stat", stat}}) + "\n";
  };
  return fmt::format(
      "<optimize strategy=\"surrogate\" reuse=\"true\" max-runs=\"500\">\n{}  </optimize>",
      robust ? objective("mean") + objective("sd") : objective(""));
}

std::string uq_element(std::size_t uncertain) {
  return xml_tag("uq", {{"method", uncertain > 12 ? "sparse-pce" : "pce"}, {"order", "2"}});
}

std::string plain_name(std::string_view text) {
  constexpr std::size_t kLongestName = 80;
  std::string stem;
  for (const char c : text::lower(text.substr(0, kLongestName))) {
    if (text::is_letter(c) || text::is_digit(c)) {
      stem += c;
    } else if (!stem.empty() && stem.back() != '_') {
      stem += '_';
    }
  }
  if (stem.ends_with('_')) stem.pop_back();
  if (stem.empty() || text::is_digit(stem[0])) stem.insert(0, "x");
  return stem;
}

std::string Namer::operator()(std::string_view text) {
  const std::string stem = plain_name(text);
  std::string name = stem;
  for (int& last = last_numbers_.try_emplace(stem, 1).first->second; !taken_.insert(name).second;)
    name = fmt::format("{}_{}", stem, ++last);
  return name;
}

std::string words_apart(std::string_view name) {
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (i > 0 && name[i] >= 'A' && name[i] <= 'Z' && name[i - 1] >= 'a' && name[i - 1] <= 'z')
      spaced += ' ';
    spaced += name[i];
  }
  return spaced;
}

std::string regex_literal(std::string_view text) {
  std::string pattern;
  for (const char c : text) {
    if (std::string_view("\\.^$|?*+()[]{}").find(c) != std::string_view::npos) pattern += '\\';
    pattern += c == '\t' ? "\\t" : std::string(1, c);
  }
  return pattern;
}

std::string tidy_number(double value) { return fmt::format("{:.14g}", value); }

}  // namespace ballast::starter
