#include "ballast/platform/shared_library.h"

#include "ballast/platform/error.h"
#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

// With this flag, the libraries that it needs are looked for beside it. Any that is loaded already
// is found by its name, so all are global.
SharedLibrary::SharedLibrary(const std::filesystem::path& file, bool /*is_global*/)
    : handle_(::LoadLibraryExW(system_path(file).c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH)) {
  if (handle_ == nullptr) error_ = error_text(errno_of(::GetLastError()));
}

void* SharedLibrary::find(const std::string& name) const {
  if (handle_ == nullptr) return nullptr;
  return reinterpret_cast<void*>(::GetProcAddress(static_cast<HMODULE>(handle_), name.c_str()));
}

FmiPlatform fmi_platform() { return {"win64", "x86_64-windows", ".dll", "Windows"}; }

}  // namespace ballast::platform
