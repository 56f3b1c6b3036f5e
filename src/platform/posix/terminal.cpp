#include "ballast/platform/terminal.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

namespace ballast::platform {
namespace {

int descriptor_of(Stream stream) {
  return stream == Stream::output ? STDOUT_FILENO : STDERR_FILENO;
}

}  // namespace

bool is_smart_terminal(Stream stream) {
  const char* kind = std::getenv("TERM");
  return ::isatty(descriptor_of(stream)) == 1 && kind != nullptr &&
         std::string_view(kind) != "dumb";
}

bool is_input_closed() {
  pollfd input{.fd = STDIN_FILENO};
  return ::poll(&input, 1, 0) == 1 && (input.revents & POLLHUP) != 0;
}

std::optional<std::size_t> terminal_width(Stream stream) {
  winsize size{};
  if (::ioctl(descriptor_of(stream), TIOCGWINSZ, &size) != 0 || size.ws_col < 2)
    return std::nullopt;
  return size.ws_col;
}

}  // namespace ballast::platform
