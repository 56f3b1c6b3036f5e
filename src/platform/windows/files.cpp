#include "ballast/platform/files.h"

#include <algorithm>
#include <cerrno>

#include "ballast/platform/programs.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

namespace fs = std::filesystem;

namespace {

constexpr std::size_t kLargestTransfer = 1 << 30;

int open_patiently(Handle& handle, const fs::path& file, DWORD access, DWORD disposition) {
  return with_patience([&] {
    handle = open_shared(file, access, disposition, FILE_ATTRIBUTE_NORMAL);
    return handle != nullptr;
  });
}

bool has_attribute(const std::wstring& path, DWORD attribute) {
  const DWORD attributes = ::GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

bool write_all(HANDLE file, std::string_view bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kLargestTransfer));
    if (!::WriteFile(file, bytes.data(), size, &count, nullptr)) return false;
  }
  return true;
}

}  // namespace

int read_whole_file(const fs::path& file, std::string& bytes) {
  if (has_attribute(system_path(file), FILE_ATTRIBUTE_DIRECTORY)) return EISDIR;
  Handle handle;
  if (const int error = open_patiently(handle, file, GENERIC_READ, OPEN_EXISTING)) return error;
  LARGE_INTEGER length{};
  ::GetFileSizeEx(handle.get(), &length);
  bytes.assign(static_cast<std::size_t>(length.QuadPart) + 1, '\0');
  std::size_t size = 0;
  int error = 0;
  for (DWORD count = 1; count > 0 && error == 0; size += count) {
    if (size == bytes.size()) bytes.resize(2 * size + 4096);  // A pipe does not know its size.
    const auto room = static_cast<DWORD>(std::min(bytes.size() - size, kLargestTransfer));
    error = with_patience([&] {
      return ::ReadFile(handle.get(), &bytes[size], room, &count, nullptr) ||
             ::GetLastError() == ERROR_BROKEN_PIPE;
    });
  }
  bytes.resize(size);
  return error;
}

int write_whole_file(const fs::path& file, std::string_view bytes) {
  Handle handle;
  // CREATE_ALWAYS would refuse a hidden file.
  if (const int error = open_patiently(handle, file, GENERIC_WRITE, OPEN_ALWAYS)) return error;
  const bool is_written =
      (::GetFileType(handle.get()) != FILE_TYPE_DISK || ::SetEndOfFile(handle.get())) &&
      write_all(handle.get(), bytes);
  return is_written ? 0 : errno_of(::GetLastError());
}

int check_access(const fs::path& path, Access access) {
  if (access == Access::execute) return program_at(path) == path ? 0 : EACCES;
  // In a folder, these are the rights to list it and to add a file.
  const DWORD right = access == Access::read ? FILE_READ_DATA : FILE_WRITE_DATA;
  return with_patience([&] { return open_shared(path, right, OPEN_EXISTING) != nullptr; });
}

int move_file(const fs::path& from, const fs::path& to) {
  const std::wstring target = system_path(to);
  return with_patience([&] {
    if (::MoveFileExW(system_path(from).c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING))
      return true;
    // Access is also denied if the file to replace is open, or a file in the folder to move.
    const DWORD error = ::GetLastError();
    const bool may_be_open =
        error == ERROR_ACCESS_DENIED &&
        !has_attribute(target, FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_DIRECTORY);
    ::SetLastError(may_be_open ? ERROR_SHARING_VIOLATION : error);
    return false;
  });
}

int copy_to_writable(const fs::path& from, const fs::path& to) {
  if (const int error = remove_file(to)) return error;
  const std::wstring copy = system_path(to);
  const int error =
      with_patience([&] { return ::CopyFileW(system_path(from).c_str(), copy.c_str(), FALSE); });
  if (error == 0) ::SetFileAttributesW(copy.c_str(), FILE_ATTRIBUTE_NORMAL);
  return error;
}

int remove_file(const fs::path& file) {
  const std::wstring path = system_path(file);
  const bool is_link_here = is_link(file);
  if (!is_link_here && has_attribute(path, FILE_ATTRIBUTE_READONLY))
    ::SetFileAttributesW(path.c_str(), FILE_ATTRIBUTE_NORMAL);
  const bool is_folder = is_link_here && has_attribute(path, FILE_ATTRIBUTE_DIRECTORY);
  const int error = with_patience(
      [&] { return is_folder ? ::RemoveDirectoryW(path.c_str()) : ::DeleteFileW(path.c_str()); });
  return error == ENOENT ? 0 : error;
}

std::FILE* open_to_write(const fs::path& file) {
  if (const int error = write_whole_file(file, "")) {
    errno = error;
    return nullptr;
  }
  return ::_wfopen(system_path(file).c_str(), L"wbN");
}

bool gains_privileges(const std::string& /*program*/) { return false; }

void flush_to_disk(const fs::path& file) {
  if (const Handle handle = open_shared(file, GENERIC_WRITE, OPEN_EXISTING))
    ::FlushFileBuffers(handle.get());
}

bool is_on_network(const fs::path& folder) {
  const std::wstring path = system_path(folder);
  std::wstring volume(path.size() + 2, L'\0');
  return ::GetVolumePathNameW(path.c_str(), volume.data(), static_cast<DWORD>(volume.size())) &&
         ::GetDriveTypeW(volume.c_str()) == DRIVE_REMOTE;
}

AppendFile::AppendFile(const fs::path& file) {
  Handle handle;
  open_patiently(handle, file, FILE_APPEND_DATA, OPEN_ALWAYS);
  descriptor_ = as_descriptor(std::move(handle));
}

AppendFile::~AppendFile() {
  if (is_open()) ::CloseHandle(as_handle(descriptor_));
}

bool AppendFile::append(std::string_view bytes) const {
  return is_open() && write_all(as_handle(descriptor_), bytes);
}

void AppendFile::publish() const {
  if (is_open()) ::FlushFileBuffers(as_handle(descriptor_));
}

}  // namespace ballast::platform
