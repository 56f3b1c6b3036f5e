#include "ballast/platform/locks.h"

#include <gtest/gtest.h>

#include <cerrno>
#include <optional>

#include "support/sandbox.h"

namespace ballast::platform {
namespace {

TEST(FileLock, HasOneHolderUntilThatOneEnds) {
  const test::Sandbox box;
  std::optional<FileLock> first(std::in_place, box.path("lock"), FileLock::Open::create_private);
  FileLock second(box.path("lock"), FileLock::Open::existing);
  EXPECT_EQ(first->try_lock(), FileLock::Result::locked);
  EXPECT_EQ(second.try_lock(), FileLock::Result::busy);
  first.reset();
  EXPECT_EQ(second.try_lock(), FileLock::Result::locked);
}

TEST(FileLock, AMissingFileIsNeitherLockedNorBusy) {
  const test::Sandbox box;
  FileLock lock(box.path("lock"), FileLock::Open::existing);
  EXPECT_EQ(lock.open_error(), ENOENT);
  EXPECT_EQ(lock.try_lock(), FileLock::Result::unavailable);
  EXPECT_FALSE(box.exists("lock"));
}

}  // namespace
}  // namespace ballast::platform
