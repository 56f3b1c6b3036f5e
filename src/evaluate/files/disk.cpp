#include "ballast/evaluate/files/disk.h"

#include <fmt/core.h>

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

void make_own_folder(const fs::path& folder) {
  if (!fs::is_symlink(folder)) return make_folder(folder);
  const fs::path original = fs::canonical(folder);
  fs::remove(folder);
  make_folder(folder);
  for (const auto& entry : fs::directory_iterator(original))
    fs::create_symlink(entry.path(), folder / entry.path().filename());
}

void write_file_or_program(const fs::path& file, std::string_view bytes) {
  fs::remove(file);
  text::write_bytes(file, bytes);
  if (bytes.starts_with("#!") || bytes.starts_with("\177ELF"))
    fs::permissions(file, fs::perms::owner_exec, fs::perm_options::add);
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

void fail_for_full_disk(const fs::path& folder) {
  throw SystemError(fmt::format("the disk that holds {} is full; free some space and run again",
                                folder.string()));
}

void require_room(const fs::path& folder, bool try_writing) {
  constexpr std::size_t kLeastRoom = 1 << 16;
  std::error_code error;
  const fs::space_info space = fs::space(folder, error);
  if (!error && space.capacity > 0 && space.available < kLeastRoom) fail_for_full_disk(folder);
  if (!try_writing) return;
  text::write_bytes(folder / "ballast.room", std::string(kLeastRoom, ' '));
  fs::remove(folder / "ballast.room", error);
}

}  // namespace ballast::evaluate
