#include "ballast/evaluate/files/disk.h"

#include <fmt/format.h>

#include <random>

#include "ballast/platform/files.h"
#include "ballast/platform/paths.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {

namespace fs = std::filesystem;

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!fs::create_directory(folder, error) && error) fs::create_directories(folder, error);
  if (error)
    throw SystemError(
        fmt::format("cannot make the folder {}: {}", folder.generic_string(), error.message()));
}

void make_own_folder(const fs::path& folder) {
  if (!platform::is_link(folder)) return make_folder(folder);
  const fs::path original = platform::real_path(fs::absolute(folder).generic_string());
  int error = platform::remove_file(folder);
  make_folder(folder);
  for (const auto& entry : fs::directory_iterator(original)) {
    if (error == 0) error = platform::make_link(entry.path(), folder / entry.path().filename());
  }
  if (error != 0)
    throw SystemError(fmt::format("cannot make the folder {}: {}", folder.generic_string(),
                                  platform::error_text(error)));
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
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    if (platform::is_link(entry.path())) continue;
    if (entry.is_directory(error)) bytes += folder_size(entry.path());
    if (entry.is_regular_file(error)) bytes += entry.file_size(error);
  }
  return bytes;
}

void fail_for_full_disk(const fs::path& folder) {
  throw SystemError(fmt::format("the disk that holds {} is full; free some space and run again",
                                folder.generic_string()));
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
