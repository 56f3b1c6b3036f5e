#include "ballast/platform/shared_library.h"

#include <dlfcn.h>

namespace ballast::platform {

SharedLibrary::SharedLibrary(const std::filesystem::path& file, bool is_global)
    : handle_(::dlopen(file.c_str(), RTLD_NOW | (is_global ? RTLD_GLOBAL : RTLD_LOCAL))),
      error_(handle_ == nullptr ? ::dlerror() : "") {}

void* SharedLibrary::find(const std::string& name) const {
  return handle_ != nullptr ? ::dlsym(handle_, name.c_str()) : nullptr;
}

FmiPlatform fmi_platform() {
#ifdef __aarch64__
  return {"linux64", "aarch64-linux", ".so", "Linux"};
#else
  return {"linux64", "x86_64-linux", ".so", "Linux"};
#endif
}

}  // namespace ballast::platform
