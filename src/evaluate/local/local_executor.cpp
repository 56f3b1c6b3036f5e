#include "ballast/evaluate/local/local_executor.h"

#include <algorithm>
#include <list>

#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/local/running_script.h"
#include "ballast/evaluate/served/served_script.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/process.h"
#include "ballast/platform/signals.h"

namespace ballast::evaluate {
namespace {

/// The scripts in flight. However the loop is left, they are asked to stop and given time to do so.
struct ScriptsInFlight {
  std::list<std::unique_ptr<ScriptInFlight>> scripts;

  ~ScriptsInFlight() {
    for (const auto& script : scripts) script->stop();
    for (const auto& script : scripts) {
      while (!script->has_stopped()) platform::ChildAlarm::wait();
    }
  }
};

}  // namespace

LocalExecutor::LocalExecutor(std::size_t jobs, std::filesystem::path scratch)
    : jobs_(jobs),
      threads_(
          std::max<std::size_t>(1, platform::available_cores() / std::max<std::size_t>(1, jobs))),
      scratch_(std::move(scratch)),
      servers_(std::make_unique<IdleServers>()) {}

LocalExecutor::~LocalExecutor() {
  servers_.reset();
  guardian_.reset();
  std::erase_if(watchers_, platform::reap_if_ended);
}

void LocalExecutor::run(Workload& workload) {
  // The workload makes a folder as it hands out a script, so the guardian must be there first.
  if (!guardian_) guardian_.emplace(scratch_);
  const ScriptHost host{*guardian_, habits_, watchers_, workload};
  const platform::ChildAlarm alarm;
  ScriptsInFlight flight;
  auto& scripts = flight.scripts;
  const auto start = [&](Launch launch) -> std::unique_ptr<ScriptInFlight> {
    limit_threads(threads_, launch.script.environment);
    if (!launch.script.service) return std::make_unique<RunningScript>(std::move(launch), host);
    return std::make_unique<ServedScript>(std::move(launch), *servers_, *guardian_, workload);
  };
  // Whether the script is over. A failure seen after an interruption may be its doing.
  const auto settle = [&](const std::unique_ptr<ScriptInFlight>& script) {
    const std::optional<Ending> ending = script->advance();
    if (ending && (ending->kind == Ending::Kind::completed || !interrupted())) {
      workload.finished(script->launch(), *ending);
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
      if (settle(scripts.emplace_back(start(std::move(*launch))))) scripts.pop_back();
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
