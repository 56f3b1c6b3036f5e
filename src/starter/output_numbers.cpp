#include "ballast/starter/output_numbers.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "ballast/adapters/external/external.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostCandidates = 300;
constexpr int kDeepestSearch = 20;

/// A label, and several ways to read its number. The first way that works is used.
struct Candidate {
  std::string label;
  std::vector<Attributes> ways;
};
using Candidates = std::vector<Candidate>;

void search_json(const nlohmann::ordered_json& node, const std::string& pointer,
                 const std::string& key, int depth, Candidates& found) {
  if (found.size() >= kMostCandidates || depth > kDeepestSearch) return;
  if (node.is_number()) return found.push_back({key, {{{"json", pointer}}}});
  if (node.is_array() && !node.empty() && node[0].is_number())
    return found.push_back({key + " sum", {{{"json", pointer}, {"reduce", "sum"}}}});
  if (!node.is_structured()) return;
  for (const auto& [name, child] : node.items()) {
    search_json(child,
                pointer + "/" + text::replace_all(text::replace_all(name, "~", "~0"), "/", "~1"),
                node.is_array() ? key : name, depth + 1, found);
  }
}

void search_xml(const pugi::xml_document& document, Candidates& found) {
  for (const pugi::xpath_node& hit : document.select_nodes("//*[not(*)] | //@*")) {
    const bool is_attribute = !hit.attribute().empty();
    if (found.size() >= kMostCandidates) return;
    if (!text::parse_number(is_attribute ? hit.attribute().value() : hit.node().child_value()))
      continue;
    const std::string name = is_attribute ? hit.attribute().name() : hit.node().name();
    const std::string path = is_attribute ? hit.parent().path() + "/@" + name : hit.node().path();
    found.push_back({name, {{{"xpath", path}}, {{"xpath", path}, {"occurrence", "last"}}}});
  }
}

void search_table(std::string_view text, Candidates& found) try {
  const text::Table table = text::parse_table(text, "");
  if (table.header.cells.size() < 2 || table.rows.empty()) return;
  for (const std::string& heading : table.header.cells) {
    if (heading.empty() || text::whole_number(heading) ||
        heading.find_first_of("=:") != std::string::npos)
      return found.clear();
    found.push_back({heading, {{{"column", heading}}, {{"column", heading}, {"reduce", "last"}}}});
  }
} catch (const InputError&) {
  found.clear();
}

void search_lines(std::string_view text, Candidates& found) {
  for (const std::string_view line : text::lines(text)) {
    const std::size_t sign = line.find_first_of("=:");
    auto number = text::find_token(line, sign + 1);
    if (!number) number = text::find_token(line, 0);
    if (!number || found.size() >= kMostCandidates) continue;
    const std::string_view start = line.substr(0, std::min(sign, number->begin));
    const std::string label(text::trim(start.substr(0, start.find_last_not_of(" \t.,;") + 1)));
    const auto same = [&](const Candidate& other) { return other.label == label; };
    if (std::none_of(label.begin(), label.end(), text::is_letter) ||
        std::any_of(found.begin(), found.end(), same))
      continue;
    // If a longer label ends with this one, a regular expression is needed to tell them apart.
    std::string pattern = "^\\s*";
    for (const char c : label)
      pattern += std::string_view("\\.^$|?*+()[]{}").find(c) == std::string_view::npos
                     ? std::string(1, c)
                     : std::string{'\\', c};
    pattern += R"([\s=:.]*?\s*([-+]?\.?\d[\d.eEdD+-]*))";
    found.push_back(
        {label,
         {{{"label", label}}, {{"regex", pattern}}, {{"regex", pattern}, {"occurrence", "last"}}}});
  }
}

std::optional<double> try_reading(const Attributes& way, evaluate::Document& document) try {
  study::Element output{.tag = "output"};
  for (const auto& [name, value] : way) output.attributes.push_back({name, value});
  const evaluate::Reading reading = adapters::reader_of(output)(document);
  return reading.error.empty() ? std::optional(reading.value) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

std::vector<OutputNumber> those_that_work(const Candidates& candidates,
                                          evaluate::Document& document) {
  std::vector<OutputNumber> numbers;
  for (const Candidate& candidate : candidates) {
    for (const Attributes& way : candidate.ways) {
      const auto value = try_reading(way, document);
      if (!value) continue;
      numbers.push_back({candidate.label, way, *value});
      break;
    }
  }
  return numbers;
}

}  // namespace

std::vector<OutputNumber> find_output_numbers(std::string_view bytes) try {
  evaluate::Document document("", bytes);
  if (bytes.starts_with("SQLite format 3"))
    return those_that_work(
        {{"tables", {{{"sql", "SELECT count(*) FROM sqlite_master WHERE type = 'table'"}}}}},
        document);

  const std::string_view text = document.plain_text();
  const std::string_view start = text::trim(text).substr(0, 1);
  Candidates candidates;
  if (start == "{" || start == "[")
    search_json(nlohmann::ordered_json::parse(text, nullptr, false), "", "value", 0, candidates);
  if (pugi::xml_document xml;
      start == "<" &&
      xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8))
    search_xml(xml, candidates);
  if (candidates.empty() && text.find_first_of("=:") > text.find('\n'))
    search_table(text, candidates);
  std::vector<OutputNumber> numbers = those_that_work(candidates, document);
  if (!numbers.empty()) return numbers;
  candidates.clear();
  search_lines(text, candidates);
  return those_that_work(candidates, document);
} catch (const InputError&) {
  return {};  // For example, a zip file that is not a workbook.
}

}  // namespace ballast::starter
