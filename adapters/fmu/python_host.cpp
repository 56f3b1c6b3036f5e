#include "ballast/adapters/fmu/python_host.h"

#include <fmt/format.h>

#include "ballast/adapters/workers/workers.h"
#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/shared_library.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr const char* kPythonLibraryVariable = "BALLAST_PYTHON_LIBRARY";

}  // namespace

evaluate::Environment environment_of_python(const study::Study& study,
                                            const std::filesystem::path& python,
                                            const evaluate::Environment& given) {
  constexpr std::string_view kQuestion = "ballast_library.py";
  const nlohmann::json answer = ask_worker(
      {.script = {.commands = {{python, {std::string(kQuestion)}}}, .environment = given},
       .files = worker_files({kQuestion})},
      "library.json", study.model.place);
  if (answer.at("library").is_null()) {
    study.model.fail(
        fmt::format("this FMU runs Python inside it, and {} has no shared library; on Debian and "
                    "Ubuntu install libpython3-dev, or name another Python with python=\"...\"",
                    python.generic_string()));
  }
  return {{kPythonLibraryVariable, answer.at("library")},
          {"PYTHONHOME", answer.at("home")},
          {"PYTHONPATH", answer.at("path")},
          {"PYTHONDONTWRITEBYTECODE", "1"}};
}

void load_python_of_environment() {
  const std::string files = evaluate::inherited_value(kPythonLibraryVariable);
  if (files.empty()) return;
  for (const std::string_view file : text::lines(files)) {
    if (const platform::SharedLibrary python(file, true); !python.error().empty())
      throw evaluate::ModelError("Python cannot be loaded: " + python.error());
  }
}

}  // namespace ballast::adapters
