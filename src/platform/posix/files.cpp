#include "ballast/platform/files.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "ballast/platform/error.h"

namespace ballast::platform {

namespace fs = std::filesystem;

int read_whole_file(const fs::path& file, std::string& bytes) {
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  struct stat status {};
  ::fstat(descriptor, &status);
  bytes.assign(static_cast<std::size_t>(status.st_size) + 1, '\0');
  std::size_t size = 0;
  ssize_t count = 0;
  while ((count = ::read(descriptor, &bytes[size], bytes.size() - size)) != 0) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) size += static_cast<std::size_t>(count);
    if (size == bytes.size()) bytes.resize(2 * size + 4096);  // A pipe does not know its size.
  }
  const int error = count < 0 ? errno : 0;
  ::close(descriptor);
  bytes.resize(size);
  return error;
}

int write_whole_file(const fs::path& file, std::string_view bytes) {
  const int descriptor = ::open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (::close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

int check_access(const fs::path& path, Access access) {
  const int mode = access == Access::read ? R_OK : access == Access::write ? W_OK : X_OK;
  return ::access(path.c_str(), mode) == 0 ? 0 : errno;
}

int move_file(const fs::path& from, const fs::path& to) {
  return ::rename(from.c_str(), to.c_str()) == 0 ? 0 : errno;
}

int copy_to_writable(const fs::path& from, const fs::path& to) {
  std::error_code error;
  fs::remove(to, error);
  if (!error) fs::copy_file(from, to, error);
  if (!error) fs::permissions(to, fs::perms::owner_write, fs::perm_options::add, error);
  return error.value();
}

void copy_folder(const fs::path& from, const fs::path& to) {
  std::error_code ignored;
  fs::copy(from, to, fs::copy_options::recursive | fs::copy_options::copy_symlinks, ignored);
}

int remove_file(const fs::path& file) {
  return ::unlink(file.c_str()) == 0 || errno == ENOENT ? 0 : errno;
}

int make_link(const fs::path& target, const fs::path& link) {
  return ::symlink(target.c_str(), link.c_str()) == 0 ? 0 : errno;
}

bool is_link(const fs::path& path) {
  std::error_code absent;
  return fs::is_symlink(path, absent);
}

std::FILE* open_to_write(const fs::path& file) { return std::fopen(file.c_str(), "we"); }

std::string error_text(int error) { return std::strerror(error); }

bool gains_privileges(const std::string& program) {
  struct stat status {};
  return ::stat(program.c_str(), &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID)) != 0 &&
         ::geteuid() != 0;
}

void flush_to_disk(const fs::path& file) {
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  ::fdatasync(descriptor);
  ::close(descriptor);
}

int make_private_folder(const fs::path& folder) {
  return ::mkdir(folder.c_str(), S_IRWXU) == 0 ? 0 : errno;
}

void remove_empty_folder(const fs::path& folder) noexcept { ::rmdir(folder.c_str()); }

void remove_folder(const fs::path& folder) noexcept {
  std::error_code error;
  fs::remove_all(folder, error);
  if (!error) return;
  fs::permissions(folder, fs::perms::owner_all, fs::perm_options::add, error);
  for (fs::recursive_directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    if (fs::is_directory(entry->symlink_status(error))) {
      fs::permissions(entry->path(), fs::perms::owner_all, fs::perm_options::add, error);
    }
  }
  fs::remove_all(folder, error);
}

bool is_on_network(const fs::path& folder) {
  // From statfs(2) and each file system's own headers.
  constexpr std::array<std::uint32_t, 13> kNetworkTypes{
      0x6969,      // NFS
      0x517B,      // SMB
      0xFE534D42,  // SMB2
      0xFF534D42,  // CIFS
      0x0BD00BD0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0x00C36400,  // Ceph
      0x5346414F,  // AFS
      0xAAD7AAEA,  // PanFS
      0x01161970,  // GFS2
      0x01021997,  // 9P, as WSL mounts Windows drives
      0x65735546,  // FUSE, such as sshfs
  };
  struct statfs facts {};
  return ::statfs(folder.c_str(), &facts) == 0 &&
         std::find(kNetworkTypes.begin(), kNetworkTypes.end(),
                   static_cast<std::uint32_t>(facts.f_type)) != kNetworkTypes.end();
}

bool name_matches(const std::string& pattern, const std::string& name, bool skips_hidden) {
  return ::fnmatch(pattern.c_str(), name.c_str(), skips_hidden ? FNM_PERIOD : 0) == 0;
}

AppendFile::AppendFile(const fs::path& file)
    : descriptor_(::open(file.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {}

AppendFile::~AppendFile() {
  if (is_open()) ::close(descriptor_);
}

bool AppendFile::append(std::string_view bytes) const {
  return ::write(descriptor_, bytes.data(), bytes.size()) == std::ssize(bytes);
}

// NFS sends a file's changes whenever one of its descriptors is closed.
void AppendFile::publish() const { ::close(::dup(descriptor_)); }

}  // namespace ballast::platform
