#include "ballast/evaluate/files/disk.h"

#include <fmt/core.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <random>

#include "ballast/text/file.h"

namespace ballast::evaluate {

namespace fs = std::filesystem;

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!fs::create_directory(folder, error) && error) fs::create_directories(folder, error);
  if (error)
    throw SystemError(
        fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
}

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

std::string random_name() {
  std::random_device random;
  return fmt::format("{:08x}{:04x}", random(), random() & 0xFFFF);
}

std::uintmax_t folder_size(const fs::path& folder) {
  std::uintmax_t bytes = 0;
  std::error_code error;
  for (const auto& entry : fs::recursive_directory_iterator(folder, error)) {
    if (fs::is_regular_file(entry.symlink_status(error))) bytes += entry.file_size(error);
  }
  return bytes;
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

void require_room(const fs::path& folder, bool try_writing) {
  constexpr std::size_t kLeastRoom = 1 << 16;
  std::error_code error;
  const fs::space_info space = fs::space(folder, error);
  if (!error && space.capacity > 0 && space.available < kLeastRoom) {
    throw SystemError(fmt::format("the disk that holds {} is full; free some space and run again",
                                  folder.string()));
  }
  if (!try_writing) return;
  text::write_bytes(folder / "ballast.room", std::string(kLeastRoom, ' '));
  fs::remove(folder / "ballast.room", error);
}

}  // namespace ballast::evaluate
