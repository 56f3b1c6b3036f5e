#include "ballast/starter/output_numbers.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "ballast/adapters/external/external.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/starter/offers/input_offers.h"
#include "ballast/starter/offers/offers.h"
#include "ballast/starter/offers/table_outputs.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostCandidates = 300;
constexpr int kDeepestSearch = 20;

/// A label, and several ways to read its number. The first way that works is used.
struct Candidate {
  std::string label;
  std::vector<Attributes> ways;
  bool is_series = false;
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

void search_table(std::string_view text, Candidates& found) {
  for (TableOutput& output : outputs_in_table(text)) {
    if (found.size() < kMostCandidates)
      found.push_back({std::move(output.label), {std::move(output.reading)}, output.is_series});
  }
}

void search_keys(std::string_view text, const std::string& file, Candidates& found) try {
  const auto syntax = syntax_of_keys(text, file);
  if (!syntax) return;
  for (Offer& offer : offers_in_tree(text::parse_tree(text, file, *syntax), text)) {
    const bool is_list = offer.draft.scaled_values > 0;
    if (is_list) offer.draft.selector.emplace_back("reduce", "sum");
    if (found.size() < kMostCandidates)
      found.push_back({offer.names[0] + (is_list ? " sum" : ""), {offer.draft.selector}});
  }
} catch (const InputError&) {
  found.clear();
}

/// The results of a workbook are its formulas.
void search_formulas(std::string_view bytes, Candidates& found) {
  const text::WorkbookCells book(bytes, "");
  for (std::size_t sheet = 0; sheet < book.sheet_count(); ++sheet) {
    for (const auto& [address, cell] : book.sheet(sheet)) {
      if (!cell.has_formula || found.size() >= kMostCandidates) continue;
      const std::string defined = book.defined_name(address);
      const std::string label = defined.empty() ? book.label(address) : defined;
      if (!label.empty())
        found.push_back({label, {{{"cell", defined.empty() ? book.name(address) : defined}}}});
    }
  }
}

void search_lines(std::string_view text, Candidates& found) {
  for (const std::string_view line : text::lines(text)) {
    const std::size_t sign = line.find_first_of("=:");
    auto number = text::find_token(line, sign + 1);
    if (!number) number = text::find_token(line, 0);
    if (!number || found.size() >= kMostCandidates) continue;
    std::string_view start = line.substr(0, std::min(sign, number->begin));
    start.remove_prefix(std::min(start.find_first_not_of(" \t,;"), start.size()));
    const std::string label(text::trim(start.substr(0, start.find_last_not_of(" \t.,;") + 1)));
    const auto same = [&](const Candidate& other) { return other.label == label; };
    if (std::none_of(label.begin(), label.end(), text::is_letter) ||
        std::any_of(found.begin(), found.end(), same))
      continue;
    // If a longer label ends with this one, a regular expression is needed to tell them apart.
    const std::string pattern =
        "^[\\s,;]*" + regex_literal(label) + R"([\s=:.,;]*?\s*([-+]?\.?\d[\d.eEdD+-]*))";
    found.push_back(
        {label,
         {{{"label", label}}, {{"regex", pattern}}, {{"regex", pattern}, {"occurrence", "last"}}}});
  }
}

std::optional<double> try_reading(const Attributes& way, bool is_series,
                                  evaluate::Document& document) try {
  study::Element output{.tag = is_series ? "series" : "output"};
  for (const auto& [name, value] : way) output.attributes.push_back({name, value});
  const evaluate::Reading reading =
      (is_series ? adapters::series_reader(output) : adapters::reader_of(output))(document);
  return reading.error.empty() ? std::optional(reading.value) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

std::vector<OutputNumber> those_that_work(const Candidates& candidates,
                                          evaluate::Document& document) {
  std::vector<OutputNumber> numbers;
  for (const Candidate& candidate : candidates) {
    for (const Attributes& way : candidate.ways) {
      const auto value = try_reading(way, candidate.is_series, document);
      if (!value) continue;
      numbers.push_back({candidate.label, way, *value, candidate.is_series});
      break;
    }
  }
  return numbers;
}

}  // namespace

std::optional<double> read_number(const OutputNumber& number, std::string_view bytes,
                                  const std::string& file) {
  evaluate::Document document(file, bytes);
  return try_reading(number.reading, number.is_series, document);
}

std::vector<OutputNumber> find_output_numbers(std::string_view bytes) {
  return find_output_numbers(bytes, "");
}

std::vector<OutputNumber> find_output_numbers(std::string_view bytes, const std::string& file) try {
  evaluate::Document document(file, bytes);
  if (bytes.starts_with("SQLite format 3"))
    return those_that_work(
        {{"tables", {{{"sql", "SELECT count(*) FROM sqlite_master WHERE type = 'table'"}}}}},
        document);

  if (is_binary(bytes)) return {};
  Candidates candidates;
  if (text::is_workbook(bytes)) search_formulas(bytes, candidates);
  if (!candidates.empty()) return those_that_work(candidates, document);
  const std::string_view text = document.plain_text();
  const std::string_view start = text::trim(text).substr(0, 1);
  if (start == "{" || start == "[")
    search_json(nlohmann::ordered_json::parse(text, nullptr, false), "", "value", 0, candidates);
  if (pugi::xml_document xml;
      start == "<" &&
      xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8))
    search_xml(xml, candidates);
  if (candidates.empty()) search_keys(text, file, candidates);
  if (candidates.empty()) search_table(text, candidates);
  std::vector<OutputNumber> numbers = those_that_work(candidates, document);
  if (!numbers.empty()) return numbers;
  candidates.clear();
  search_lines(text, candidates);
  return those_that_work(candidates, document);
} catch (const InputError&) {
  return {};  // For example, a zip file that is not a workbook.
}

}  // namespace ballast::starter
