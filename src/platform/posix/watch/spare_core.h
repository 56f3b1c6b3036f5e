#pragma once

#include <cstddef>

namespace ballast::platform {

/// Tells whether this process can keep a core busy at no cost to any other.
class SpareCore {
 public:
  SpareCore();
  SpareCore(const SpareCore&) = delete;
  SpareCore& operator=(const SpareCore&) = delete;
  ~SpareCore();

  /// Whether every process that is ready to run has a core just now. It takes a microsecond.
  bool is_there() const;

 private:
  std::size_t cores_;
  int load_file_;
};

}  // namespace ballast::platform
