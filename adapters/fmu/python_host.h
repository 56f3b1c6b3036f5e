#pragma once

#include <filesystem>

#include "ballast/evaluate/job.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

/// What a run needs on top of the `given` environment to have `python` in its process.
/// Throws InputError if that Python has no shared library.
evaluate::Environment environment_of_python(const study::Study& study,
                                            const std::filesystem::path& python,
                                            const evaluate::Environment& given);

/// Loads the Python that such an environment names, if it names one.
void load_python_of_environment();

}  // namespace ballast::adapters
