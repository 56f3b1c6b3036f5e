// Runs have their windows on a desktop of their own, where none can take the user's focus.

#include <algorithm>
#include <array>
#include <thread>

#include "ballast/platform/process_tree.h"
#include "ballast/platform/windows/processes/children.h"

namespace ballast::platform {
namespace {

struct Desktop {
  /// All studies share it, since each desktop takes a fixed part of the session's memory.
  std::wstring name = L"Ballast";
  HDESK handle = ::CreateDesktopW(name.c_str(), nullptr, nullptr, 0, GENERIC_ALL, nullptr);
};

Desktop& desktop() {
  static Desktop one;
  return one;
}

BOOL CALLBACK list_window(HWND window, LPARAM list) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Windows passes the pointer as an integer.
  reinterpret_cast<std::vector<HWND>*>(list)->push_back(window);
  return TRUE;
}

std::wstring class_of(HWND window) {
  std::array<wchar_t, 64> name{};
  ::GetClassNameW(window, name.data(), name.size());
  return name.data();
}

/// Unlike GetWindowText, this sends no message, so a program that hangs cannot hold it up.
std::string text_of(HWND window) {
  std::array<wchar_t, 300> text{};
  ::InternalGetWindowText(window, text.data(), text.size());
  return narrow(text.data());
}

/// One of the system's dialogs, or a toolkit's own window that disables its owner until it is
/// closed.
bool is_dialog(HWND window) {
  const HWND owner = ::GetWindow(window, GW_OWNER);
  return ::IsWindowVisible(window) &&
         (class_of(window) == L"#32770" || (owner != nullptr && !::IsWindowEnabled(owner)));
}

std::string words_of(HWND dialog) {
  std::string words = text_of(dialog);
  std::vector<HWND> parts;
  ::EnumChildWindows(dialog, list_window, reinterpret_cast<LPARAM>(&parts));
  for (const HWND part : parts) {
    const std::string text = class_of(part) == L"Static" ? text_of(part) : "";
    if (!text.empty()) words += (words.empty() ? "" : ": ") + text;
  }
  return words;
}

}  // namespace

wchar_t* hidden_desktop() { return desktop().handle != nullptr ? desktop().name.data() : nullptr; }

std::optional<std::string> open_dialog(const std::vector<ProcessId>& leaders) {
  const std::vector<ProcessId> members = process_tree(leaders);
  std::optional<std::string> words;
  // A thread can look only at the windows of its own desktop.
  std::thread([&] {
    if (desktop().handle != nullptr) ::SetThreadDesktop(desktop().handle);
    std::vector<HWND> windows;
    ::EnumDesktopWindows(desktop().handle, list_window, reinterpret_cast<LPARAM>(&windows));
    for (const HWND window : windows) {
      DWORD process = 0;
      ::GetWindowThreadProcessId(window, &process);
      if (!words && std::ranges::count(members, static_cast<ProcessId>(process)) > 0 &&
          is_dialog(window))
        words = words_of(window);
    }
  }).join();
  return words;
}

}  // namespace ballast::platform
