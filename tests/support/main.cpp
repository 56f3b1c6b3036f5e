// The entry point of every test program. With BALLAST_FAIL_ON_SKIP set, a test that skips fails.

#include <gmock/gmock.h>

#include <cstdlib>

#include "support/skips.h"

namespace {

class FailOnSkip : public testing::EmptyTestEventListener {
  void OnTestEnd(const testing::TestInfo& test) override {
    const testing::TestResult& result = *test.result();
    if (!result.Skipped()) return;
    for (int i = 0; i < result.total_part_count(); ++i) {
      const testing::TestPartResult part = result.GetTestPartResult(i);
      if (!part.skipped() || part.message() == ballast::test::kCannotMountDisk) continue;
      ADD_FAILURE_AT(part.file_name(), part.line_number())
          << test.test_suite_name() << '.' << test.name()
          << " was skipped, and BALLAST_FAIL_ON_SKIP is set: " << part.message();
    }
  }
};

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  // The last listener hears of a test's end first, so the printer sees the failure.
  if (std::getenv("BALLAST_FAIL_ON_SKIP") != nullptr)
    testing::UnitTest::GetInstance()->listeners().Append(new FailOnSkip);
  return RUN_ALL_TESTS();
}
