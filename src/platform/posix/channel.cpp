#include "ballast/platform/channel.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "ballast/platform/error.h"

namespace ballast::platform {

Channel::Channel() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw SystemError(std::string("cannot start a process: ") + std::strerror(errno));
  near_ = ends[0];
  far_ = ends[1];
  // Where these fail, lines are still found at the alarm's next tick.
  if (::fcntl(near_, F_SETSIG, SIGCHLD) == 0 && ::fcntl(near_, F_SETOWN, ::getpid()) == 0)
    ::fcntl(near_, F_SETFL, O_ASYNC);
}

Channel::~Channel() {
  close_far_end();
  ::close(near_);
}

void Channel::close_far_end() {
  if (far_ >= 0) ::close(std::exchange(far_, -1));
}

bool Channel::send(std::string_view bytes) const {
  return ::send(near_, bytes.data(), bytes.size(), MSG_NOSIGNAL) == std::ssize(bytes);
}

std::optional<std::string> Channel::take_line() {
  std::size_t end = arrived_.find('\n');
  if (end == std::string::npos) {
    std::array<char, 256> piece{};
    const ssize_t count = ::recv(near_, piece.data(), piece.size(), MSG_DONTWAIT);
    if (count > 0) arrived_.append(piece.data(), static_cast<std::size_t>(count));
    if ((end = arrived_.find('\n')) == std::string::npos) return std::nullopt;
  }
  std::string line = arrived_.substr(0, end);
  arrived_.erase(0, end + 1);
  return line;
}

}  // namespace ballast::platform
