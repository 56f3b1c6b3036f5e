#include "ballast/evaluate/watch/watch_recorder.h"

#include "ballast/platform/file_stamp.h"
#include "ballast/platform/files.h"
#include "ballast/platform/paths.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"
#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// Enough to show that a file was read again after it was written.
constexpr int kMaxRepeatsLogged = 3;

/// The file beside `path` whose name differs from its own only in case; empty if there is none.
std::string in_another_case(const std::string& path) {
  const std::string wanted = text::lower(platform::name_of(path));
  for (const std::string& other : platform::paths_in(platform::parent_of(path))) {
    if (other != path && text::lower(platform::name_of(other)) == wanted &&
        platform::stamp_of(other).is_file())
      return other;
  }
  return "";
}

}  // namespace

WatchRecorder::WatchRecorder(const std::filesystem::path& run_folder, bool is_server) {
  begin_run(run_folder);
  if (is_server) server_folder_ = run_folder_;
}

void WatchRecorder::begin_run(const std::filesystem::path& run_folder) {
  named_folder_ = run_folder.generic_string();
  run_folder_ = platform::real_path(run_folder.generic_string());
  if (!log_.emplace(watch_log_of(run_folder)).is_open())
    throw SystemError("cannot write the watch log");
  times_seen_ = {};
  written_.clear();
  noted_.clear();
}

bool WatchRecorder::can_wait(platform::ProcessId task, const std::string& path) {
  task_of(task);  // Once it goes on, it may end or become another program.
  return platform::is_system_path(path) || platform::is_python_library(path);
}

WatchRecorder::Task& WatchRecorder::task_of(platform::ProcessId task) {
  const auto [known, is_new] = tasks_.try_emplace(task);
  if (is_new) {
    const std::string program = platform::name_of(platform::process_program(task));
    known->second = {platform::process_name(task), program.starts_with("python"),
                     program.starts_with("wine")};
    uses_wine_ = uses_wine_ || known->second.is_wine;
  }
  return known->second;
}

/// Python lists each folder of its module path once, so only a second listing is surely the
/// program's own. Wine lists a folder whenever a name is spelt in another case.
WatchEvent::Kind WatchRecorder::kind_of_listing(Task& task, const std::string& folder) {
  using enum platform::WatchKind;
  if (task.is_wine) return name_search;
  return task.is_python && task.listed.insert(folder).second ? import_list : list;
}

WatchEvent WatchRecorder::find_file(const std::string& path) {
  // Following links is most of the cost of watching, and libraries have many files and few links.
  if (platform::is_python_library(path)) {
    const auto [folder, is_new] = is_plain_folder_.try_emplace(platform::parent_of(path));
    if (is_new) folder->second = platform::real_path(folder->first) == folder->first;
    if (const auto stamp = folder->second ? platform::stamp_unless_link(path) : std::nullopt)
      return {.path = path, .real = path, .before = *stamp};
  }
  const bool is_systems = platform::is_system_path(path) && !platform::is_within(path, run_folder_);
  return {.path = path,
          .real = is_systems ? path : platform::real_path(path),
          .before = platform::stamp_of(path)};
}

void WatchRecorder::touch(WatchEvent::Kind kind, platform::ProcessId task,
                          const std::string& path) {
  using enum platform::WatchKind;
  if (path.empty()) return;
  const bool is_server = !server_folder_.empty();
  if (is_server && kind == look && platform::name_of(path) == kServedMark) {
    begin_run(platform::parent_of(path));
    return started_program(task);  // An empty log would mean that the run was not watched.
  }
  Task& process = task_of(task);
  // Wine's server opens files for the programs of every run. Each of them looks at a file first,
  // which is all that shows of what it then does.
  if (process.name.starts_with("wineserver")) return;
  if (kind == list) kind = kind_of_listing(process, path);
  int& times = times_seen_[static_cast<char>(kind) + path];
  if (times >= (written_.contains(path) ? kMaxRepeatsLogged : 1)) return;

  WatchEvent event = find_file(path);
  event.kind = kind;
  // Wine finds a name in another case by listing its folder, and then does not look at the file.
  if (kind == look && process.is_wine && !event.before.exists() &&
      !platform::is_system_path(event.real) && path.find("/windows/") == std::string::npos)
    touch(look, task, in_another_case(path));
  // In the run's folder, a name that is free now may yet become a link to somewhere else.
  const bool is_inside = platform::is_within(event.real, run_folder_) ||
                         (is_server && platform::is_within(event.real, server_folder_));
  times += is_inside && !event.before.exists() ? 0 : 1;
  if (is_inside || event.before.type == platform::FileStamp::Type::other) return;
  if (event.real != path) {
    const bool is_runs_link =
        platform::is_within(platform::real_path(platform::parent_of(path)), run_folder_);
    if (is_runs_link && kind == remove) return;
    if (is_runs_link || platform::is_within(path, run_folder_) ||
        platform::is_within(path, named_folder_) || process.is_wine) {
      event.path = event.real;
    }
  }

  if (kind == execute && platform::gains_privileges(path)) note(obstructs, task);
  if (kind == make_folder && event.before.exists()) return;
  if (kind == read && event.before.is_folder()) event.kind = process.is_wine ? name_search : list;
  if (kind == look && process.is_wine && !event.before.is_folder()) event.kind = update;
  if (event.may_write()) written_.insert(path);
  if (event.may_write() && kind != append && event.before.is_file())
    event.start = digest_of_start(event.real, event.before.size);
  log(std::move(event));
}

void WatchRecorder::started_program(platform::ProcessId task) {
  forget(task);
  // For a script this is its interpreter, which the kernel opened itself.
  touch(WatchEvent::Kind::read, task, platform::process_program(task));
}

void WatchRecorder::note(WatchEvent::Kind kind, platform::ProcessId task) {
  const Task& process = task_of(task);
  // Wine's server ends a program with a signal when the program asks it to.
  if (kind == WatchEvent::Kind::killed && uses_wine_) return;
  if (noted_.insert(kind).second) log({.kind = kind, .path = process.name});
}

void WatchRecorder::log(WatchEvent event) {
  event.time_ns = platform::wall_clock_ns();
  if (!log_->append(pack_event(event))) throw SystemError("cannot write the watch log");
  // Runs on other machines compare their writes with this one.
  if (event.may_write()) log_->publish();
}

}  // namespace ballast::evaluate
