#include "ballast/cli/new_files.h"

#include "ballast/cli/terminal.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::cli {

void write_new_files(const starter::NewFiles& files, const std::filesystem::path& folder,
                     bool replace) {
  for (const auto& [name, bytes] : files) {
    if (replace || !std::filesystem::exists(folder / name) ||
        text::read_bytes(folder / name) == bytes)
      continue;
    throw InputError({(folder / name).generic_string()},
                     "this file exists; add --force to replace it");
  }
  // They get one time, so that none looks as if it had been changed since.
  const auto now = std::filesystem::file_time_type::clock::now();
  std::vector<std::string> names;
  for (const auto& [name, bytes] : files) {
    const std::filesystem::path path = folder / name;
    if (path.has_parent_path()) evaluate::make_folder(path.parent_path());
    text::write_file(path, bytes);
    std::error_code not_kept;
    std::filesystem::last_write_time(path, now, not_kept);
    if (bytes.starts_with("#!"))
      std::filesystem::permissions(path, std::filesystem::perms{0111},
                                   std::filesystem::perm_options::add);
    names.push_back(path.generic_string());
  }
  say("Wrote " + text::join(names) + ".");
}

}  // namespace ballast::cli
