#include "ballast/platform/posix/watch/watcher.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <set>
#include <utility>

#include "ballast/platform/guardian.h"
#include "ballast/platform/paths.h"
#include "ballast/platform/posix/watch/call_filter.h"
#include "ballast/platform/posix/watch/spare_core.h"
#include "ballast/platform/signals.h"

namespace ballast::platform {
namespace {

constexpr std::uint64_t kTraceOptions = PTRACE_O_TRACESECCOMP | PTRACE_O_TRACEEXEC |
                                        PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK |
                                        PTRACE_O_TRACECLONE;

/// ptrace and process_vm_readv take numbers, and other processes' addresses, as pointers.
void* as_pointer(std::uint64_t value) {
  return reinterpret_cast<void*>(value);  // NOLINT(performance-no-int-to-ptr)
}

/// A memory page of a process may be the last that it has, so no read crosses the end of one.
std::string read_to_page_end(pid_t process, std::uint64_t address, std::size_t most) {
  constexpr std::uint64_t kPageBytes = 4096;
  std::string bytes(std::min<std::uint64_t>(most, kPageBytes - address % kPageBytes), '\0');
  const iovec ours{bytes.data(), bytes.size()};
  const iovec theirs{as_pointer(address), bytes.size()};
  bytes.resize(std::max<ssize_t>(0, ::process_vm_readv(process, &ours, 1, &theirs, 1, 0)));
  return bytes;
}

/// The absolute form of a path that is relative to a task's descriptor or AT_FDCWD. Empty if it
/// names no file that could hold data.
std::string locate(pid_t task, int folder, const std::string& path) {
  if (path.empty()) return "";
  std::string whole = path;
  if (path[0] != '/') {
    const std::string link = folder == AT_FDCWD ? "/cwd" : "/fd/" + std::to_string(folder);
    std::error_code gone;
    whole = std::filesystem::read_symlink("/proc/" + std::to_string(task) + link, gone);
    if (!whole.starts_with('/')) return "";
    whole.append("/").append(path);
  }
  whole = normal_path(whole);
  const bool is_device = is_within(whole, "/dev") && !is_within(whole, "/dev/shm");
  return is_device || is_within(whole, "/proc") || is_within(whole, "/sys") ? "" : whole;
}

/// Follows the processes of one command with ptrace, and tells a listener what they do.
class Tracer {
 public:
  Tracer(pid_t command, WatchListener& listener) : listener_(listener), members_{command} {}

  void follow() {
    int status = 0;
    for (pid_t task = 0; (task = next_event(status)) > 0 || errno == EINTR;) {
      if (task > 0) WIFSTOPPED(status) ? on_stop(task, status) : on_end(task, status);
    }
    listener_.note(WatchKind::ended, 0);
  }

 private:
  /// Calls come in bursts, and waking an idle core for each one costs more than the call.
  pid_t next_event(int& status) const {
    constexpr std::chrono::microseconds kLongestGapInBurst{500};
    const auto end_of_burst = std::chrono::steady_clock::now() + kLongestGapInBurst;
    while (spare_core_.is_there() && std::chrono::steady_clock::now() < end_of_burst) {
      if (const pid_t task = ::waitpid(-1, &status, __WALL | WNOHANG); task != 0) return task;
    }
    return ::waitpid(-1, &status, __WALL);
  }

  void on_end(pid_t task, int status) {
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL && !sent_kill_ &&
        !bound_to_parent_.contains(task)) {
      listener_.note(WatchKind::killed, task);
    }
    listener_.forget(task);
  }

