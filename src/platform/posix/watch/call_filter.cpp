#include "ballast/platform/posix/watch/call_filter.h"

#include <fcntl.h>
#include <linux/audit.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstddef>

namespace ballast::platform {
namespace {

constexpr sock_filter load_word(std::size_t offset) {
  return {BPF_LD | BPF_W | BPF_ABS, 0, 0, static_cast<std::uint32_t>(offset)};
}

constexpr sock_filter verdict(std::uint32_t what) { return {BPF_RET | BPF_K, 0, 0, what}; }

/// Skips `if_so` or `if_not` instructions.
constexpr sock_filter branch(int comparison, std::uint32_t value, std::size_t if_so,
                             std::size_t if_not) {
  return {static_cast<std::uint16_t>(BPF_JMP | comparison | BPF_K),
          static_cast<std::uint8_t>(if_so), static_cast<std::uint8_t>(if_not), value};
}

[[maybe_unused]] void add_architecture(std::uint32_t architecture, int WatchedCall::*number,
                                       std::vector<sock_filter>& filter) {
  using Test = WatchedCall::Test;
  std::vector<sock_filter> part{load_word(offsetof(seccomp_data, nr))};
  for (std::uint32_t position = 0; const WatchedCall& call : watched_calls()) {
    const sock_filter stop = verdict(SECCOMP_RET_TRACE | position++);
    if (call.*number < 0) continue;
    const auto wanted = static_cast<std::uint32_t>(call.*number);
    if (call.test == Test::always) {
      part.insert(part.end(), {branch(BPF_JEQ, wanted, 0, 1), stop});
      continue;
    }
    const bool stops_if_so = call.test != Test::lacks;
    // Both processors are little-endian, so an argument's low half comes first.
    part.insert(part.end(), {branch(BPF_JEQ, wanted, 0, 4),
                             load_word(offsetof(seccomp_data, args) + 8 * call.tested),
                             branch(call.test == Test::equals ? BPF_JEQ : BPF_JSET, call.value,
                                    stops_if_so ? 0 : 1, stops_if_so ? 1 : 0),
                             stop, verdict(SECCOMP_RET_ALLOW)});
  }
  part.push_back(verdict(SECCOMP_RET_ALLOW));
  filter.insert(filter.end(), {load_word(offsetof(seccomp_data, arch)),
                               branch(BPF_JEQ, architecture, 0, part.size())});
  filter.insert(filter.end(), part.begin(), part.end());
}

}  // namespace

const std::vector<WatchedCall>& watched_calls() {
  using enum WatchedCall::Action;
  using enum WatchedCall::Test;
  // The second numbers are from the kernel's syscall_32.tbl. The C library makes fstat of a call
  // with AT_EMPTY_PATH, which names no file.
  static const std::vector<WatchedCall> calls{
      {SYS_openat, 295, open, 1, true},
      {SYS_newfstatat, 300, look, 1, true, lacks, 3, AT_EMPTY_PATH},
      {SYS_statx, 383, look, 1, true, lacks, 2, AT_EMPTY_PATH},
      {SYS_openat2, 437, open_how, 1, true},
      {SYS_faccessat, 307, look, 1, true},
      {SYS_faccessat2, 439, look, 1, true},
      {SYS_readlinkat, 305, look, 1, true},
      {SYS_execve, 11, execute},
      {SYS_execveat, 358, execute, 1, true},
      {SYS_truncate, 92, write},
      {SYS_linkat, 303, write, 3, true},
      {SYS_symlinkat, 304, write, 2, true},
      {SYS_unlinkat, 301, remove, 1, true},
      {SYS_mkdirat, 296, make_folder, 1, true},
      {SYS_renameat, 302, rename, 1, true},
      {SYS_renameat2, 353, rename, 1, true},
      {SYS_kill, 37, signal, 1},
      {SYS_tgkill, 270, signal, 2},
      {SYS_pidfd_send_signal, 424, signal, 1},
      {SYS_ptrace, 26, trace},
      {SYS_clone, 120, clone, 0, false, has, 0, CLONE_UNTRACED},
      {SYS_prctl, 172, die_with_parent, 0, false, equals, 0, PR_SET_PDEATHSIG},
      {SYS_chroot, 61, change_root},
      {SYS_pivot_root, 217, change_root},
#ifdef __x86_64__
      {SYS_open, 5, open},
      {SYS_creat, 8, write},
      {SYS_stat, 106, look},
      {SYS_lstat, 107, look},
      {-1, 195, look},   // stat64
      {-1, 196, look},   // lstat64
      {-1, 193, write},  // truncate64
      {SYS_access, 33, look},
      {SYS_readlink, 85, look},
      {SYS_link, 9, write, 1},
      {SYS_symlink, 83, write, 1},
      {SYS_unlink, 10, remove},
      {SYS_mkdir, 39, make_folder},
      {SYS_rename, 38, rename},
#endif
  };
  return calls;
}

const std::vector<sock_filter>& call_filter() {
  static const std::vector<sock_filter> whole = [] {
    std::vector<sock_filter> filter;
#if defined(__x86_64__)
    add_architecture(AUDIT_ARCH_X86_64, &WatchedCall::number, filter);
    add_architecture(AUDIT_ARCH_I386, &WatchedCall::number_i386, filter);
#elif defined(__aarch64__)
    add_architecture(AUDIT_ARCH_AARCH64, &WatchedCall::number, filter);
#endif
    if (!filter.empty()) filter.push_back(verdict(SECCOMP_RET_ALLOW));
    return filter;
  }();
  return whole;
}

bool install_filter(const std::vector<sock_filter>& filter) {
  const sock_fprog program{static_cast<unsigned short>(filter.size()),
                           const_cast<sock_filter*>(filter.data())};
  // Without this flag, kernels before 5.16 slow a filtered process down against Spectre.
  const auto install = [&] {
    return ::syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW,
                     &program) == 0;
  };
  // Only an administrator may install one and still gain privileges.
  return install() || (::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && install());
}

}  // namespace ballast::platform
