#include "ballast/evaluate/local/local_executor.h"

#include <algorithm>
#include <list>

#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/local/running_script.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/process.h"
#include "ballast/platform/signals.h"

namespace ballast::evaluate {
namespace {

/// The scripts in flight. However the loop is left, they are asked to stop and given time to do so.
struct ScriptsInFlight {
  std::list<RunningScript> scripts;

  ~ScriptsInFlight() {
    for (RunningScript& script : scripts) script.stop();
    for (const RunningScript& script : scripts) {
      while (!script.has_stopped()) platform::ChildAlarm::wait();
    }
  }
};

}  // namespace

LocalExecutor::LocalExecutor(std::size_t jobs, std::filesystem::path scratch)
    : jobs_(jobs),
      threads_(
          std::max<std::size_t>(1, platform::available_cores() / std::max<std::size_t>(1, jobs))),
      scratch_(std::move(scratch)) {}

LocalExecutor::~LocalExecutor() {
  guardian_.reset();
  std::erase_if(watchers_, platform::reap_if_ended);
}

void LocalExecutor::run(Workload& workload) {
  // The workload makes a folder as it hands out a script, so the guardian must be there first.
  if (!guardian_) guardian_.emplace(scratch_);
  const ScriptHost host{*guardian_, habits_, watchers_, workload};
  const platform::ChildAlarm alarm;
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
    std::erase_if(watchers_, platform::reap_if_ended);
    if (interrupted()) return;
    while (scripts.size() < jobs_ && !interrupted()) {
      std::optional<Launch> launch = workload.next();
      if (!launch) break;
      limit_threads(threads_, launch->script.environment);
      if (settle(scripts.emplace_back(std::move(*launch), host))) scripts.pop_back();
    }
    if (scripts.empty()) return;
    workload.waiting();
    platform::ChildAlarm::wait();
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

}  // namespace ballast::evaluate
