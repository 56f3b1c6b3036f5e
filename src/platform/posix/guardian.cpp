#include "ballast/platform/guardian.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "ballast/platform/error.h"
#include "ballast/platform/files.h"
#include "ballast/platform/process_tree.h"

namespace ballast::platform {
namespace {

static_assert(std::is_same_v<ProcessId, pid_t>);

constexpr std::size_t kMaxProcesses = 1 << 15;

[[noreturn]] void stand_guard(int pipe, std::span<const pid_t> list,
                              const std::filesystem::path& scratch) {
  // Its own session and name keep it out of whatever kills Ballast by group or by name.
  ::setsid();
  ::prctl(PR_SET_NAME, "run-guardian");
  ::dup2(pipe, STDIN_FILENO);
  close_descriptors_from(STDOUT_FILENO);
  char nothing = 0;
  while (::read(STDIN_FILENO, &nothing, 1) < 0 && errno == EINTR) {
  }
  std::vector<pid_t> leaders;
  std::copy_if(list.begin(), list.end(), std::back_inserter(leaders),
               [](pid_t id) { return id > 0; });
  for (int round = 0; round < 200; ++round) {
    std::vector<pid_t> members = process_tree(leaders);
    for (const pid_t stray : processes_tagged(Guardian::tag_of(::getpid())))
      members.push_back(stray);
    if (members.empty()) break;
    kill_processes(leaders, members);
    ::usleep(5000);
  }
  if (!scratch.empty()) remove_folder(scratch);
  ::_exit(0);
}

}  // namespace

void close_descriptors_from(int first) {
#ifdef SYS_close_range
  if (::syscall(SYS_close_range, first, ~0U, 0) == 0) return;
#endif
  constexpr int kUsualLimit = 1024;  // Before Linux 5.9, one at a time.
  for (int descriptor = first; descriptor < kUsualLimit; ++descriptor) ::close(descriptor);
}

Guardian::Guardian(const std::filesystem::path& scratch) {
  void* memory = ::mmap(nullptr, kMaxProcesses * sizeof(pid_t), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  int ends[2];
  if (memory != MAP_FAILED && ::pipe2(ends, O_CLOEXEC) == 0) process_ = ::fork();
  if (process_ < 0)
    throw SystemError(std::string("cannot start a process: ") + std::strerror(errno));
  list_ = {static_cast<pid_t*>(memory), kMaxProcesses};
  if (process_ == 0) stand_guard(ends[0], list_, scratch);
  ::close(ends[0]);
  pipe_ = ends[1];
}

Guardian::~Guardian() {
  ::close(pipe_);
  while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
  ::munmap(list_.data(), list_.size_bytes());
}

pid_t& Guardian::vacancy() {
  const auto place = std::find(list_.begin(), list_.end(), 0);
  if (place == list_.end()) throw SystemError("too many processes at once; lower --jobs");
  return *place;
}

void Guardian::release(pid_t process) {
  const auto place = std::find(list_.begin(), list_.end(), process);
  if (place != list_.end()) *place = 0;
}

}  // namespace ballast::platform
