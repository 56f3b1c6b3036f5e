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
#include <set>
#include <utility>

#include "ballast/evaluate/watch/watch_recorder.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/posix/watch/call_filter.h"
#include "ballast/platform/posix/watch/spare_core.h"
#include "ballast/platform/process.h"

namespace ballast::evaluate {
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

/// Follows the processes of one command with ptrace, and tells a WatchRecorder what they do.
class Tracer {
 public:
  Tracer(pid_t command, const std::filesystem::path& run_folder)
      : recorder_(run_folder), members_{command} {}

  void follow() {
    int status = 0;
    for (pid_t task = 0; (task = next_event(status)) > 0 || errno == EINTR;) {
      if (task > 0) WIFSTOPPED(status) ? on_stop(task, status) : on_end(task, status);
    }
    recorder_.note(WatchEvent::Kind::ended, 0);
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
      recorder_.note(WatchEvent::Kind::killed, task);
    }
    recorder_.forget(task);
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
      // The filter's calls would fail in odd ways without a tracer, so it had better die with us.
      if (is_filtered_)
        ::ptrace(PTRACE_SETOPTIONS, task, nullptr, as_pointer(kTraceOptions | PTRACE_O_EXITKILL));
      recorder_.started_program(task);
    } else if (event == PTRACE_EVENT_STOP && WSTOPSIG(status) != SIGTRAP) {
      recorder_.note(WatchEvent::Kind::suspended, task);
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
      recorder_.note(WatchEvent::Kind::killed, task);
    }
  }

  void on_call(pid_t task) {
    using Action = WatchedCall::Action;
    using Kind = WatchEvent::Kind;
    __ptrace_syscall_info info{};
    if (::ptrace(PTRACE_GET_SYSCALL_INFO, task, as_pointer(sizeof info), &info) < 0 ||
        info.seccomp.ret_data >= watched_calls().size()) {
      if (errno != ESRCH) recorder_.note(Kind::hides, task);  // Linux before 5.3
      return;
    }
    const WatchedCall& call = watched_calls()[info.seccomp.ret_data];
    const auto argument = [&](int position) { return info.seccomp.args[position]; };
    const auto path_at = [&](int position) {
      return recorder_.locate(task,
                              call.has_at ? static_cast<int>(argument(position - 1)) : AT_FDCWD,
                              text_at(task, argument(position)));
    };
    switch (call.action) {
      case Action::open: {
        const std::string path = path_at(call.path);
        const int flags = static_cast<int>(argument(call.path + 1));
        if ((flags & O_ACCMODE) == O_RDONLY) resume_early(task, path);
        return recorder_.open(task, path, flags);
      }
      case Action::open_how: {
        int flags = 0;
        read_to_page_end(task, argument(call.path + 1), sizeof flags)
            .copy(reinterpret_cast<char*>(&flags), sizeof flags);
        return recorder_.open(task, path_at(call.path), flags);
      }
      case Action::look: {
        const std::string path = path_at(call.path);
        resume_early(task, path);
        return recorder_.touch(Kind::look, task, path);
      }
      case Action::execute:
        return recorder_.touch(Kind::execute, task, path_at(call.path));
      case Action::write:
        return recorder_.touch(Kind::write, task, path_at(call.path));
      case Action::remove:
        return recorder_.touch(Kind::remove, task, path_at(call.path));
      case Action::make_folder:
        return recorder_.touch(Kind::make_folder, task, path_at(call.path));
      case Action::rename:
        // Moving a file into the run's folder is a way to read it.
        recorder_.touch(Kind::read, task, path_at(call.path));
        recorder_.touch(Kind::remove, task, path_at(call.path));
        return recorder_.touch(Kind::write, task, path_at(call.path + (call.has_at ? 2 : 1)));
      case Action::signal:
        return on_sending(task, static_cast<pid_t>(argument(0)),
                          static_cast<int>(argument(call.path)));
      case Action::trace:
      case Action::clone:
        return recorder_.note(Kind::obstructs, task);
      case Action::die_with_parent:
        bound_to_parent_.insert(task);
        return;
      case Action::change_root:
        return recorder_.note(Kind::hides, task);
    }
  }

  void resume_early(pid_t task, const std::string& path) {
    has_resumed_ = recorder_.can_wait(task, path);
    if (has_resumed_) ::ptrace(PTRACE_CONT, task, nullptr, nullptr);
  }

  void on_sending(pid_t task, pid_t target, int signal) {
    if (!is_sent_to_end(signal) || target == task) return;
    sent_kill_ = sent_kill_ || signal == SIGKILL;
    recorder_.note(WatchEvent::Kind::kills, task);
  }

  std::string text_at(pid_t task, std::uint64_t address) {
    constexpr std::size_t kUsualPathBytes = 256;
    std::string text;
    while (address != 0 && text.size() < PATH_MAX) {
      const std::string piece = read_to_page_end(task, address + text.size(), kUsualPathBytes);
      if (piece.empty() && errno != EFAULT && errno != ESRCH)
        recorder_.note(WatchEvent::Kind::hides, task);
      if (piece.empty()) break;
      const std::size_t end = piece.find('\0');
      text.append(piece, 0, end);
      if (end != std::string::npos) return text;
    }
    return "";
  }

  WatchRecorder recorder_;
  SpareCore spare_core_;
  std::set<pid_t> members_;  ///< all that there have been
  std::set<pid_t> bound_to_parent_;
  bool sent_kill_ = false;
  bool is_filtered_ = false;
  bool has_resumed_ = false;  ///< the task whose call is being recorded
};

[[noreturn]] void serve_as_watcher(int socket, const std::filesystem::path& run_folder) try {
  // Whatever ends Ballast, by group, name or signal, must leave it for the run's sake.
  ::setsid();
  ::prctl(PR_SET_NAME, "run-watcher");
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) ::signal(signal, SIG_IGN);
  ::signal(SIGCHLD, SIG_DFL);
  ::dup2(socket, STDIN_FILENO);
  close_descriptors_from(STDOUT_FILENO);

  pid_t command = 0;
  if (::recv(STDIN_FILENO, &command, sizeof command, MSG_WAITALL) != sizeof command) ::_exit(0);
  Tracer tracer(command, run_folder);
  if (::ptrace(PTRACE_SEIZE, command, nullptr, as_pointer(kTraceOptions)) != 0) ::_exit(0);
  ::send(STDIN_FILENO, "+", 1, MSG_NOSIGNAL);
  tracer.follow();
  ::_exit(0);
} catch (...) {
  ::_exit(EXIT_FAILURE);  // The kernel then kills the run, which is made again.
}

}  // namespace

Watcher::Watcher(const std::filesystem::path& run_folder) {
  std::array<int, 2> ends{};
  if (call_filter().empty() ||
      ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return;
  }
  process_ = ::fork();
  if (process_ == 0) serve_as_watcher(ends[0], run_folder);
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

}  // namespace ballast::evaluate
