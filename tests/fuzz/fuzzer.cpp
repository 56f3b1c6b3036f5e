// The entry point for libFuzzer. BALLAST_FUZZ_TARGET names the target.

#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("BALLAST_FUZZ_TARGET");
  ballast::fuzz::feed(target != nullptr ? target : "text",
                      {reinterpret_cast<const char*>(data), size});
  return 0;
}
