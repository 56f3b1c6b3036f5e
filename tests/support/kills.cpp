#include "support/kills.h"

#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <random>
#include <thread>

namespace ballast::test {

void KilledStudy::survive(int kills, int generations) const {
  constexpr std::size_t kJobs = 2;
  set_up(kParabola, kRobust);
  edit("study.xml", R"(generations="3")", fmt::format(R"(generations="{}")", generations));
  expect(0, "run --cache unbroken.db --out unbroken");
  const std::size_t needed = starts();

  std::mt19937 random(1);
  int landed = 0;
  for (int round = 0; round < kills; ++round) {
    const std::size_t before = starts();
    const pid_t study = start(fmt::format("run --jobs {}", kJobs));
    // Every other kill waits for a run, so that some fall in the start-up and some among the runs.
    if (round % 2 == 1) eventually([&] { return starts() > before || !is_alive(study); });
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 15'000));
    ::kill(study, SIGKILL);
    landed += wait(study).status == 128 + SIGKILL ? 1 : 0;
  }
  EXPECT_GE(landed, kills * 3 / 4);
  EXPECT_THAT(expect(0, "run").err, Not(HasSubstr("damaged")));
  expect_same_results("unbroken", "results");
  EXPECT_LE(starts() - needed, needed + kJobs * static_cast<std::size_t>(landed));
  EXPECT_TRUE(eventually([&] { return leftovers().empty(); })) << leftovers();
}

}  // namespace ballast::test
