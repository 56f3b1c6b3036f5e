#pragma once

#include <fstream>
#include <stdexcept>
#include <string>

namespace ballast::bench {

/// The most memory that this program has held, in MB. getrusage would count that of the script that
/// started it too, since its figure outlasts exec.
inline long peak_megabytes() {
  std::ifstream status("/proc/self/status");
  long kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) return kibibytes * 1024 / 1'000'000;
  }
  throw std::runtime_error("/proc/self/status gives no peak memory");
}

}  // namespace ballast::bench
