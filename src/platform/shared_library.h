#pragma once

#include <filesystem>
#include <string>

namespace ballast::platform {

/// A library that is loaded into this process, and stays until the process ends.
class SharedLibrary {
 public:
  /// With `is_global`, libraries that are loaded later can use its functions.
  explicit SharedLibrary(const std::filesystem::path& file, bool is_global = false);

  /// Why it could not be loaded; empty if it was.
  const std::string& error() const { return error_; }
  /// Null if it has no function of that name.
  void* find(const std::string& name) const;

 private:
  void* handle_;
  std::string error_;
};

/// What an FMU calls this system in FMI 2 and in FMI 3, and the ending of its libraries.
struct FmiPlatform {
  const char* fmi2;
  const char* fmi3;
  const char* ending;
  const char* system;  ///< as people call it
};
FmiPlatform fmi_platform();

}  // namespace ballast::platform
