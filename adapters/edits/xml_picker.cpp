#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/edits/text_numbers.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// For the first name or value in the XPath that the document lacks, the nearest that it has.
std::string suggest_for_xpath(std::string_view xpath, const pugi::xml_document& document) {
  constexpr std::size_t kMostKnown = 5000;
  std::set<std::string> names;
  std::set<std::string> values;
  for (const pugi::xpath_node& hit : document.select_nodes("//* | //@*")) {
    const bool is_element = hit.attribute().empty();
    names.emplace(is_element ? hit.node().name() : hit.attribute().name());
    if (values.size() < kMostKnown)
      values.emplace(text::trim(is_element ? hit.node().child_value() : hit.attribute().value()));
  }
  values.erase("");
  const auto is_in_name = [](char c) { return text::is_word_character(c) || c == '-' || c == ':'; };
  while (!xpath.empty()) {
    const bool is_value = xpath[0] == '\'' || xpath[0] == '"';
    const std::size_t length =
        is_value
            ? std::min(xpath.find(xpath[0], 1), xpath.size() - 1) + 1
            : static_cast<std::size_t>(std::ranges::find_if_not(xpath, is_in_name) - xpath.begin());
    const std::string word(is_value ? xpath.substr(1, length - 2) : xpath.substr(0, length));
    xpath.remove_prefix(std::max<std::size_t>(length, 1));
    const std::set<std::string>& known = is_value ? values : names;
    if (word.empty() || known.contains(word) ||
        (!is_value && (!text::is_letter(word[0]) || xpath.starts_with('(') || word == "and" ||
                       word == "or" || word.find("::") != std::string::npos)))
      continue;
    return fmt::format(": the file has no \"{}\"{}", word,
                       text::did_you_mean(word, {known.begin(), known.end()}));
  }
  return "";
}

/// Parsed in place, a value starts at the same byte of `parsed` as in the file.
class XmlSlots {
 public:
  XmlSlots(const study::Element& edit, const EditSource& source, const char* parsed)
      : is_set_(edit.tag == "set"), source_(source), parsed_(parsed) {}

  std::vector<Slot> slots;

  void add(const pugi::xpath_node& hit) {
    const std::string_view text = source_.text;
    if (const pugi::xml_attribute attribute = hit.attribute(); !attribute.empty()) {
      const std::size_t quote = text.find_first_of("\"'", offset(attribute.name()));
      return add_value(quote + 1, text.find(text[quote], quote + 1), Slot::Quoting::xml);
    }
    const pugi::xml_node node = hit.node();
    const pugi::xml_node data = node.text().data();
    if (data.empty()) {
      std::vector<std::string> inside;
      for (const pugi::xml_attribute each : node.attributes())
        inside.push_back('@' + std::string(each.name()));
      for (const pugi::xml_node child : node) inside.emplace_back(child.name());
      throw InputError(
          source_.place(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, node.offset_debug()))),
          fmt::format("<{}> holds no value{}", node.name(),
                      inside.empty() ? "; write one in it" : text::choose_from(inside)));
    }
    const std::size_t begin = offset(data.value());
    const bool is_cdata = data.type() == pugi::node_cdata;
    add_value(begin, std::min(text.find(is_cdata ? "]]>" : "<", begin), text.size()),
              is_cdata ? Slot::Quoting::cdata : Slot::Quoting::xml);
  }

 private:
  std::size_t offset(const char* at) const { return static_cast<std::size_t>(at - parsed_); }

  Slot slot(std::string_view value, Slot::Quoting quoting) const {
    const char decimal = source_.style.decimal == ',' ? ',' : '.';
    const auto begin = static_cast<std::size_t>(value.data() - source_.text.data());
    Slot made = slot_of(source_.text, begin, begin + value.size(), value,
                        text::parse_number(value, {decimal, source_.style.thousands}), quoting);
    made.lead = made.trail = 0;
    made.decimal = decimal;
    return made;
  }

  /// A row of numbers is a list.
  void add_value(std::size_t begin, std::size_t end, Slot::Quoting quoting) {
    const std::string_view all = source_.text.substr(begin, end - begin);
    const Slot whole = slot(text::trim(all).empty() ? all : text::trim(all), quoting);
    const bool is_list =
        !whole.number && !is_set_ &&
        all.find_first_not_of("0123456789eE+-.,; \t\r\n") == std::string_view::npos;
    const std::size_t before = slots.size();
    for (std::string_view rest = all; is_list && !rest.empty();) {
      const std::size_t start = end - rest.size();
      for (const TextNumber& number : numbers_in_line(
               source_.text, start, start + text::take_line(rest).size(), source_.style)) {
        if (number.doubt != TextNumber::Doubt::none)
          throw InputError(source_.place(start), number.problem);
        slots.push_back(number.slot);
      }
    }
    if (slots.size() == before) slots.push_back(whole);
  }

  bool is_set_;
  const EditSource& source_;
  const char* parsed_;
};

}  // namespace

std::vector<Slot> pick_by_xpath(const study::Element& edit, EditSource& source) {
  const auto query = compile_xpath(edit);
  if (query->return_type() != pugi::xpath_type_node_set)
    edit.fail("the XPath must pick elements or attributes, not work out a value", "xpath");
  std::string parsed = std::string(source.text) + '\n';
  pugi::xml_document document;
  require_valid_xml(document.load_buffer_inplace(parsed.data(), parsed.size(), pugi::parse_default,
                                                 pugi::encoding_utf8),
                    source.text, source.file);
  XmlSlots found(edit, source, parsed.data());
  for (const pugi::xpath_node& hit : query->evaluate_node_set(document)) found.add(hit);
  if (!found.slots.empty()) return std::move(found.slots);
  throw InputError({source.file},
                   fmt::format("the XPath \"{}\" matches nothing{}", edit.text("xpath"),
                               suggest_for_xpath(edit.text("xpath"), document)));
}

}  // namespace ballast::adapters
