#include "ballast/adapters/python/interpreter.h"

#include "ballast/adapters/external/named_paths.h"
#include "ballast/adapters/external/program.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/evaluate/local/tools.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {

std::filesystem::path find_interpreter(const study::Study& study) {
  const std::filesystem::path folder = folder_of(study);
  std::string name = study.model.has("python") ? with_home(study.model.text("python"))
                     : !evaluate::find_on_path("python3") && evaluate::find_on_path("python")
                         ? "python"
                         : "python3";
  name = text::replace_all(name, "{{study_dir}}", folder.native());
  if (std::filesystem::exists(folder / name / "bin/python")) name += "/bin/python";
  return find_program(name, folder, study.model.place);
}

}  // namespace ballast::adapters
