#include "ballast/platform/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "ballast/platform/posix/watch/watcher.h"

namespace ballast::platform {
namespace {

std::vector<char*> null_ended(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Ballast's own environment, without the names that `settings` has, then `settings`.
std::vector<char*> environment_with(std::vector<std::string>& settings) {
  std::vector<char*> pointers = null_ended(settings);
  pointers.pop_back();
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view entry = *inherited;
    const std::string_view name = entry.substr(0, entry.find('=') + 1);
    if (std::none_of(settings.begin(), settings.end(),
                     [&](const std::string& own) { return own.starts_with(name); })) {
      pointers.push_back(*inherited);
    }
  }
  pointers.push_back(nullptr);
  return pointers;
}

bool redirect(int descriptor, const char* file, int flags) {
  const int opened = ::open(file, flags, 0666);
  return opened >= 0 && ::dup2(opened, descriptor) >= 0;
}

/// What the child needs between vfork and exec. It shares our memory until then, which is how it
/// reports back, and why it may only make system calls.
struct ChildSetup {
  const ProcessOptions& options;
  char** arguments = nullptr;
  char** environment = nullptr;
  pid_t& listing;
  const Watcher* watcher = nullptr;
  volatile int error = 0;
  volatile bool is_watched = false;
};

[[noreturn]] void become_program(ChildSetup& child) {
  const ProcessOptions& options = child.options;
  child.listing = ::setsid();
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);  // In case the guardian is killed too.
  constexpr int kAppend = O_WRONLY | O_CREAT | O_APPEND;
  const char* input = options.stdin_file.empty() ? "/dev/null" : options.stdin_file.c_str();
  if (::chdir(options.folder.c_str()) == 0 &&
      (options.channel != nullptr ? ::dup2(options.channel->far_end(), STDIN_FILENO) >= 0
                                  : redirect(STDIN_FILENO, input, O_RDONLY)) &&
      redirect(STDOUT_FILENO, options.stdout_file.c_str(), kAppend) &&
      redirect(STDERR_FILENO, options.stderr_file.c_str(), kAppend)) {
    child.is_watched = child.watcher != nullptr && child.watcher->submit();
    close_descriptors_from(STDERR_FILENO + 1);
    ::execve(child.arguments[0], child.arguments, child.environment);
  }
  child.error = errno;
  ::_exit(EXIT_FAILURE);
}

/// posix_spawn could neither list the child with the guardian nor submit it to a watcher, and fork
/// would copy the page tables of a large study for every run.
[[gnu::noinline]] pid_t spawn(ChildSetup& child) {
  // NOLINTBEGIN(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)
  const pid_t process = ::vfork();
  if (process == 0) become_program(child);
  // NOLINTEND(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)
  if (process < 0) child.error = errno;
  return process;
}

}  // namespace

Started start_process(const ProcessOptions& options, Guardian& guardian) {
  std::vector<std::string> words{(options.folder / options.program).native()};
  words.insert(words.end(), options.arguments.begin(), options.arguments.end());
  std::vector<std::string> settings{"PWD=" + options.folder.native(), guardian.tag()};
  for (const auto& [name, value] : options.environment)
    settings.push_back(std::string(name).append("=").append(value));
  std::vector<char*> argument_pointers = null_ended(words);
  std::vector<char*> environment_pointers = environment_with(settings);

  // A program that was written a moment ago is "busy" until its writer's last descriptor closes.
  constexpr int kBusyTries = 500;
  for (int tries = 1;; ++tries) {
    std::optional<Watcher> watcher;
    if (options.watch) watcher.emplace(options.watch);
    ChildSetup setup{options, argument_pointers.data(), environment_pointers.data(),
                     guardian.vacancy(), watcher ? &*watcher : nullptr};
    const pid_t child = spawn(setup);
    const int error = setup.error;
    const pid_t tracer = watcher ? watcher->process() : -1;
    if (error == 0 && setup.is_watched) return {.process = child, .watcher = tracer};
    if (error != 0 && child > 0) reap(child, guardian);
    if (tracer > 0) {
      ::kill(tracer, SIGKILL);
      wait_for_end(tracer);
    }
    if (error == 0) return {.process = child};
    if (error != ETXTBSY || tries == kBusyTries) return {.error = error};
    ::usleep(10000);
  }
}

std::optional<ProcessExit> peek_at_exit(pid_t process) {
  siginfo_t child{};
  ::waitid(P_PID, static_cast<id_t>(process), &child, WEXITED | WNOHANG | WNOWAIT);
  if (child.si_pid == 0) return std::nullopt;
  return ProcessExit{.by_signal = child.si_code != CLD_EXITED, .code = child.si_status};
}

Suspension take_suspension(pid_t process) {
  siginfo_t child{};
  ::waitid(P_PID, static_cast<id_t>(process), &child, WSTOPPED | WCONTINUED | WNOHANG);
  if (child.si_pid == 0) return Suspension::none;
  return child.si_code == CLD_CONTINUED ? Suspension::continued : Suspension::stopped;
}

void wait_for_end(pid_t process) {
  while (::waitpid(process, nullptr, 0) < 0 && errno == EINTR) {
  }
}

bool reap_if_ended(pid_t process) { return ::waitpid(process, nullptr, WNOHANG) != 0; }

void reap(pid_t process, Guardian& guardian) {
  guardian.release(process);
  wait_for_end(process);
}

}  // namespace ballast::platform
