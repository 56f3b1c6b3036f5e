#include "ballast/session/run.h"

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::session {
namespace {

using analysis::Status;
using ::testing::HasSubstr;

class SessionRun : public test::ToyStudy {
 protected:
  RunOptions options() const {
    RunOptions options;
    options.study = path("study.xml");
    options.jobs = 1;
    return options;
  }

  /// Calls `stop` once, when five runs are done.
  static Listener stopping_with(const std::function<void()>& stop) {
    return {.progress = [stop, done = false](const Progress& progress) mutable {
      if (progress.executed == 5 && !std::exchange(done, true)) stop();
    }};
  }

  void expect_stop_then_resumption(const std::function<void()>& stop) const {
    set_up(kParabola, kSamples);
    const Summary stopped = run(options(), stopping_with(stop));
    EXPECT_EQ(stopped.result.status, Status::interrupted);
    EXPECT_EQ(json("results/summary.json")["status"], "interrupted");
    ASSERT_GE(stopped.facts.executed, 5);
    ASSERT_LT(stopped.facts.executed, 16);

    const Summary resumed = run(options());
    EXPECT_EQ(resumed.result.status, Status::done);
    EXPECT_EQ(resumed.facts.cached, stopped.facts.executed);
    EXPECT_EQ(resumed.facts.executed, 16 - stopped.facts.executed);
    EXPECT_EQ(leftovers(), "");
  }
};

TEST_F(SessionRun, WritesWhatTheProgramWritesAndSharesItsCache) {
  set_up(kParabola, R"(<uq order="2"/>)");
  const Summary summary = run(options());
  EXPECT_EQ(summary.folder, path("results"));
  // At x = 1, y = 1 + p, and p is uniform from 1 to 3.
  EXPECT_NEAR(json("results/summary.json")["outputs"]["y"]["mean"].get<double>(), 3, 1e-9);

  expect(0, "run --out by-program");
  EXPECT_EQ(starts(), summary.facts.executed);
  expect_same_results("results", "by-program");
}

TEST_F(SessionRun, AStopRequestEndsOneStudyAndNotTheNext) {
  expect_stop_then_resumption(request_stop);
}

TEST_F(SessionRun, CtrlCEndsOneStudyAndNotTheNext) {
  expect_stop_then_resumption([] { std::raise(SIGINT); });
}

TEST_F(SessionRun, TheProgramsOwnSignalHandlerIsPutBackOrLeftAlone) {
  static volatile std::sig_atomic_t heard = 0;
  const auto before = std::signal(SIGINT, [](int /*signal*/) { heard = heard + 1; });
  set_up(kParabola, kSamples);
  RunOptions uncached = options();
  uncached.no_cache = true;
  run(uncached);
  std::raise(SIGINT);
  EXPECT_EQ(heard, 1);

  uncached.catch_signals = false;
  EXPECT_EQ(run(uncached, stopping_with([] { std::raise(SIGINT); })).result.status, Status::done);
  EXPECT_EQ(heard, 2);
  std::signal(SIGINT, before);
}

TEST_F(SessionRun, GoesOnAfterABadStudyAFailedModelAndAListenerThatThrows) {
  set_up("exit 7", kSamples);
  RunOptions misspelt = options();
  misspelt.settings = {"z=1"};
  EXPECT_THROW(run(misspelt), InputError);

  const Summary failed = run(options());
  EXPECT_EQ(failed.result.status, Status::failed);
  EXPECT_THAT(failed.facts.error, HasSubstr("exited with code 7"));

  set_up(kParabola, kSamples);
  EXPECT_THROW(run(options(), stopping_with([] { throw std::domain_error("no"); })),
               std::domain_error);
  const Summary done = run(options());
  EXPECT_EQ(done.result.status, Status::done);
  EXPECT_EQ(done.facts.cached, 5);
}

TEST_F(SessionRun, SeesAFileThatChangedSinceTheLastStudy) {
  set_up(R"(echo "y = 1" > out.txt)");
  EXPECT_EQ(run(options()).result.values, std::vector{1.0});
  edit("sim", "y = 1", "y = 2");
  EXPECT_EQ(run(options()).result.values, std::vector{2.0});
}

TEST_F(SessionRun, ABuiltInProcessRunsBallastAndNotTheCallingProgram) {
  write("study.xml",
        R"(<study><model type="builtin" name="truss" process="true"/><variables/></study>)");
  const std::string search_path = std::getenv("PATH");
  ::setenv("PATH", path().c_str(), 1);
  EXPECT_THAT(test::error_of([&] { run(options()); }), HasSubstr("study.xml:1: "));
  EXPECT_THAT(test::error_of([&] { run(options()); }),
              HasSubstr("put it on PATH, or set ballast_program"));
  ::setenv("PATH", search_path.c_str(), 1);

  RunOptions named = options();
  named.ballast_program = test::build_path("ballast");
  const Summary summary = run(named);
  EXPECT_EQ(summary.result.status, Status::done) << summary.facts.error;
  EXPECT_EQ(summary.facts.executed, 1);
}

}  // namespace
}  // namespace ballast::session
