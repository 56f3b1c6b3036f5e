#include <fmt/format.h>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/line_index.h"
#include "ballast/text/structure/tree_path.h"

namespace ballast::adapters {
namespace {

std::optional<double> truth_value(const text::Tree& tree, const text::Node& node) {
  const std::string word = text::lower(node.text);
  const bool is_fortran = tree.syntax == text::Syntax::namelist;
  if (word == "true" || (is_fortran && (word == "t" || word == ".true."))) return 1;
  if (word == "false" || (is_fortran && (word == "f" || word == ".false."))) return 0;
  return std::nullopt;
}

}  // namespace

ReadFunction path_reader(const study::Element& output) {
  allow_reader(output, {"path", "syntax", "default"});
  return [path = key_path(output), syntax = given_syntax(output), style = number_style(output),
          otherwise = output.find_number("default"),
          selection = Selection(output)](evaluate::Document& document) {
    const std::string_view source = document.plain_text();
    const auto& tree = document.once<text::Tree>(
        fmt::format("tree {} {}", syntax ? static_cast<int>(*syntax) : -1, +style.decimal),
        [&] { return read_tree(source, document.name(), syntax, style.decimal); });
    const auto& lines =
        document.once<text::LineIndex>("line index", [&] { return text::LineIndex(source); });
    const text::PathMatches found = text::follow_path(tree, path);
    if (found.values.empty()) {
      return default_reading(found.is_absent ? otherwise : std::nullopt,
                             {document.name(), lines.line_of(found.offset)}, found.problem);
    }
    Selection::Chooser matches(selection);
    for (const auto& [node, where] : found.values) {
      const Place place{document.name(), lines.line_of(node->begin)};
      const std::string shown = fmt::format("{}: {}", where, node->text);
      // JSON, YAML and TOML are written with every digit that the number has.
      const bool is_exact =
          tree.syntax != text::Syntax::ini && tree.syntax != text::Syntax::namelist;
      auto value = truth_value(tree, *node);
      if (!value && is_exact && node->text.size() == node->end - node->begin)
        value = tree.number(*node);
      if (!value && tree.syntax == text::Syntax::toml && source[node->begin] != '"')
        value = tree.number(*node);
      matches.add(value ? evaluate::Reading{.value = *value,
                                            .line = place.line,
                                            .source = text::excerpt(shown)}
                        : reading_of_cell(node->text, style, shown, place));
    }
    return matches.choice(document.name(), path);
  };
}

}  // namespace ballast::adapters
