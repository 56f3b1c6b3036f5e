#include <fmt/format.h>

#include "ballast/cli/commands/commands.h"
#include "ballast/cli/new_files.h"
#include "ballast/cli/terminal.h"
#include "ballast/starter/rheia.h"
#include "ballast/text/strings.h"

namespace ballast::cli {

Exit import_command(const ImportOptions& options) {
  if (text::lower(options.format) != "rheia") {
    throw InputError(
        fmt::format("ballast import: \"{}\" is not a format; write `ballast import rheia DIR`",
                    options.format));
  }
  starter::RheiaCase source{options.source, options.design_space, options.samples};
  for (const std::string_view name : text::split(options.outputs, ',')) {
    if (!name.empty()) source.outputs.emplace_back(name);
  }
  write_new_files(starter::import_rheia(source, options.folder, warn), options.folder,
                  options.force);
  say(fmt::format("Next: read {}, then `ballast check` and `ballast run` it.",
                  (std::filesystem::path(options.folder) / "study.xml").generic_string()));
  return Exit::done;
}

}  // namespace ballast::cli
