#include "ballast/platform/machine.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>
#include <winternl.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

/// The build defines it. Each line of zones.txt has a zone and its rule.
const std::map<std::string_view, std::string_view>& time_zone_files();

namespace {

/// The manifest asks for long paths, but gets them only where an administrator has allowed that.
/// This flag is what Windows then sets for the process. Microsoft does not document it, but every
/// program written in Go sets it. Our own calls need none of it; those of std::filesystem do.
void allow_long_paths() {
  constexpr BYTE kIsLongPathAware = 0x80;
  PROCESS_BASIC_INFORMATION process{};
  if (::NtQueryInformationProcess(::GetCurrentProcess(), ProcessBasicInformation, &process,
                                  sizeof process, nullptr) == 0)
    process.PebBaseAddress->Reserved2[0] |= kIsLongPathAware;
}

}  // namespace

void prepare_process() {
  allow_long_paths();
  // Runs inherit this. A crash or a missing library then ends them, with a code and no dialog.
  ::SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  for (std::FILE* stream : {stdin, stdout, stderr}) ::_setmode(::_fileno(stream), _O_BINARY);
  // Without a buffer, a line reaches the console a byte at a time.
  std::setvbuf(stderr, nullptr, _IOFBF, BUFSIZ);
  // The console is the shell's too, and gets its own code page back.
  static const UINT kCodePage = ::GetConsoleOutputCP();
  if (kCodePage != 0 && ::SetConsoleOutputCP(CP_UTF8))
    std::atexit([] { ::SetConsoleOutputCP(kCodePage); });
}

std::size_t available_cores() {
  DWORD_PTR own = 0;
  DWORD_PTR all = 0;
  // A mask covers one group of 64 processors, so it is used only where it sets a limit.
  if (::GetProcessAffinityMask(::GetCurrentProcess(), &own, &all) && own != all && own != 0)
    return static_cast<std::size_t>(std::popcount(own));
  return std::max<std::size_t>(1, ::GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

bool is_windows() { return true; }
bool runs_windows_programs() { return true; }

std::string user_id() {
  const char* name = std::getenv("USERNAME");
  return name != nullptr ? name : "";
}

std::string home_folder() {
  const wchar_t* home = ::_wgetenv(L"USERPROFILE");
  return home != nullptr ? portable_path(home) : "";
}

std::string time_zone_rule(const std::string& zone) {
  const std::string_view rules = time_zone_files().at("zones.txt");
  const std::size_t line = rules.find('\n' + zone + ' ');
  if (line == std::string_view::npos) return "";
  const std::string_view rest = rules.substr(line + zone.size() + 2);
  return std::string(rest.substr(0, rest.find('\n')));
}

std::filesystem::path own_program() {
  std::wstring path(kLongestPath, L'\0');
  path.resize(::GetModuleFileNameW(nullptr, path.data(), kLongestPath));
  return portable_path(path);
}

std::vector<std::string> environment_names() {
  std::vector<std::string> names;
  for (const auto& [name, value] : own_environment()) names.push_back(narrow(name));
  return names;
}

std::vector<std::string> own_stream_files() {
  return {path_of(::GetStdHandle(STD_OUTPUT_HANDLE)), path_of(::GetStdHandle(STD_ERROR_HANDLE))};
}

}  // namespace ballast::platform
