#pragma once

#include <vector>

#include "ballast/study/variables.h"
#include "ballast/text/tables/table.h"

namespace ballast::study {

/// The table of designs that `attribute` names. Throws InputError if it has no row.
text::Table read_design_table(const Element& element, std::string_view attribute,
                              const Variables& variables);

/// Each row as coordinates along Variables::design. Throws InputError at the row of a value that
/// its variable does not take, and for a missing column, unless `takes_values` and the variable has
/// one.
std::vector<std::vector<double>> designs_in(const text::Table& table, const Variables& variables,
                                            bool takes_values);

}  // namespace ballast::study
