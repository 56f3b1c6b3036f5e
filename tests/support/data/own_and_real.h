#pragma once

// A test of a file format has two cases. "Own" reads stand-ins with made-up values, and always
// runs. "Real" reads files that other people made, and skips where ../shared is absent.

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "support/paths.h"

namespace ballast::test {

enum class Origin { own, real };

/// A fixture for TEST_P. List it with INSTANTIATE_OWN_AND_REAL.
template <typename Fixture = testing::Test>
class OwnAndReal : public Fixture, public testing::WithParamInterface<Origin> {
 protected:
  void SetUp() override {
    if (is_real() && !std::filesystem::exists(shared_data("")))
      GTEST_SKIP() << "the real files in ../shared/data are absent; the case Own needs none";
    Fixture::SetUp();
  }

  static bool is_real() { return GetParam() == Origin::real; }

  /// A path under ../shared/data for the real case, and under tests/data for our own.
  static std::filesystem::path data(std::string_view relative) {
    return is_real() ? shared_data(relative) : source_path("tests/data") / relative;
  }
};

inline std::string name_of_origin(const testing::TestParamInfo<Origin>& info) {
  return info.param == Origin::own ? "Own" : "Real";
}

}  // namespace ballast::test

#define INSTANTIATE_OWN_AND_REAL(suite)                                                      \
  INSTANTIATE_TEST_SUITE_P(                                                                  \
      , suite, testing::Values(::ballast::test::Origin::own, ::ballast::test::Origin::real), \
      ::ballast::test::name_of_origin)
