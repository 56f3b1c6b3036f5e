#include "ballast/platform/windows/win32.h"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "ballast/platform/error.h"

namespace ballast::platform {
namespace {

/// Added to an error of Windows, to keep it apart from the errnos.
constexpr int kWindowsErrors = 100'000;
constexpr std::wstring_view kLongPrefix = LR"(\\?\)";

}  // namespace

std::wstring system_path(const std::filesystem::path& path) {
  std::wstring full(MAX_PATH, L'\0');
  DWORD length = ::GetFullPathNameW(path.c_str(), MAX_PATH, full.data(), nullptr);
  if (length >= MAX_PATH) {
    full.resize(length);
    length = ::GetFullPathNameW(path.c_str(), length, full.data(), nullptr);
  }
  if (length == 0) return path.native();
  full.resize(length);
  // A folder's path must leave room for a name of 8.3 characters.
  if (length < MAX_PATH - 12 || full.starts_with(kLongPrefix)) return full;
  return std::wstring(kLongPrefix) + (full.starts_with(LR"(\\)") ? L"UNC" + full.substr(1) : full);
}

std::string portable_path(std::wstring_view path) {
  const bool is_long = path.starts_with(kLongPrefix);
  std::string text = narrow(path.substr(is_long ? kLongPrefix.size() : 0));
  std::ranges::replace(text, '\\', '/');
  return is_long && text.starts_with("UNC/") ? "/" + text.substr(3) : text;
}

std::string path_of(HANDLE file) {
  if (::GetFileType(file) != FILE_TYPE_DISK) return "";
  std::wstring path(::GetFinalPathNameByHandleW(file, nullptr, 0, 0) + 1, L'\0');
  path.resize(::GetFinalPathNameByHandleW(file, path.data(), static_cast<DWORD>(path.size()), 0));
  return portable_path(path);
}

std::map<std::wstring, std::wstring, LessIgnoringCase> own_environment() {
  std::map<std::wstring, std::wstring, LessIgnoringCase> variables;
  wchar_t* block = ::GetEnvironmentStringsW();
  for (std::wstring_view entry = block; !entry.empty(); entry = entry.data() + entry.size() + 1) {
    // The names that hold each drive's current folder start with =.
    const std::size_t equals = entry.find(L'=', 1);
    if (equals != std::wstring_view::npos)
      variables.emplace(entry.substr(0, equals), entry.substr(equals + 1));
  }
  ::FreeEnvironmentStringsW(block);
  return variables;
}

int errno_of(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
      return ENOENT;
    case ERROR_ACCESS_DENIED:
      return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
      return EBUSY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      return ENOSPC;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      return EEXIST;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
    case ERROR_COMMITMENT_LIMIT:
      return ENOMEM;
    case ERROR_INTERNAL_ERROR:
    case ERROR_MAX_THRDS_REACHED:
    case ERROR_NO_SYSTEM_RESOURCES:
    case ERROR_NOT_ENOUGH_QUOTA:
      return EAGAIN;
    case ERROR_BAD_EXE_FORMAT:
      return ENOEXEC;
    case ERROR_WRITE_PROTECT:
      return EROFS;
    default:
      return kWindowsErrors + static_cast<int>(error);
  }
}

std::string error_text(int error) {
  if (error == EBUSY) return "another program has it open; close it there";
  if (error < kWindowsErrors) return std::strerror(error);
  constexpr DWORD kLongestMessage = 512;
  std::wstring message(kLongestMessage, L'\0');
  message.resize(::FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS,
                                  nullptr, static_cast<DWORD>(error - kWindowsErrors), 0,
                                  message.data(), kLongestMessage, nullptr));
  message.erase(message.find_last_not_of(L". \r\n") + 1);
  return narrow(message) + " (Windows error " + std::to_string(error - kWindowsErrors) + ")";
}

int with_patience(const std::function<bool()>& action) {
  // The pauses double, and add up to four seconds.
  constexpr DWORD kLongestPauseMs = 2048;
  for (DWORD pause_ms = 1; !action(); pause_ms *= 2) {
    const int error = errno_of(::GetLastError());
    if ((error != EBUSY && error != EAGAIN) || pause_ms > kLongestPauseMs) return error;
    ::Sleep(pause_ms);
  }
  return 0;
}

Handle open_shared(const std::filesystem::path& path, DWORD access, DWORD disposition,
                   DWORD flags) {
  return own(::CreateFileW(system_path(path).c_str(), access,
                           FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                           disposition, flags, nullptr));
}

}  // namespace ballast::platform
