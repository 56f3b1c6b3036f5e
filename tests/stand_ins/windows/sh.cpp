// A stand-in for sh, or for another Linux program whose name a copy of it has. It works only under
// Wine, and hands its arguments, variables and streams to that program. So ballast.exe can run the
// tests' stand-in simulators, which are sh scripts. What those start is outside any job object.

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

#include "ballast/platform/windows/win32.h"
// It needs windows.h first.
#include <shellapi.h>

namespace {

using namespace ballast::platform;

std::string for_linux(std::string text) {
  static const std::string kDriveC = std::string(std::getenv("WINEPREFIX")) + "/drive_c";
  if (text.starts_with("Z:\\") || text.starts_with("C:\\")) std::ranges::replace(text, '\\', '/');
  for (std::size_t at = 0; (at = text.find("Z:/", at)) != std::string::npos;) text.erase(at, 2);
  for (std::size_t at = 0; (at = text.find("C:/", at)) != std::string::npos;)
    text.replace(at, 2, kDriveC);
  return text;
}

}  // namespace

int main() {
  std::vector<std::string> words{"setpriv", "--pdeathsig", "KILL", "env"};
  for (const auto& [name, value] : own_environment()) {
    if (name != L"PATH" && name != L"TMP" && name != L"TEMP")
      words.push_back(narrow(name) + '=' + for_linux(narrow(value)));
  }
  words.insert(words.end(), {"/bin/sh", "-c", R"(exec <"$0" >>"$1" 2>>"$2"; shift 2; exec "$@")"});
  for (const DWORD stream : {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE}) {
    const std::string file = for_linux(path_of(::GetStdHandle(stream)));
    words.push_back(file.starts_with('/') ? file : "/dev/null");
  }
  int count = 0;
  wchar_t** arguments = ::CommandLineToArgvW(::GetCommandLineW(), &count);
  words.push_back(std::filesystem::path(arguments[0]).stem().string());
  for (int i = 1; i < count; ++i) words.push_back(for_linux(narrow(arguments[i])));

  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  const FARPROC spawn = ::GetProcAddress(::GetModuleHandleW(L"ntdll"), "__wine_unix_spawnvp");
  using Spawn = LONG(WINAPI*)(char* const*, int);
  return reinterpret_cast<Spawn>(reinterpret_cast<void*>(spawn))(pointers.data(), TRUE);
}
