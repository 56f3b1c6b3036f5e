#pragma once

#include <string_view>
#include <vector>

#include "ballast/text/numbers/units.h"
#include "ballast/text/tables/table.h"

namespace ballast::models {

/// The unit of a column of a series, wherever the file states it: in the heading, the row under
/// it, a column of units, or the `preamble`, in that order of trust. Nothing if it states none.
///
/// Throws InputError unless that unit measures the same as one of `accepted`.
std::optional<text::Unit> stated_unit(const text::Table& table, std::string_view preamble,
                                      std::size_t column,
                                      const std::vector<std::string_view>& accepted,
                                      const Warn& warn);

/// The factor from `unit` to `wanted`, which is a rate. An amount is that of one step.
double factor_to_rate(const text::Unit& unit, std::string_view wanted, int step_minutes);

/// The unit of a name that is known to be valid.
text::Unit unit_named(std::string_view name);

}  // namespace ballast::models
