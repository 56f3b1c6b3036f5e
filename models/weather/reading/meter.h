#pragma once

#include "ballast/models/weather/clock/timeline.h"

namespace ballast::models {

/// Whether a column keeps rising, as the readings of a cumulative meter do.
bool is_cumulative(const text::Table& table, std::size_t column);

/// Replaces a meter's readings by the amount of each step. A reading is that at its row's time, so
/// the step at one end of the year has none, and repeats its neighbour. Throws InputError where the
/// meter falls.
void take_differences(text::Table& table, const Timeline& timeline, std::size_t column);

}  // namespace ballast::models
