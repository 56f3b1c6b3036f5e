#include "ballast/starter/xml_text.h"

#include <fmt/core.h>

#include "ballast/text/strings.h"

namespace ballast::starter {

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '"') {
      escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&quot;";
    } else {
      escaped += c >= '\0' && c < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

std::string xml_tag(std::string_view tag, const Attributes& attributes, std::string_view end) {
  std::string element = fmt::format("<{}", tag);
  for (const auto& [name, value] : attributes) {
    if (!value.empty()) element += fmt::format(" {}=\"{}\"", name, xml_escaped(value));
  }
  return element.append(end);
}

std::string xml_comment(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    if (c == '-' && safe.ends_with('-')) safe += ' ';
    safe += c >= '\0' && c < ' ' && c != '\n' ? ' ' : c;
  }
  return "<!-- " + safe + " -->";
}

std::string optimize_element(const std::string& output, bool robust) {
  const auto objective = [&](const char* stat) {
    return "    " + xml_tag("minimize", {{"output", output}, {"stat", stat}}) + "\n";
  };
  return fmt::format(
      "<optimize {}>\n{}  </optimize>",
      robust ? R"(strategy="surrogate" max-runs="500")" : R"(population="20" generations="30")",
      robust ? objective("mean") + objective("sd") : objective(""));
}

std::string uq_element(std::size_t uncertain) {
  return xml_tag("uq", {{"method", uncertain > 12 ? "sparse-pce" : "pce"}, {"order", "2"}});
}

std::string Namer::operator()(std::string_view text) {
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
  std::string name = stem;
  for (int number = 2; !taken_.insert(name).second; ++number)
    name = fmt::format("{}_{}", stem, number);
  return name;
}

std::string tidy_number(double value) { return fmt::format("{:.14g}", value); }

}  // namespace ballast::starter
