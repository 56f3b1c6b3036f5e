// Folders and links. std::filesystem takes a link for what it leads to here, so it would copy or
// remove the user's own files through one.

#include <windows.h>
#include <winioctl.h>

#include <cstring>
#include <vector>

#include "ballast/platform/files.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

namespace fs = std::filesystem;

namespace {

struct FolderEntry {
  fs::path name;
  bool is_folder = false;
  bool is_link = false;
};

/// Other reparse points, such as the files that OneDrive keeps, are no links.
bool is_link_entry(const WIN32_FIND_DATAW& found) {
  return (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         (found.dwReserved0 == 0 || IsReparseTagNameSurrogate(found.dwReserved0));
}

std::vector<FolderEntry> entries_matching(const std::wstring& pattern) {
  std::vector<FolderEntry> entries;
  WIN32_FIND_DATAW found{};
  const HANDLE search = ::FindFirstFileW(pattern.c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return entries;
  do {
    const std::wstring_view name = found.cFileName;
    if (name != L"." && name != L"..")
      entries.push_back(
          {name, (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0, is_link_entry(found)});
  } while (::FindNextFileW(search, &found));
  ::FindClose(search);
  return entries;
}

std::vector<FolderEntry> entries_of(const fs::path& folder) {
  return entries_matching(system_path(folder / "*"));
}

/// A junction is a link to a folder on a local NTFS disk, and takes no special right to make.
/// The buffer is the mount point's form of REPARSE_DATA_BUFFER ([MS-FSCC] 2.1.2.5).
bool make_junction(const fs::path& target, const fs::path& link) {
  const std::wstring shown = fs::path(target).make_preferred().native();
  const std::wstring inner = LR"(\??\)" + shown;
  const std::wstring names = inner + L'\0' + shown + L'\0';
  const auto bytes = [](std::size_t characters) { return static_cast<WORD>(2 * characters); };
  const struct {
    DWORD tag;
    WORD length, reserved, inner_offset, inner_length, shown_offset, shown_length;
  } header{IO_REPARSE_TAG_MOUNT_POINT, bytes(4 + names.size()), 0, 0, bytes(inner.size()),
           bytes(inner.size() + 1),    bytes(shown.size())};
  std::vector<char> buffer(sizeof header + bytes(names.size()));
  std::memcpy(buffer.data(), &header, sizeof header);
  std::memcpy(buffer.data() + sizeof header, names.data(), bytes(names.size()));

  const Handle folder = open_shared(link, GENERIC_WRITE, OPEN_EXISTING,
                                    FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT);
  DWORD returned = 0;
  return folder && !is_on_network(target) &&
         ::DeviceIoControl(folder.get(), FSCTL_SET_REPARSE_POINT, buffer.data(),
                           static_cast<DWORD>(buffer.size()), nullptr, 0, &returned, nullptr);
}

/// Whether the folder is gone.
bool remove_tree(const fs::path& folder) {
  for (const FolderEntry& entry : entries_of(folder)) {
    if (entry.is_folder && !entry.is_link) {
      remove_tree(folder / entry.name);
    } else {
      remove_file(folder / entry.name);
    }
  }
  const std::wstring path = system_path(folder);
  ::SetFileAttributesW(path.c_str(), FILE_ATTRIBUTE_NORMAL);
  return ::RemoveDirectoryW(path.c_str()) || errno_of(::GetLastError()) == ENOENT;
}

}  // namespace

bool is_link(const fs::path& path) {
  const DWORD attributes = ::GetFileAttributesW(system_path(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
    return false;
  const std::vector<FolderEntry> found = entries_matching(system_path(path));
  return found.size() != 1 || found[0].is_link;
}

// A hard link would need no right either, but making one marks the user's file as changed.
int make_link(const fs::path& target, const fs::path& link) {
  std::error_code absent;
  if (!fs::is_directory(target, absent)) {
    // This works in Developer Mode, or for an administrator.
    ::CreateSymbolicLinkW(system_path(link).c_str(), system_path(target).c_str(),
                          SYMBOLIC_LINK_FLAG_ALLOW_UNPRIVILEGED_CREATE);
    return is_link(link) ? 0 : copy_to_writable(target, link);
  }
  if (const int error = make_private_folder(link)) return error;
  if (make_junction(target, link)) return 0;
  for (const FolderEntry& entry : entries_of(target)) {
    // Ballast's own folder may be in it, and this link in that.
    if (entry.name == ".ballast") continue;
    if (const int error = make_link(target / entry.name, link / entry.name)) return error;
  }
  return 0;
}

void copy_folder(const fs::path& from, const fs::path& to) {
  make_private_folder(to);
  for (const FolderEntry& entry : entries_of(from)) {
    if (entry.is_link) continue;
    if (entry.is_folder) {
      copy_folder(from / entry.name, to / entry.name);
    } else {
      copy_to_writable(from / entry.name, to / entry.name);
    }
  }
}

// The folder for temporary files is in the user's profile, and new folders inherit its rights.
int make_private_folder(const fs::path& folder) {
  return ::CreateDirectoryW(system_path(folder).c_str(), nullptr) ? 0 : errno_of(::GetLastError());
}

void remove_empty_folder(const fs::path& folder) noexcept {
  if (!is_link(folder)) ::RemoveDirectoryW(system_path(folder).c_str());
}

void remove_folder(const fs::path& folder) noexcept {
  std::error_code absent;
  if (is_link(folder) || !fs::is_directory(folder, absent)) {
    remove_file(folder);
    return;
  }
  // A deleted file stays until its last handle is closed, and so does a dying process's folder.
  constexpr DWORD kLongestPauseMs = 256;
  for (DWORD pause_ms = 1; !remove_tree(folder) && pause_ms <= kLongestPauseMs; pause_ms *= 4)
    ::Sleep(pause_ms);
}

}  // namespace ballast::platform
