#include "ballast/text/structure/tree.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/parsers.h"

namespace ballast::text {
namespace {

struct SyntaxFacts {
  const char* name;
  const char* title;
  const char* extensions;
  Node (*parse)(const TreeSource&);
};

constexpr std::array kSyntaxes{
    SyntaxFacts{"json", "JSON", ".json .jsonc .geojson .epjson", parse_json_tree},
    SyntaxFacts{"yaml", "YAML", ".yaml .yml", parse_yaml_tree},
    SyntaxFacts{"toml", "TOML", ".toml", parse_toml_tree},
    SyntaxFacts{"ini", "INI", ".ini", parse_ini_tree},
    SyntaxFacts{"namelist", "namelist input", ".nml .namelist", parse_namelist_tree},
    SyntaxFacts{"mathprog", "MathProg data", "", parse_mathprog_tree}};

const SyntaxFacts& facts_of(Syntax syntax) {
  return kSyntaxes.at(static_cast<std::size_t>(syntax));
}

bool opens_namelist(std::string_view line) {
  return line.size() > 1 && line[0] == '&' && is_letter(line[1]);
}

bool parses_as(std::string_view text, Syntax syntax) try {
  const Tree tree = parse_tree(text, "", syntax);
  return tree.root.kind != Node::Kind::value;
} catch (const InputError&) {
  return false;
}

}  // namespace

const std::vector<std::string>& syntax_names() {
  static const std::vector<std::string> names = names_of(kSyntaxes);
  return names;
}

void TreeSource::fail(std::size_t offset, std::string_view problem) const {
  // A fault at the very end belongs to the last line that holds something.
  offset = std::min(offset, text.find_last_not_of(" \t\r\n"));
  std::string_view rest = text.substr(text.substr(0, offset).find_last_of("\r\n") + 1);
  throw InputError({file, line_at(text, offset)},
                   fmt::format("not valid {} at \"{}\": {}", facts_of(syntax).title,
                               excerpt(trim(take_line(rest)), 50), problem));
}

std::optional<double> Tree::number(const Node& node, char decimal) const {
  if (node.kind != Node::Kind::value) return std::nullopt;
  const NumberStyle style{.decimal = decimal == 0 ? '.' : decimal};
  if (syntax == Syntax::yaml && node.text.find('_') != std::string::npos && is_digit(node.text[0]))
    return parse_number(replace_all(node.text, "_", ""), style);
  return parse_number(node.text, style);
}

std::optional<Syntax> detect_syntax(std::string_view text, const std::string& file) {
  const std::string extension = lower(std::filesystem::path(file).extension().string());
  for (std::size_t i = 0; i < kSyntaxes.size(); ++i) {
    if (std::ranges::count(words(kSyntaxes.at(i).extensions), extension) > 0)
      return static_cast<Syntax>(i);
  }
  std::string_view first;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    if (opens_namelist(line)) return Syntax::namelist;
    if (line.starts_with("param") && line.size() > 5 && (is_space(line[5]) || line[5] == ':') &&
        text.find(":=") != std::string_view::npos)
      return Syntax::mathprog;
    if (first.empty() && line.find_first_of("#;!") != 0 && !line.starts_with("//")) first = line;
  }
  if (first.starts_with('{') || (first.starts_with('[') && parses_as(text, Syntax::json)))
    return Syntax::json;
  if (first.starts_with('[') || first.find('=') < first.find(':'))
    return parses_as(text, Syntax::toml) ? Syntax::toml : Syntax::ini;
  if (first.starts_with("---") || first.starts_with("- ") || first.ends_with(':') ||
      first.find(": ") != std::string_view::npos)
    return Syntax::yaml;
  return std::nullopt;
}

Tree parse_tree(std::string_view text, const std::string& file, Syntax syntax, char decimal) {
  return {syntax, facts_of(syntax).parse({text, file, syntax, decimal})};
}

}  // namespace ballast::text
