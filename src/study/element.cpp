#include "ballast/study/element.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

/// The nearest spelling, or else every name.
std::string offer(const std::string& name, const std::vector<std::string>& known) {
  if (text::nearest(name, known)) return text::did_you_mean(name, known);
  std::vector<std::string> names;
  for (const std::string& each : known) {
    if (!text::position_of(names, each)) names.push_back(each);
  }
  return "; it takes " + (names.empty() ? "none" : text::join(names));
}

void allow_parts(const Element& element, const std::vector<std::string>& attribute_names,
                 const std::vector<std::string>& child_tags) {
  for (const Element::Attribute& attribute : element.attributes) {
    if (text::position_of(attribute_names, attribute.name)) continue;
    element.fail(fmt::format("unknown attribute \"{}\"{}", attribute.name,
                             offer(attribute.name, attribute_names)),
                 attribute.name);
  }
  for (const Element& child : element.children) {
    if (text::position_of(child_tags, child.tag)) continue;
    throw InputError(child.place, fmt::format("<{}> has no element <{}>{}", element.tag, child.tag,
                                              offer(child.tag, child_tags)));
  }
}

}  // namespace

void Element::allow(const std::vector<std::string>& attribute_names,
                    const std::vector<std::string>& child_tags) const {
  allow_parts(*this, attribute_names, child_tags);
  if (!content.empty()) {
    fail(fmt::format("stray text \"{}\"; a comment goes between <!-- and -->",
                     text::excerpt(content, 40)));
  }
}

void Element::allow_with_content(const std::vector<std::string>& attribute_names) const {
  allow_parts(*this, attribute_names, {});
}

std::optional<std::string> Element::find(std::string_view name) const {
  for (const Attribute& attribute : attributes) {
    if (attribute.name == name) return attribute.value;
  }
  return std::nullopt;
}

std::optional<double> Element::find_number(std::string_view name) const {
  const auto written = find(name);
  if (!written) return std::nullopt;
  if (const auto value = text::parse_number(*written)) return value;
  const bool has_comma = written->find(',') != std::string::npos;
  fail(fmt::format("{}=\"{}\" is not a number{}", name, text::excerpt(*written),
                   has_comma ? "; use a decimal point and no thousands marks" : ""),
       name);
}

std::optional<long long> Element::find_integer(std::string_view name, long long min,
                                               long long max) const {
  const auto value = find_number(name);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value) || *value < static_cast<double>(min) ||
      *value > static_cast<double>(max) || std::abs(*value) > 0x1p53) {
    fail(fmt::format("{} must be a whole number from {} to {}, not {}", name, min, max, *value),
         name);
  }
  return static_cast<long long>(*value);
}

std::optional<double> Element::find_seconds(std::string_view name) const {
  const auto written = find(name);
  if (!written) return std::nullopt;
  const auto seconds = text::parse_duration(*written);
  if (!seconds || *seconds <= 0) {
    fail(fmt::format("{}=\"{}\" is not a length of time; write it like 30s, 10min or 2h", name,
                     *written),
         name);
  }
  return seconds;
}

std::string Element::text(std::string_view name) const {
  auto value = find(name);
  if (!value || text::trim(*value).empty()) fail(fmt::format("needs {}=\"...\"", name), name);
  return *value;
}

double Element::number(std::string_view name) const {
  const auto value = find_number(name);
  if (!value) fail(fmt::format("needs {}=\"...\", a number", name));
  return *value;
}

std::filesystem::path Element::path(std::string_view name) const {
  const std::string written(text::trim(text(name)));
  std::filesystem::path result = folder / written;
  std::error_code ignored;
  if (!std::filesystem::exists(result, ignored))
    result = folder / text::replace_all(written, "\\", "/");
  text::require_path(result, place);
  return result;
}

bool Element::flag(std::string_view name, bool otherwise) const {
  return choice(name, {"true", "false"}, otherwise ? "true" : "false") == "true";
}

std::string Element::choice(std::string_view name, const std::vector<std::string>& options,
                            const std::optional<std::string>& otherwise) const {
  const auto written = find(name);
  if (!written && otherwise) return *otherwise;
  if (!written) fail(fmt::format("needs {}=\"...\", one of: {}", name, text::join(options)));
  for (const std::string& option : options) {
    if (text::equal_ignoring_case(option, text::trim(*written))) return option;
  }
  fail(fmt::format("unknown {} \"{}\"{}", name, *written, text::did_you_mean(*written, options)),
       name);
}

std::vector<const Element*> Element::all(std::string_view child_tag) const {
  std::vector<const Element*> found;
  for (const Element& element : children) {
    if (element.tag == child_tag) found.push_back(&element);
  }
  return found;
}

const Element* Element::child(std::string_view child_tag) const {
  const std::vector<const Element*> found = all(child_tag);
  if (found.size() > 1) {
    found[1]->fail(fmt::format("there is one already, on line {}; keep one", found[0]->place.line));
  }
  return found.empty() ? nullptr : found[0];
}

std::string Element::title() const {
  for (const char* key : {"name", "output", "key"}) {
    if (const auto value = find(key))
      return fmt::format("<{} {}=\"{}\">", tag, key, text::excerpt(*value));
  }
  return fmt::format("<{}>", tag);
}

void Element::fail(const std::string& message, std::string_view attribute) const {
  Place where = place;
  for (const Attribute& candidate : attributes) {
    if (candidate.name == attribute) where.line = candidate.line;
  }
  throw InputError(where, title() + ": " + message);
}

}  // namespace ballast::study
