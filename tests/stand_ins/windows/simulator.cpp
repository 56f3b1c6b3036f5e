// A stand-in for a Windows simulator, and for the programs that get in its way. Its first argument
// says what it does. It prints UTF-8.

#include <cstdio>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "ballast/platform/windows/win32.h"
// It needs windows.h first.
#include <shellapi.h>

namespace {

using namespace ballast::platform;
using Words = std::vector<std::wstring>;

void note(const std::wstring& file, const std::string& line) {
  std::ofstream(std::filesystem::path(system_path(file)), std::ios::app | std::ios::binary)
      << line + '\n';
}

/// Starts this program again, in a way that would leave a process group or a job if it could.
void start_stray(const std::wstring& arguments) {
  std::wstring own(MAX_PATH, L'\0');
  own.resize(::GetModuleFileNameW(nullptr, own.data(), MAX_PATH));
  std::wstring line = L'"' + own + L"\" " + arguments;
  STARTUPINFOW startup{.cb = sizeof startup};
  PROCESS_INFORMATION made{};
  for (const DWORD flag : {CREATE_BREAKAWAY_FROM_JOB, 0}) {
    if (::CreateProcessW(nullptr, line.data(), nullptr, nullptr, FALSE,
                         flag | DETACHED_PROCESS | CREATE_NEW_PROCESS_GROUP, nullptr, nullptr,
                         &startup, &made))
      return;
  }
}

/// FOLDER: leaves a grandchild whose parent has ended, and waits until that has started.
void leave_orphan(const Words& words) {
  start_stray(L"parent \"" + words.at(0) + L'"');
  while (!std::filesystem::exists(words.at(0) + L"/orphan")) ::Sleep(10);
}

/// FILE MILLISECONDS: keeps a file to itself, as a virus scanner may.
void hold(const Words& words) {
  const Handle file = own(::CreateFileW(words.at(0).c_str(), GENERIC_READ, 0, nullptr,
                                        OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr));
  if (!file) std::exit(1);
  note(words.at(0) + L".held", "");
  ::Sleep(std::stoul(words.at(1)));
}

/// FOLDER X P: prints x * x + p * x, and notes that in FOLDER/starts. While there is a FOLDER/hang,
/// the fourth run hangs.
void parabola(const Words& words) {
  const std::wstring starts = words.at(0) + L"/starts";
  note(starts, "");
  if (std::filesystem::exists(words.at(0) + L"/hang") && std::filesystem::file_size(starts) == 4) {
    leave_orphan(words);
    ::Sleep(INFINITE);
  }
  const double x = std::stod(words.at(1));
  std::printf("y = %.17g\n", x * x + std::stod(words.at(2)) * x);
}

void print_desktop(const Words& /*words*/) {
  std::wstring name(MAX_PATH, L'\0');
  ::GetUserObjectInformationW(::GetThreadDesktop(::GetCurrentThreadId()), UOI_NAME, name.data(),
                              2 * MAX_PATH, nullptr);
  std::printf("%ls = 1\n", name.c_str());
}

const std::map<std::wstring, std::function<void(const Words&)>> kActions{
    {L"parabola", parabola},
    {L"hold", hold},
    {L"desktop", print_desktop},
    {L"orphan", leave_orphan},
    {L"parent", [](const Words& words) { start_stray(L"sleep \"" + words.at(0) + L'"'); }},
    {L"sleep",
     [](const Words& words) {
       note(words.at(0) + L"/orphan", "");
       ::Sleep(INFINITE);
     }},
    {L"hang",
     [](const Words& words) {
       leave_orphan(words);
       ::Sleep(INFINITE);
     }},
    {L"dialog",
     [](const Words& words) { ::MessageBoxW(nullptr, words.at(0).c_str(), L"Stand-in", MB_OK); }},
    {L"work",
     [](const Words& words) {
       for (const ULONGLONG end = ::GetTickCount64() + std::stoul(words.at(0));
            ::GetTickCount64() < end;) {
       }
       std::puts("y = 1");
     }},
    {L"crash", [](const Words&) { ::RaiseException(STATUS_ACCESS_VIOLATION, 0, 0, nullptr); }},
    {L"print",
     [](const Words& words) {
       std::cout << std::ifstream(std::filesystem::path(system_path(words.at(0)))).rdbuf();
     }},
    {L"note",
     [](const Words& words) {
       for (std::size_t i = 1; i < words.size(); ++i) note(words[0], narrow(words[i]));
       std::printf("y = %zu\n", words.size() - 1);
     }},
};

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): an exception is a failed run, as it should be
int main() {
  int count = 0;
  wchar_t** arguments = ::CommandLineToArgvW(::GetCommandLineW(), &count);
  const Words words(arguments, arguments + count);
  kActions.at(words.at(1))({words.begin() + 2, words.end()});
}
