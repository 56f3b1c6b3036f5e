#pragma once

#include <filesystem>

#include "ballast/study/study.h"

namespace ballast::adapters {

/// The Python that the model's attribute `python` names, as a program or as the folder of an
/// environment, or else the one on PATH. Throws InputError if there is none.
std::filesystem::path find_interpreter(const study::Study& study);

}  // namespace ballast::adapters