  void on_stop(pid_t task, int status) {
    members_.insert(task);
    const int event = status >> 16;
    int signal = 0;
    if (event == PTRACE_EVENT_SECCOMP) {
      is_filtered_ = true;
      on_call(task);
      if (std::exchange(has_resumed_, false)) return;
    } else if (event == PTRACE_EVENT_EXEC) {
      // The filter's calls would fail in odd ways without a tracer, so it must end with us.
      if (is_filtered_)
        ::ptrace(PTRACE_SETOPTIONS, task, nullptr, as_pointer(kTraceOptions | PTRACE_O_EXITKILL));
      listener_.started_program(task);
    } else if (event == PTRACE_EVENT_STOP && WSTOPSIG(status) != SIGTRAP) {
      listener_.note(WatchKind::suspended, task);
      ::ptrace(PTRACE_LISTEN, task, nullptr, nullptr);
      return;
    } else if (event == 0) {
      signal = WSTOPSIG(status);
      if (is_sent_to_end(signal)) on_ending_signal(task);
    }
    ::ptrace(PTRACE_CONT, task, nullptr, as_pointer(static_cast<std::uint64_t>(signal)));
  }

  /// A program may catch it, write what it has so far and exit with 0.
  void on_ending_signal(pid_t task) {
    siginfo_t signal{};
    if (::ptrace(PTRACE_GETSIGINFO, task, nullptr, &signal) == 0 && signal.si_code == SI_USER &&
        !members_.contains(signal.si_pid)) {
      listener_.note(WatchKind::killed, task);
    }
  }

  void on_call(pid_t task) {
    using Action = WatchedCall::Action;
    using Kind = WatchKind;
    __ptrace_syscall_info info{};
    if (::ptrace(PTRACE_GET_SYSCALL_INFO, task, as_pointer(sizeof info), &info) < 0 ||
        info.seccomp.ret_data >= watched_calls().size()) {
      if (errno != ESRCH) listener_.note(Kind::hides, task);  // Linux before 5.3
      return;
    }
    const WatchedCall& call = watched_calls()[info.seccomp.ret_data];
    const auto argument = [&](int position) { return info.seccomp.args[position]; };
    const auto path_at = [&](int position) {
      return locate(task, call.has_at ? static_cast<int>(argument(position - 1)) : AT_FDCWD,
                    text_at(task, argument(position)));
    };
    switch (call.action) {
      case Action::open: {
        const std::string path = path_at(call.path);
        const int flags = static_cast<int>(argument(call.path + 1));
        if ((flags & O_ACCMODE) == O_RDONLY) resume_early(task, path);
        return on_open(task, path, flags);
      }
      case Action::open_how: {
        int flags = 0;
        read_to_page_end(task, argument(call.path + 1), sizeof flags)
            .copy(reinterpret_cast<char*>(&flags), sizeof flags);
        return on_open(task, path_at(call.path), flags);
      }
      case Action::look: {
        const std::string path = path_at(call.path);
        resume_early(task, path);
        return listener_.touch(Kind::look, task, path);
      }
      case Action::execute:
        return listener_.touch(Kind::execute, task, path_at(call.path));
      case Action::write:
        return listener_.touch(Kind::write, task, path_at(call.path));
      case Action::remove:
        return listener_.touch(Kind::remove, task, path_at(call.path));
      case Action::make_folder:
        return listener_.touch(Kind::make_folder, task, path_at(call.path));
      case Action::rename:
        // Moving a file into the run's folder is a way to read it.
        listener_.touch(Kind::read, task, path_at(call.path));
        listener_.touch(Kind::remove, task, path_at(call.path));
        return listener_.touch(Kind::write, task, path_at(call.path + (call.has_at ? 2 : 1)));
      case Action::signal:
        return on_sending(task, static_cast<pid_t>(argument(0)),
                          static_cast<int>(argument(call.path)));
      case Action::trace:
      case Action::clone:
        return listener_.note(Kind::obstructs, task);
      case Action::die_with_parent:
        bound_to_parent_.insert(task);
        return;
      case Action::change_root:
        return listener_.note(Kind::hides, task);
    }
  }

