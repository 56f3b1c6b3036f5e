#pragma once

// Files with made-up values, in the layouts of EnergyPLAN's.

#include <string>

namespace ballast::test {

/// A case with 2400 MW of wind, whose distribution is stand_in_wind.txt. It is in UTF-16 with CRLF
/// if `wide`, as EnergyPLAN saves it, and else in ASCII with LF, as scripts do.
std::string stand_in_energyplan_case(char decimal, bool wide);

/// Two comments, then 8784 values with decimal commas, and no line end after the last.
std::string stand_in_energyplan_distribution();

/// A result as version 16 writes it, down to the hourly rows: Windows-1252, CRLF, decimal commas,
/// a table of investments beside the summary, and headings that take two lines.
std::string stand_in_energyplan_result();

}  // namespace ballast::test
