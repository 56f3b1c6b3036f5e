#include "ballast/evaluate/watch/watch_recorder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ballast/platform/paths.h"
#include "ballast/platform/process_tree.h"
#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// Enough to show that a file was read again after it was written.
constexpr int kMostRepeatsLogged = 3;

std::string link_target(const std::string& link) {
  std::error_code gone;
  return std::filesystem::read_symlink(link, gone);
}

bool gains_privileges(const std::string& program) {
  struct stat status {};
  return ::stat(program.c_str(), &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID)) != 0 &&
         ::geteuid() != 0;
}

/// The file beside `path` whose name differs from its own only in case; empty if there is none.
std::string in_another_case(const std::string& path) {
  const std::string wanted = text::lower(name_of(path));
  for (const std::string& other : paths_in(parent_of(path))) {
    if (other != path && text::lower(name_of(other)) == wanted && stamp_of(other).is_file())
      return other;
  }
  return "";
}

}  // namespace

WatchRecorder::WatchRecorder(const std::filesystem::path& run_folder)
    : named_folder_(run_folder),
      run_folder_(real_path(run_folder)),
      log_(::open(watch_log_of(run_folder).c_str(), O_WRONLY | O_CREAT | O_APPEND, 0666)) {
  if (log_ < 0) throw SystemError("cannot write the watch log");
}

WatchRecorder::~WatchRecorder() { ::close(log_); }

std::string WatchRecorder::locate(pid_t task, int folder, const std::string& path) {
  if (path.empty()) return "";
  std::string whole = path;
  if (path[0] != '/') {
    whole = link_target(folder == AT_FDCWD ? fmt::format("/proc/{}/cwd", task)
                                           : fmt::format("/proc/{}/fd/{}", task, folder));
    if (!whole.starts_with('/')) return "";
    whole.append("/").append(path);
  }
  whole = normal_path(whole);
  const bool is_device = is_within(whole, "/dev") && !is_within(whole, "/dev/shm");
  return is_device || is_within(whole, "/proc") || is_within(whole, "/sys") ? "" : whole;
}

bool WatchRecorder::can_wait(pid_t task, const std::string& path) {
  task_of(task);  // Once it goes on, it may end or become another program.
  return is_system_path(path) || is_python_library(path);
}

WatchRecorder::Task& WatchRecorder::task_of(pid_t task) {
  const auto [known, is_new] = tasks_.try_emplace(task);
  if (is_new) {
    const std::string program = name_of(link_target(fmt::format("/proc/{}/exe", task)));
    known->second = {process_name(task), program.starts_with("python"),
                     program.starts_with("wine")};
    uses_wine_ = uses_wine_ || known->second.is_wine;
  }
  return known->second;
}

void WatchRecorder::open(pid_t task, const std::string& path, int flags) {
  using enum WatchEvent::Kind;
  const int access = flags & O_ACCMODE;
  if ((flags & O_PATH) != 0 || (flags & O_TMPFILE) == O_TMPFILE) return touch(look, task, path);
  if ((flags & O_DIRECTORY) != 0) return touch(list, task, path);
  if (access == O_RDONLY) return touch(read, task, path);
  if ((flags & (O_APPEND | O_TRUNC)) == O_APPEND) return touch(append, task, path);
  if (access == O_RDWR && (flags & (O_TRUNC | O_EXCL)) == 0) return touch(update, task, path);
  touch(write, task, path);
  if (access == O_RDWR) touch(read, task, path);
}

/// Python lists each folder of its module path once, so only a second listing is surely the
/// program's own. Wine lists a folder whenever a name is spelt in another case.
WatchEvent::Kind WatchRecorder::kind_of_listing(Task& task, const std::string& folder) {
  using enum WatchEvent::Kind;
  if (task.is_wine) return name_search;
  return task.is_python && task.listed.insert(folder).second ? import_list : list;
}

WatchEvent WatchRecorder::find_file(const std::string& path) {
  // Following links is most of the cost of watching, and libraries have many files and few links.
  if (is_python_library(path)) {
    const auto [folder, is_new] = is_plain_folder_.try_emplace(parent_of(path));
    if (is_new) folder->second = real_path(folder->first) == folder->first;
    if (const auto stamp = folder->second ? stamp_unless_link(path) : std::nullopt)
      return {.path = path, .real = path, .before = *stamp};
  }
  const bool is_systems = is_system_path(path) && !is_within(path, run_folder_);
  return {.path = path, .real = is_systems ? path : real_path(path), .before = stamp_of(path)};
}

void WatchRecorder::touch(WatchEvent::Kind kind, pid_t task, const std::string& path) {
  using enum WatchEvent::Kind;
  if (path.empty()) return;
  Task& process = task_of(task);
  // Wine's server opens files for the programs of every run. Each of them looks at a file first,
  // which is all that shows of what it then does.
  if (process.name.starts_with("wineserver")) return;
  if (kind == list) kind = kind_of_listing(process, path);
  int& times = times_seen_[static_cast<char>(kind) + path];
  if (times >= (written_.contains(path) ? kMostRepeatsLogged : 1)) return;

  WatchEvent event = find_file(path);
  event.kind = kind;
  // Wine finds a name in another case by listing its folder, and then does not look at the file.
  if (kind == look && process.is_wine && !event.before.exists() && !is_system_path(event.real) &&
      path.find("/windows/") == std::string::npos)
    touch(look, task, in_another_case(path));
  // In the run's folder, a name that is free now may yet become a link to somewhere else.
  const bool is_inside = is_within(event.real, run_folder_);
  times += is_inside && !event.before.exists() ? 0 : 1;
  if (is_inside || event.before.type == FileStamp::Type::other) return;
  if (event.real != path) {
    const bool is_runs_link = is_within(real_path(parent_of(path)), run_folder_);
    if (is_runs_link && kind == remove) return;
    if (is_runs_link || is_within(path, run_folder_) || is_within(path, named_folder_) ||
        process.is_wine) {
      event.path = event.real;
    }
  }

  if (kind == execute && gains_privileges(path)) note(obstructs, task);
  if (kind == make_folder && event.before.exists()) return;
  if (kind == read && event.before.is_folder()) event.kind = process.is_wine ? name_search : list;
  if (kind == look && process.is_wine && !event.before.is_folder()) event.kind = update;
  if (event.may_write()) written_.insert(path);
  if (event.may_write() && kind != append && event.before.is_file())
    event.start = digest_of_start(event.real, event.before.size);
  log(std::move(event));
}

void WatchRecorder::started_program(pid_t task) {
  forget(task);
  // For a script this is its interpreter, which the kernel opened itself.
  touch(WatchEvent::Kind::read, task, link_target(fmt::format("/proc/{}/exe", task)));
}

void WatchRecorder::note(WatchEvent::Kind kind, pid_t task) {
  const Task& process = task_of(task);
  // Wine's server ends a program with a signal when the program asks it to.
  if (kind == WatchEvent::Kind::killed && uses_wine_) return;
  if (noted_.insert(kind).second) log({.kind = kind, .path = process.name});
}

void WatchRecorder::log(WatchEvent event) {
  event.time_ns = wall_clock_ns();
  const std::string bytes = pack_event(event);
  if (::write(log_, bytes.data(), bytes.size()) != static_cast<ssize_t>(bytes.size()))
    throw SystemError("cannot write the watch log");
  // Closing a descriptor sends the log to an NFS server, where other runs' writes are compared.
  if (event.may_write()) ::close(::dup(log_));
}

}  // namespace ballast::evaluate
