#include <fmt/format.h>

#include <array>
#include <map>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/structure/tree_path.h"

namespace ballast::adapters {

std::vector<Slot> pick_by_path(const study::Element& edit, EditSource& source) {
  using Quoting = Slot::Quoting;
  static constexpr std::array kQuotings{Quoting::json, Quoting::yaml,     Quoting::toml,
                                        Quoting::ini,  Quoting::namelist, Quoting::namelist};
  const std::string path = key_path(edit);
  if (!source.tree)
    source.tree = read_tree(source.text, source.file, source.syntax, source.style.decimal);
  const text::Tree& tree = *source.tree;
  const text::PathMatches matches = text::follow_path(tree, path);
  if (matches.values.empty()) throw InputError(source.place(matches.offset), matches.problem);

  std::map<std::size_t, std::size_t> times_picked;  // by where the value is written
  for (const auto& [node, found] : matches.values)
    times_picked[node->begin] += node->is_alias ? 0 : 1;
  std::vector<Slot> slots;
  for (const auto& [node, found] : matches.values) {
    const std::size_t times = times_picked[node->begin];
    if (times == 0) {
      throw InputError(source.place(node->begin),
                       fmt::format("{} is an alias of the value here, which others may share; pick "
                                   "this one, or give {} its own value",
                                   found, found));
    }
    if (times < node->repeats) {
      throw InputError(source.place(node->begin),
                       fmt::format("{} is one of {} values that are written once, with *; pick "
                                   "the whole list, or write them out",
                                   found, node->repeats));
    }
    if (node->begin == node->end && edit.tag == "set" && tree.syntax == text::Syntax::yaml) {
      throw InputError(
          source.place(node->begin),
          fmt::format("{} has no value to replace; write one there, such as null", found));
    }
    const char decimal = source.style.decimal == ',' ? ',' : '.';
    slots.push_back(slot_of(source.text, node->begin, node->end, node->text,
                            tree.number(*node, decimal),
                            kQuotings.at(static_cast<std::size_t>(tree.syntax))));
    slots.back().decimal = decimal;
  }
  return slots;
}

}  // namespace ballast::adapters
