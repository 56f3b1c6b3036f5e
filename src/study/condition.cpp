#include "ballast/study/condition.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

/// Where any of the `marks` stands outside all brackets.
std::vector<std::size_t> outer_marks(std::string_view formula, std::string_view marks) {
  std::vector<std::size_t> found;
  int depth = 0;
  for (std::size_t at = 0; at < formula.size(); ++at) {
    depth += formula[at] == '(' ? 1 : formula[at] == ')' ? -1 : 0;
    if (depth == 0 && marks.find(formula[at]) != std::string_view::npos) found.push_back(at);
  }
  return found;
}

std::vector<std::string_view> joined_parts(std::string_view formula) {
  std::vector<std::string_view> parts;
  std::size_t from = 0;
  for (const std::size_t at : outer_marks(formula, "&")) {
    if (at >= from) parts.push_back(formula.substr(from, at - from));
    from = at + 1;
  }
  parts.push_back(formula.substr(from));
  std::erase(parts, "");
  return parts;
}

}  // namespace

Condition::Condition(std::string formula, Place place, const Compile& compile)
    : formula_(std::move(formula)), place_(std::move(place)) {
  const text::Expression whole = compile(formula_);
  if (formula_.find_first_of("<>=") == std::string::npos) {
    throw InputError(place_, fmt::format("<require>: \"{0}\" compares nothing; write it like "
                                         "\"{0} &lt;= 100\"",
                                         text::excerpt(formula_)));
  }
  if (!outer_marks(formula_, "|?").empty()) {
    clauses_.push_back({whole});
    return;
  }
  for (const std::string_view part : joined_parts(formula_)) {
    const std::vector<std::size_t> marks = outer_marks(part, "<>=!");
    if (marks.empty()) {
      clauses_.push_back({compile(part)});
      continue;
    }
    // 0 < x < 5 would compare the 0 or 1 of its first half with 5, and always be true.
    if (marks.back() > marks.front() + 1) {
      throw InputError(place_, fmt::format("<require>: \"{}\" has two comparisons in a row; give "
                                           "each a <require> of its own",
                                           text::excerpt(part)));
    }
    clauses_.push_back({compile(part.substr(0, marks.front())),
                        std::string(part.substr(marks.front(), marks.size())),
                        compile(part.substr(marks.back() + 1))});
  }
}

std::vector<std::size_t> Condition::used() const {
  std::vector<std::size_t> all;
  for (const Clause& clause : clauses_) {
    all.insert(all.end(), clause.left.used().begin(), clause.left.used().end());
    if (clause.right)
      all.insert(all.end(), clause.right->used().begin(), clause.right->used().end());
  }
  return all;
}

std::vector<std::size_t> Condition::equated() const {
  Condition equations = *this;
  std::erase_if(equations.clauses_, [](const Clause& clause) { return clause.relation != "=="; });
  return equations.used();
}

double Condition::violation(std::span<const double> point) const {
  constexpr double kRoundOff = 1e-13;
  // Of a broken clause whose sides are equal or have no distance.
  constexpr double kUnmeasured = 1;
  double sum = 0;
  for (const Clause& clause : clauses_) {
    const double left = clause.left(point);
    if (!clause.right) {
      sum += left != 0 && !std::isnan(left) ? 0 : kUnmeasured;
      continue;
    }
    const double right = (*clause.right)(point);
    const double gap = std::abs(left - right);
    const bool are_equal =
        left == right || (std::isfinite(gap) && gap <= kRoundOff * std::abs(right));
    const char has = are_equal ? '=' : left < right ? '<' : left > right ? '>' : '?';
    const bool holds = clause.relation == "!=" ? has == '<' || has == '>'
                                               : clause.relation.find(has) != std::string::npos;
    if (!holds) sum += are_equal || !std::isfinite(gap) ? kUnmeasured : gap;
  }
  return sum;
}

}  // namespace ballast::study
