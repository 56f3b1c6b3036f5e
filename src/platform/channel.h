#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::platform {

/// A two-way line to a child process, which has the other end as its standard input. Whatever
/// arrives on it wakes a ChildAlarm.
class Channel {
 public:
  /// Throws SystemError.
  Channel();
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  /// For `start_process`.
  int far_end() const { return far_; }
  /// Call it once the child has started.
  void close_far_end();

  /// False if the child has gone.
  bool send(std::string_view bytes) const;
  /// The next line that has arrived whole, without its ending. It does not wait.
  std::optional<std::string> take_line();

 private:
  int near_ = -1;
  int far_ = -1;
  std::string arrived_;
};

}  // namespace ballast::platform
