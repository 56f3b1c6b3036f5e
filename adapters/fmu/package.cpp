#include "ballast/adapters/fmu/package.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/evaluate/files/disk.h"
#include "ballast/platform/files.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/shared_library.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/archive.h"

namespace ballast::adapters {
namespace {

/// Some Windows tools write backslashes, and others start each name with "./".
std::string path_in_fmu(const std::string& entry) {
  return std::filesystem::path(text::replace_all(entry, "\\", "/"))
      .lexically_normal()
      .generic_string();
}

std::vector<text::ArchiveEntry> safe_entries(std::string_view bytes, const std::string& file) {
  if (!bytes.starts_with("PK"))
    throw InputError({file}, "this is not an FMU, which is a zip archive; export it again");
  std::vector<text::ArchiveEntry> entries = text::list_archive(bytes, file);
  std::uint64_t total = 0;
  for (const text::ArchiveEntry& entry : entries) {
    const std::string path = path_in_fmu(entry.name);
    if (path.starts_with('/') || path == ".." || path.starts_with("../") || path.find(':') == 1 ||
        (platform::is_windows() && path.find(':') != std::string::npos)) {
      throw InputError({file}, fmt::format("its entry \"{}\" would be written outside the folder "
                                           "that it is unpacked in; do not use this FMU",
                                           text::excerpt(entry.name)));
    }
    total += std::min(entry.size, kLargestUnpackedFmuBytes + 1);
  }
  if (total > kLargestUnpackedFmuBytes || entries.size() > kMostFmuEntries) {
    throw InputError(
        {file}, fmt::format("an FMU may unpack to {} in {} at most; export it without its sources, "
                            "its documentation or the binaries of other systems",
                            text::format_bytes(kLargestUnpackedFmuBytes),
                            text::count_of(kMostFmuEntries, "file")));
  }
  return entries;
}

[[noreturn]] void refuse_without_library(const FmuDescription& fmu,
                                         const std::vector<text::ArchiveEntry>& entries,
                                         const std::string& file) {
  std::set<std::string> systems;
  bool has_sources = false;
  for (const text::ArchiveEntry& entry : entries) {
    const std::string path = path_in_fmu(entry.name);
    const std::vector<std::string_view> parts = text::split(path, '/');
    if (parts.size() > 2 && parts[0] == "binaries" && !parts[2].empty()) systems.emplace(parts[1]);
    has_sources = has_sources || path.starts_with("sources/");
  }
  throw InputError(
      {file},
      fmt::format("it has no binary for this system ({}), {}; export it again on 64-bit {}, or "
                  "with that as a target{}",
                  library_in_fmu(fmu),
                  systems.empty() ? "nor for any other"
                                  : "only for " + text::join({systems.begin(), systems.end()}),
                  platform::fmi_platform().system,
                  has_sources ? ", or compile the sources that it has with `fmpy compile`" : ""));
}

bool calls_python_unlinked(std::string_view library) {
  using namespace std::string_view_literals;
  // On Windows it is linked to python3.dll, which is found only once it has been loaded.
  if (platform::is_windows()) return library.find("python3.dll\0"sv) != std::string_view::npos;
  return library.find("\0Py_IsInitialized\0"sv) != std::string_view::npos &&
         library.find("\0libpython3"sv) == std::string_view::npos;
}

}  // namespace

std::string library_in_fmu(const FmuDescription& fmu) {
  const platform::FmiPlatform system = platform::fmi_platform();
  return fmt::format("binaries/{}/{}{}", fmu.version == 2 ? system.fmi2 : system.fmi3,
                     fmu.identifier, system.ending);
}

FmuDescription examine_fmu(std::string_view bytes, const std::string& file) {
  const std::vector<text::ArchiveEntry> entries = safe_entries(bytes, file);
  const auto find = [&](const std::string& path) {
    return std::ranges::find(entries, path,
                             [](const text::ArchiveEntry& each) { return path_in_fmu(each.name); });
  };
  const auto described = find(kFmuDescriptionFile);
  if (described == entries.end()) {
    throw InputError({file},
                     "this archive has no modelDescription.xml at its top, so it is not an FMU; "
                     "export it again");
  }
  FmuDescription fmu =
      parse_fmu_description(text::unzip(bytes, described->name, file).value_or(""), file);
  const auto library = find(library_in_fmu(fmu));
  if (library == entries.end()) refuse_without_library(fmu, entries, file);
  fmu.expects_python = calls_python_unlinked(text::unzip(bytes, library->name, file).value_or(""));
  return fmu;
}

void unpack_fmu(const std::filesystem::path& file, const std::filesystem::path& folder) {
  const std::string bytes = text::read_bytes(file);
  safe_entries(bytes, file.generic_string());
  const std::filesystem::path part = folder.generic_string() + ".part";
  platform::remove_folder(part);
  // A link in the archive becomes a plain file, so none can lead a later entry outside.
  text::unzip_each(bytes, file.generic_string(),
                   [&](const std::string& entry, const std::string& content) {
                     const std::filesystem::path path = part / path_in_fmu(entry);
                     evaluate::make_folder(path.parent_path());
                     if (!std::filesystem::is_directory(path))
                       evaluate::write_file_or_program(path, content);
                   });
  text::move_file(part, folder);
}

}  // namespace ballast::adapters
