#include "ballast/text/numbers/missing.h"

#include <algorithm>
#include <set>

#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"

namespace ballast::text {

bool marks_missing(std::string_view word) {
  static const std::set<std::string, std::less<>> kWords{
      "na",       "n/a",         "n.a",         "<na>",       "n/d",       "n.d",      "nat",
      "none",     "null",        "nil",         "nothing",    "undefined", "undef",    "missing",
      "unknown",  "empty",       "unavailable", "fail",       "fails",     "failed",   "invalid",
      "aborted",  "diverged",    "timeout",     "infeasible", "unbounded", "overflow", "skipped",
      "unsolved", "unconverged", "tbd",         "n.c",        "k.a",       "∞"};
  word = trim(word);
  if (word.size() >= 2 && word[0] == '#') {  // A spreadsheet's error, or its column is too narrow.
    return word[1] == '#' || word.ends_with('!') || word.ends_with('?') ||
           equal_ignoring_case(word, "#n/a") || equal_ignoring_case(word, "#nv");
  }
  if (!word.empty() && word.find_first_not_of('?') == std::string_view::npos) return true;
  return kWords.contains(lower(word.substr(0, word.find_last_not_of(".,;!") + 1)));
}

bool is_bad_value(std::string_view cell) {
  if (marks_missing(cell) || equal_ignoring_case(cell, "error")) return true;
  const auto number = find_number(cell, 0);
  if (!number) return false;
  const std::string before = lower(trim(cell.substr(0, number->begin)));
  const std::string_view after = trim(cell.substr(number->end));
  static const std::set<std::string, std::less<>> kHedges{
      "",  "<",  ">",     "<=",     ">=",      "≤",      "≥",  "~",   "≈",    "±",    "(",
      "*", "ca", "about", "approx", "approx.", "around", "c.", "ca.", "over", "under"};
  return kHedges.contains(before) && (after.size() <= 2 || parse_unit(after) || !before.empty());
}

}  // namespace ballast::text
