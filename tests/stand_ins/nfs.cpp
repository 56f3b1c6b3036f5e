// A stand-in for a network file system. Under LD_PRELOAD, it says that every folder is on NFS.
// It has none of NFS's delays, and the locks are the local ones.

#include <linux/magic.h>
#include <sys/vfs.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved.
extern "C" int statfs(const char* /*path*/, struct statfs* facts) noexcept {
  *facts = {.f_type = NFS_SUPER_MAGIC};
  return 0;
}
