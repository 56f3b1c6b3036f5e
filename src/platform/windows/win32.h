#pragma once

// What the sources in this folder share: handles, wide text and errors.

#include <windows.h>

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace ballast::platform {

struct CloseWin32Handle {
  void operator()(HANDLE handle) const { ::CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseWin32Handle>;

/// Null for either of the values by which Windows says that there is no handle.
inline Handle own(HANDLE handle) {
  return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

/// Only 32 bits of a handle count, so the portable headers can keep one where they keep a
/// descriptor.
inline int as_descriptor(Handle handle) { return handle ? HandleToLong(handle.release()) : -1; }
inline HANDLE as_handle(int descriptor) { return LongToHandle(descriptor); }

std::wstring widen(std::string_view utf8);
std::string narrow(std::wstring_view wide);

/// The path for a call to the system: absolute, and with \\?\ in front if it is long.
std::wstring system_path(const std::filesystem::path& path);
/// The path with slashes and without that prefix.
std::string portable_path(std::wstring_view path);

/// The path of an open file, with every link followed. Empty for a pipe or a console.
std::string path_of(HANDLE file);
constexpr DWORD kLongestPath = 32'768;

/// The order that Windows wants an environment in.
struct LessIgnoringCase {
  bool operator()(std::wstring_view a, std::wstring_view b) const {
    return ::CompareStringOrdinal(a.data(), static_cast<int>(a.size()), b.data(),
                                  static_cast<int>(b.size()), TRUE) == CSTR_LESS_THAN;
  }
};
std::map<std::wstring, std::wstring, LessIgnoringCase> own_environment();

/// The nearest errno. An error that has none becomes a number that only `error_text` knows.
int errno_of(DWORD error);

/// Calls `action` until it returns true, or fails for another reason than that its file is in use,
/// or some seconds have passed. Returns 0 or the errno.
int with_patience(const std::function<bool()>& action);

/// Opens a file or a folder, and lets others go on using it. Null on failure.
Handle open_shared(const std::filesystem::path& path, DWORD access, DWORD disposition,
                   DWORD flags = FILE_FLAG_BACKUP_SEMANTICS);

}  // namespace ballast::platform
