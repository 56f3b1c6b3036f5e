#include "ballast/evaluate/local/local_executor.h"

#include <sched.h>
#include <semaphore.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <fstream>
#include <list>

#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/local/running_script.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/process.h"

namespace ballast::evaluate {
namespace {

constexpr long kTickNanoseconds = 50'000'000;

/// Wakes the event loop when a child ends.
class ChildAlarm {
 public:
  ChildAlarm() {
    ::sem_init(&rings(), 0, 0);
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { ::sem_post(&rings()); };
    action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
    ::sigaction(SIGCHLD, &action, &before_);
  }
  ChildAlarm(const ChildAlarm&) = delete;
  ChildAlarm& operator=(const ChildAlarm&) = delete;
  ~ChildAlarm() { ::sigaction(SIGCHLD, &before_, nullptr); }

  /// Returns when a child has ended, a signal came, or a tick has passed.
  static void wait() {
    timespec until{};
    ::clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += kTickNanoseconds;
    until.tv_sec += until.tv_nsec / 1'000'000'000;
    until.tv_nsec %= 1'000'000'000;
    ::sem_clockwait(&rings(), CLOCK_MONOTONIC, &until);
  }

 private:
  static sem_t& rings() {
    static sem_t semaphore;
    return semaphore;
  }
  struct sigaction before_ {};
};

/// The scripts in flight. They are stopped, with their grace, however the loop is left.
struct ScriptsInFlight {
  std::list<RunningScript> scripts;

  ~ScriptsInFlight() {
    for (RunningScript& script : scripts) script.stop();
    for (const RunningScript& script : scripts) {
      while (!script.has_stopped()) ChildAlarm::wait();
    }
  }
};

}  // namespace

LocalExecutor::LocalExecutor(std::size_t jobs, std::filesystem::path scratch)
    : jobs_(jobs),
      threads_(std::max<std::size_t>(1, available_cores() / std::max<std::size_t>(1, jobs))),
      scratch_(std::move(scratch)) {}

LocalExecutor::~LocalExecutor() {
  guardian_.reset();
  std::erase_if(watchers_, reap_if_ended);
}

void LocalExecutor::run(Workload& workload) {
  // The workload makes a folder as it hands out a script, so the guardian must be there first.
  if (!guardian_) guardian_.emplace(scratch_);
  const ScriptHost host{*guardian_, habits_, watchers_, workload};
  const ChildAlarm alarm;
  ScriptsInFlight flight;
  std::list<RunningScript>& scripts = flight.scripts;
  // Whether the script is over. A failure seen after an interruption may be its doing.
  const auto settle = [&](RunningScript& script) {
    const std::optional<Ending> ending = script.advance();
    if (ending && (ending->kind == Ending::Kind::completed || !interrupted())) {
      workload.finished(script.launch(), *ending);
    }
    return ending.has_value();
  };
  while (true) {
    scripts.remove_if(settle);
    std::erase_if(watchers_, reap_if_ended);
    if (interrupted()) return;
    while (scripts.size() < jobs_ && !interrupted()) {
      std::optional<Launch> launch = workload.next();
      if (!launch) break;
      limit_threads(threads_, launch->script.environment);
      if (settle(scripts.emplace_back(std::move(*launch), host))) scripts.pop_back();
    }
    if (scripts.empty()) return;
    workload.waiting();
    ChildAlarm::wait();
  }
}

Ending run_script(const Script& script, const std::filesystem::path& folder) {
  struct Single : Workload {
    std::optional<Launch> next() override { return std::exchange(launch, std::nullopt); }
    void finished(const Launch& /*launch*/, const Ending& how) override { ending = how; }
    std::optional<Launch> launch;
    std::optional<Ending> ending;
  } single;
  single.launch = {.folder = folder, .script = script};
  LocalExecutor(1, "").run(single);
  if (!single.ending) throw Stopped(Stopped::Reason::interrupted);
  return *single.ending;
}

std::size_t available_cores() {
  cpu_set_t allowed;
  double cores = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  double quota = 0;
  double period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)
    cores = std::min(cores, std::ceil(quota / period));
  return std::max<std::size_t>(1, static_cast<std::size_t>(cores));
}

}  // namespace ballast::evaluate
