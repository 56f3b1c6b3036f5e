#pragma once

#include <filesystem>

#include "ballast/evaluate/job.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

/// Whether an FMU's library calls Python without naming a library that has it, as those of
/// pythonfmu do. Such an FMU expects a Python program to load it.
bool expects_python(const std::filesystem::path& library);

/// What a run needs in its environment to have the study's Python in its process. Throws InputError
/// if that Python has no shared library.
evaluate::Environment environment_of_python(const study::Study& study);

/// Loads the Python that such an environment names, if it names one.
void load_python_of_environment();

}  // namespace ballast::adapters