  void on_open(pid_t task, const std::string& path, int flags) {
    using enum WatchKind;
    const int access = flags & O_ACCMODE;
    if ((flags & O_PATH) != 0 || (flags & O_TMPFILE) == O_TMPFILE)
      return listener_.touch(look, task, path);
    if ((flags & O_DIRECTORY) != 0) return listener_.touch(list, task, path);
    if (access == O_RDONLY) return listener_.touch(read, task, path);
    if ((flags & (O_APPEND | O_TRUNC)) == O_APPEND) return listener_.touch(append, task, path);
    if (access == O_RDWR && (flags & (O_TRUNC | O_EXCL)) == 0)
      return listener_.touch(update, task, path);
    listener_.touch(write, task, path);
    if (access == O_RDWR) listener_.touch(read, task, path);
  }

  void resume_early(pid_t task, const std::string& path) {
    has_resumed_ = listener_.can_wait(task, path);
    if (has_resumed_) ::ptrace(PTRACE_CONT, task, nullptr, nullptr);
  }

  void on_sending(pid_t task, pid_t target, int signal) {
    if (!is_sent_to_end(signal) || target == task) return;
    sent_kill_ = sent_kill_ || signal == SIGKILL;
    listener_.note(WatchKind::kills, task);
  }

  std::string text_at(pid_t task, std::uint64_t address) {
    constexpr std::size_t kUsualPathBytes = 256;
    std::string text;
    while (address != 0 && text.size() < PATH_MAX) {
      const std::string piece = read_to_page_end(task, address + text.size(), kUsualPathBytes);
      if (piece.empty() && errno != EFAULT && errno != ESRCH)
        listener_.note(WatchKind::hides, task);
      if (piece.empty()) break;
      const std::size_t end = piece.find('\0');
      text.append(piece, 0, end);
      if (end != std::string::npos) return text;
    }
    return "";
  }

  WatchListener& listener_;
  SpareCore spare_core_;
  std::set<pid_t> members_;  ///< all that there have been
  std::set<pid_t> bound_to_parent_;
  bool sent_kill_ = false;
  bool is_filtered_ = false;
  bool has_resumed_ = false;  ///< the task whose call is being recorded
};

[[noreturn]] void serve_as_watcher(int socket, const MakeWatchListener& make_listener) try {
  // The run needs it, so it must survive whatever ends Ballast by group, name or signal.
  ::setsid();
  ::prctl(PR_SET_NAME, "run-watcher");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) ::signal(signal, SIG_IGN);
  ::signal(SIGCHLD, SIG_DFL);
  ::dup2(socket, STDIN_FILENO);
  close_descriptors_from(STDOUT_FILENO);

  pid_t command = 0;
  if (::recv(STDIN_FILENO, &command, sizeof command, MSG_WAITALL) != sizeof command) ::_exit(0);
  const std::unique_ptr<WatchListener> listener = make_listener();
  Tracer tracer(command, *listener);
  if (::ptrace(PTRACE_SEIZE, command, nullptr, as_pointer(kTraceOptions)) != 0) ::_exit(0);
  ::send(STDIN_FILENO, "+", 1, MSG_NOSIGNAL);
  tracer.follow();
  ::_exit(0);
} catch (...) {
  ::_exit(EXIT_FAILURE);  // The kernel then kills the run, which is made again.
}

}  // namespace

Watcher::Watcher(const MakeWatchListener& make_listener) {
  std::array<int, 2> ends{};
  if (call_filter().empty() ||
      ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return;
  }
  process_ = ::fork();
  if (process_ == 0) serve_as_watcher(ends[0], make_listener);
  ::close(ends[0]);
  socket_ = ends[1];
}

Watcher::~Watcher() {
  if (socket_ >= 0) ::close(socket_);
}

bool Watcher::submit() const {
  if (process_ < 0) return false;
  ::prctl(PR_SET_PTRACER, process_);  // Under Yama only an ancestor may trace unasked.
  const pid_t self = ::getpid();
  char answer = 0;
  return ::send(socket_, &self, sizeof self, MSG_NOSIGNAL) == sizeof self &&
         ::recv(socket_, &answer, 1, 0) == 1 && install_filter(call_filter());
}

}  // namespace ballast::platform
