#include "ballast/evaluate/local/local_executor.h"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "support/sandbox.h"

namespace ballast::evaluate {
namespace {

/// Kills its process while it lays out the first run.
class DyingWorkload : public Workload {
 public:
  explicit DyingWorkload(const test::Sandbox& box) : box_(box) {}
  std::optional<Launch> next() override {
    box_.write("scratch/1/in.txt", "x = 1\n");
    ::kill(::getpid(), SIGKILL);
    return std::nullopt;
  }
  void finished(const Launch& /*launch*/, const Ending& /*ending*/) override {}

 private:
  const test::Sandbox& box_;
};

TEST(LocalExecutor, AKillBeforeTheFirstRunStartsLeavesNoFolder) {
  const test::Sandbox box;
  const pid_t child = ::fork();
  if (child == 0) {
    DyingWorkload workload(box);
    LocalExecutor(1, box.path("scratch")).run(workload);
    ::_exit(0);
  }
  int status = 0;
  ASSERT_EQ(::waitpid(child, &status, 0), child);
  ASSERT_TRUE(WIFSIGNALED(status));
  EXPECT_TRUE(test::eventually([&] { return !box.exists("scratch"); }));
}

}  // namespace
}  // namespace ballast::evaluate
