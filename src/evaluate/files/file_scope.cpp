#include "ballast/evaluate/files/file_scope.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "ballast/evaluate/files/file_pattern.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

bool has_part(std::string_view path, std::string_view part) {
  return path.find(part) != std::string_view::npos;
}

/// Whether common software keeps it for itself, and changes it without changing any result.
bool is_byproduct(const std::string& path) {
  static const std::array kParts{
      "/__pycache__", "/.git/", "/.cache/fontconfig", "/.fontconfig", "/.cache/matplotlib",
      "/.matplotlib", "/.cache/mesa_shader_cache", "/.julia/logs", "/.julia/compiled",
      "/hsperfdata_", "/.Xauthority", "/tmp/.X", "/dev/shm/sem.",
      // A Wine prefix, but for the programs that are installed in it.
      "/.wine-", "/wineserver", "/drive_c/windows", "/dosdevices", "/system.reg", "/user.reg",
      "/userdef.reg", "/.update-timestamp", "/.ciopfs",
      // Windows Explorer's own files, and the one by which Office marks a document as open.
      "/desktop.ini", "/Thumbs.db", "/~$"};
  static const std::array kMachineState{
      "/run",       "/var/run",   "/var/cache",    "/etc/ld.so.cache", "/etc/passwd",
      "/etc/group", "/etc/hosts", "/etc/hostname", "/etc/resolv.conf", "/etc/machine-id",
      "/etc/mtab"};
  // Removable disks are mounted under /run/media.
  return std::any_of(kParts.begin(), kParts.end(),
                     [&](const char* part) { return has_part(path, part); }) ||
         (!platform::is_within(path, "/run/media") &&
          std::any_of(kMachineState.begin(), kMachineState.end(),
                      [&](const char* place) { return platform::is_within(path, place); }));
}

/// Debian's own Python packages, in /usr/lib, are the system's.
bool is_python_package(const std::string& path) {
  return has_part(path, "/site-packages") ||
         (has_part(path, "/dist-packages") && !platform::is_within(path, "/usr/lib"));
}

/// Whether a name in a results folder is that of a failed run, a kept one or a cluster's spool.
bool is_record_of_runs(std::string_view name) {
  return name.starts_with("failed/run-") || platform::is_within(name, ".slurm") ||
         (name.size() > 5 && name.starts_with("runs/") && text::is_digit(name[5]) &&
          name.find_first_not_of("0123456789", 5) == name.find('/', 5));
}

}  // namespace

FileScope::FileScope(Places places)
    : places_(std::move(places)),
      real_study_folder_(platform::real_path(places_.study_folder)),
      real_scratch_(platform::real_path(places_.scratch)),
      home_(platform::home_folder()) {
  if (home_ == "/") home_.clear();
  for (std::string* place : {&places_.cache_file, &places_.results_folder})
    *place = respelt(*place);
  for (const std::string& file : platform::own_stream_files())
    own_streams_.push_back(respelt(file));
}

const std::optional<ResultsMarker>& FileScope::own_marker(const std::string& folder) const {
  const auto [known, is_new] = markers_.try_emplace(folder);
  if (is_new) known->second = read_marker(folder);
  // Another study's results may well be this one's input.
  if (is_new && known->second && known->second->study != platform::name_of(places_.study_file))
    known->second.reset();
  return known->second;
}

bool FileScope::is_result(const std::string& path) const {
  const auto is_in = [&](const std::string& folder) {
    if (path == folder || !platform::is_within(path, folder) || !own_marker(folder)) return false;
    const std::string name = path.substr(folder.size() + 1);
    return name == kResultsMarker || name == kPartialEvaluations || is_record_of_runs(name) ||
           own_marker(folder)->files.contains(name);
  };
  const std::string& study = places_.study_folder;
  // Earlier results, with another --out, are looked for in the study's folder and those in it.
  return is_in(places_.results_folder) ||
         (platform::is_within(path, study) &&
          (is_in(study) || is_in(path.substr(0, path.find('/', study.size() + 1)))));
}

bool FileScope::is_ballasts(const std::string& path) const {
  const std::string& cache = places_.cache_file;
  if (!cache.empty() && path.starts_with(cache)) {
    const std::string ending = path.substr(cache.size());
    if (text::position_of({"", "-wal", "-shm", "-journal"}, ending) ||
        ending.starts_with(".damaged"))
      return true;
  }
  return platform::is_within(path, places_.study_folder + "/.ballast") || is_among_runs(path) ||
         is_result(path);
}

bool FileScope::is_among_runs(const std::string& path) const {
  return has_part(path, "/ballast-runs-") || has_part(path, "/ballast_runs_") ||
         has_part(path, "/.ballast/scratch/") ||
         (!platform::is_within(places_.study_folder, places_.scratch) &&
          (platform::is_within(path, places_.scratch) || platform::is_within(path, real_scratch_)));
}

bool FileScope::is_ignored(const std::string& path) const {
  return std::any_of(places_.ignored.begin(), places_.ignored.end(),
                     [&](const std::string& pattern) { return pattern_covers(pattern, path); });
}

bool FileScope::leaves_out(const std::string& path) const {
  const bool in_study = platform::is_within(path, places_.study_folder);
  return is_byproduct(in_study ? "." + path.substr(places_.study_folder.size()) : path) ||
         is_ballasts(path) || is_ignored(path) || text::position_of(own_streams_, path);
}

bool FileScope::is_users(const std::string& path) const {
  return !platform::is_system_path(path) || platform::is_within(path, places_.study_folder) ||
         platform::is_within(path, home_) || is_python_package(path);
}

bool FileScope::is_installed(const std::string& path) const {
  return !is_users(path) || is_python_package(path) || platform::is_python_library(path);
}

bool FileScope::is_common_folder(const std::string& path) const {
  return path != places_.study_folder &&
         (platform::is_within(places_.study_folder, path) ||
          platform::is_within(real_study_folder_, path) || platform::is_within(home_, path) ||
          platform::is_shared_folder(path));
}

std::string FileScope::respelt(const std::string& path) const {
  return platform::is_within(path, real_study_folder_) &&
                 !platform::is_within(path, places_.study_folder)
             ? places_.study_folder + path.substr(real_study_folder_.size())
             : path;
}

std::string FileScope::shown(const std::string& path) const {
  if (path == places_.study_folder) return ".";
  return platform::is_within(path, places_.study_folder)
             ? path.substr(places_.study_folder.size() + 1)
             : path;
}

}  // namespace ballast::evaluate
