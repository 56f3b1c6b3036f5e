#pragma once

#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/text/tables/summary_rows.h"

namespace ballast::study {

/// The table in the file that `attribute` names; of a workbook, on the element's `sheet`.
inline text::Table read_named_table(const Element& element, std::string_view attribute,
                                    std::vector<std::string> headings) {
  return text::read_table(
      element.path(attribute),
      {.headings = std::move(headings), .sheet = element.find("sheet").value_or("")},
      element.place);
}

/// The attribute `summary`.
inline text::SummaryRule summary_rule(const Element& element) {
  if (!element.has("summary")) return text::SummaryRule::check;
  return element.choice("summary", {"skip", "keep"}) == "skip" ? text::SummaryRule::skip
                                                               : text::SummaryRule::keep;
}

}  // namespace ballast::study
