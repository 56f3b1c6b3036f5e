#pragma once

#include <fmt/format.h>

#include <cstdlib>

#include "support/toy_study.h"

namespace ballast::test {

/// A sandbox with the programs of tests/requirements-peers.txt on PATH.
class Peers : public ToyStudy {
 protected:
  void SetUp() override {
    const char* folder = std::getenv("BALLAST_PEERS");
    if (folder == nullptr) GTEST_SKIP() << "the peers are absent; ./dev test --all installs them";
    ::setenv("PATH", fmt::format("{}:{}", folder, std::getenv("PATH")).c_str(), 1);
  }

  std::string output_of(const std::string& line) const {
    const Ended ended = shell(line);
    EXPECT_EQ(ended.status, 0) << line << "\n" << ended.out << ended.err;
    return ended.out;
  }
};

}  // namespace ballast::test
