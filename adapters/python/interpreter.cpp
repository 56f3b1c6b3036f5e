#include "ballast/adapters/python/interpreter.h"

#include "ballast/adapters/external/named_paths.h"
#include "ballast/adapters/external/program.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/programs.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {

std::filesystem::path find_interpreter(const study::Study& study) {
  const std::filesystem::path folder = folder_of(study);
  if (!study.model.has("python")) {
    const std::optional<std::filesystem::path> usual = platform::usual_python();
    if (usual && platform::is_windows()) return *usual;
    return find_program(usual ? usual->filename().string() : "python3", folder, study.model.place);
  }
  std::string name = text::replace_all(with_home(study.model.text("python")), "{{study_dir}}",
                                       folder.generic_string());
  // An environment's folder stands for its Python. The last is where conda has it on Windows.
  for (const char* inside : {"/bin/python", "/Scripts/python.exe", "/python.exe"}) {
    if (platform::program_at(folder / (name + inside))) name += inside;
  }
  return find_program(name, folder, study.model.place);
}

}  // namespace ballast::adapters
