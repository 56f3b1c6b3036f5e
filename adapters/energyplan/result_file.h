#pragma once

#include "ballast/adapters/outputs/selection.h"

namespace ballast::adapters {

/// Reads an <output> of an EnergyPLAN result: `label`, `column` with `row` or `reduce`, or
/// `warning`. The 8784 hourly rows are split only for an output that needs them.
ReadFunction energyplan_reader(const study::Element& output);

/// A reading that passes on the result's warnings, a line each.
evaluate::Reading energyplan_warnings(evaluate::Document& document);

/// For <series column>: the hourly values of a column of the result's table.
ReadFunction energyplan_series_reader(const study::Element& element);

}  // namespace ballast::adapters
