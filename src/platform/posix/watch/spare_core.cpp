#include "ballast/platform/posix/watch/spare_core.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <string_view>

#include "ballast/platform/machine.h"

namespace ballast::platform {

SpareCore::SpareCore() : cores_(available_cores()), load_file_(::open("/proc/loadavg", O_RDONLY)) {}

SpareCore::~SpareCore() {
  if (load_file_ >= 0) ::close(load_file_);
}

bool SpareCore::is_there() const {
  // In "0.20 0.18 0.12 2/80 11206", two processes are running or ready to.
  std::array<char, 64> bytes{};
  if (cores_ < 2 || ::pread(load_file_, bytes.data(), bytes.size() - 1, 0) <= 0) return false;
  std::string_view field = bytes.data();
  field = field.substr(0, field.find('/'));
  field.remove_prefix(field.rfind(' ') + 1);
  std::size_t ready = 0;
  std::from_chars(field.data(), field.data() + field.size(), ready);
  return ready > 0 && ready <= cores_;
}

}  // namespace ballast::platform
