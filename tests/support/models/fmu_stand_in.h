#pragma once

#include <map>
#include <string>

namespace ballast::test {

/// The files of the stand-in FMU of tests/stand_ins/fmu.cpp, for FMI 2 or 3, to pass to `zipped`.
/// T starts at 90 °C and cools towards `air` (10 °C) at `rate` (0.5 /s, from 0 to 5).
std::map<std::string, std::string> stand_in_fmu(int version);

}  // namespace ballast::test
