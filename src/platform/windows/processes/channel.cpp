#include "ballast/platform/channel.h"

#include <atomic>
#include <utility>

#include "ballast/platform/error.h"
#include "ballast/platform/windows/processes/children.h"

namespace ballast::platform {
namespace {

std::atomic<int> open_channels{0};

}  // namespace

bool has_open_channels() { return open_channels > 0; }

// Only a named pipe goes both ways. It has one instance, so nobody can connect after the far end.
Channel::Channel() {
  static std::atomic<unsigned> count{0};
  const std::wstring name = LR"(\\.\pipe\ballast-)" + std::to_wstring(::GetCurrentProcessId()) +
                            L'-' + std::to_wstring(++count);
  Handle near_end = own(::CreateNamedPipeW(
      name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_FIRST_PIPE_INSTANCE,
      PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, kLongestPath, kLongestPath, 0, nullptr));
  Handle far_end = !near_end ? nullptr
                             : own(::CreateFileW(name.c_str(), GENERIC_READ | GENERIC_WRITE, 0,
                                                 nullptr, OPEN_EXISTING, 0, nullptr));
  if (!far_end)
    throw SystemError("cannot start a process: " + error_text(errno_of(::GetLastError())));
  near_ = as_descriptor(std::move(near_end));
  far_ = as_descriptor(std::move(far_end));
  ++open_channels;
}

Channel::~Channel() {
  close_far_end();
  ::CloseHandle(as_handle(near_));
  --open_channels;
}

void Channel::close_far_end() {
  if (far_ >= 0) ::CloseHandle(as_handle(std::exchange(far_, -1)));
}

bool Channel::send(std::string_view bytes) const {
  DWORD sent = 0;
  return ::WriteFile(as_handle(near_), bytes.data(), static_cast<DWORD>(bytes.size()), &sent,
                     nullptr) &&
         sent == bytes.size();
}

std::optional<std::string> Channel::take_line() {
  DWORD count = 0;
  if (::PeekNamedPipe(as_handle(near_), nullptr, 0, nullptr, &count, nullptr) && count > 0) {
    std::string piece(count, '\0');
    if (::ReadFile(as_handle(near_), piece.data(), count, &count, nullptr))
      arrived_.append(piece, 0, count);
  }
  const std::size_t end = arrived_.find('\n');
  if (end == std::string::npos) return std::nullopt;
  std::string line = arrived_.substr(0, end);
  arrived_.erase(0, end + 1);
  return line;
}

}  // namespace ballast::platform
