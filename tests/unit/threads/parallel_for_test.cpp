#include "ballast/threads/parallel_for.h"

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "support/sandbox.h"

namespace ballast::test {
namespace {

TEST(ParallelFor, CallsEachIndexOnceOnAnyNumberOfThreads) {
  for (const int threads : {0, 1, 3, 200}) {
    std::vector<int> calls(100);
    parallel_for(calls.size(), threads, [&](std::size_t index) { ++calls[index]; });
    EXPECT_THAT(calls, testing::Each(1)) << threads;
  }
}

TEST(ParallelFor, ThrowsTheErrorOfTheLowestIndex) {
  const auto fail_from_seven = [](std::size_t index) {
    if (index >= 7) throw std::runtime_error(std::to_string(index));
  };
  EXPECT_EQ(error_of([&] { parallel_for(100, 4, fail_from_seven); }), "7");
}

}  // namespace
}  // namespace ballast::test
