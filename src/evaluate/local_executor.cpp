#include "ballast/evaluate/local_executor.h"

#include <sched.h>
#include <semaphore.h>
#include <sys/wait.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <list>

#include "ballast/evaluate/process.h"
#include "ballast/evaluate/process_tree.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"

namespace ballast::evaluate {
namespace {

constexpr double kGraceSeconds = 2;
/// A window that only redraws itself uses less of a core than this.
constexpr double kIdleShare = 0.005;
constexpr long kTickNanoseconds = 50'000'000;
/// A script that ran for less is not searched for strays outside its process group: reading /proc
/// would cost more than the script did.
constexpr double kWorthSearchingSeconds = 0.1;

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

/// One script, from its first command until its last process is gone. Commands that have ended
/// stay zombies until then, so that no stranger can be given the id of a group that we will signal.
class RunningScript {
 public:
  RunningScript(Launch launch, Guardian& guardian)
      : launch_(std::move(launch)), guardian_(guardian) {}
  RunningScript(const RunningScript&) = delete;
  RunningScript& operator=(const RunningScript&) = delete;
  ~RunningScript() { kill_what_is_left(); }

  const Launch& launch() const { return launch_; }

  /// Starts commands, keeps the timers, and returns the ending once there is one.
  std::optional<Ending> advance() {
    if (stopping_) return has_stopped() ? end(why_stopped_, 0) : std::nullopt;
    if (leaders_.empty()) return start_command();
    const std::optional<ProcessExit> child = peek_at_exit(leaders_.back());
    if (!child) {
      if (is_idle()) why_stopped_ = Ending::Kind::idle;
      if (why_stopped_ == Ending::Kind::idle ||
          clock_.seconds() > launch_.script.timeout_seconds.value_or(HUGE_VAL)) {
        stop();
      }
      return std::nullopt;
    }
    if (child->by_signal) return end(Ending::Kind::signalled, child->code);
    const std::vector<int>& good = launch_.script.commands[ending_.command].ok_exits;
    ending_.all_exits_zero = ending_.all_exits_zero && child->code == 0;
    if (std::find(good.begin(), good.end(), child->code) == good.end()) {
      return end(Ending::Kind::bad_exit, child->code);
    }
    if (leaders_.size() == launch_.script.commands.size())
      return end(Ending::Kind::completed, child->code);
    return start_command();
  }

  /// Asks the whole tree to end.
  void stop() {
    if (stopping_) return;
    stopping_.emplace();
    members_ = process_tree(leaders_);
    signal_processes(members_.empty() ? leaders_ : std::vector<pid_t>{}, members_, SIGTERM);
  }

  bool has_stopped() const {
    return stopping_->seconds() > kGraceSeconds ||
           std::none_of(members_.begin(), members_.end(), is_running);
  }

 private:
  /// Whether the tree has used next to no processor time for as long as the script allows.
  bool is_idle() {
    const std::optional<double> allowed = launch_.script.idle_seconds;
    const double now = clock_.seconds();
    if (!allowed || now - looked_at_ < *allowed / 4) return false;
    const double work = processor_seconds(leaders_);
    if (std::abs(work - work_) > kIdleShare * (now - looked_at_)) worked_at_ = now;
    work_ = work;
    looked_at_ = now;
    return now - worked_at_ >= *allowed;
  }

  std::optional<Ending> start_command() {
    ending_.command = leaders_.size();
    const Started started = start_process(launch_.script.commands[ending_.command],
                                          launch_.script.environment, launch_.folder, guardian_);
    if (started.error != 0) return end(Ending::Kind::not_started, started.error);
    leaders_.push_back(started.process);
    return std::nullopt;
  }

  std::optional<Ending> end(Ending::Kind kind, int code) {
    ending_.kind = kind;
    ending_.code = code;
    ending_.seconds = clock_.seconds();
    kill_what_is_left();
    return ending_;
  }

  void kill_what_is_left() {
    if (leaders_.empty()) return;
    if (stopping_ || clock_.seconds() > kWorthSearchingSeconds) {
      std::vector<pid_t> roots = leaders_;
      std::copy_if(members_.begin(), members_.end(), std::back_inserter(roots), is_running);
      members_ = process_tree(roots);
      members_.insert(members_.end(), roots.begin(), roots.end());
    }
    signal_processes(leaders_, members_, SIGKILL);
    for (const pid_t leader : std::exchange(leaders_, {})) reap(leader, guardian_);
  }

  Launch launch_;
  Guardian& guardian_;
  Stopwatch clock_;
  std::optional<Stopwatch> stopping_;
  Ending::Kind why_stopped_ = Ending::Kind::timed_out;
  double work_ = 0;  ///< processor seconds at `looked_at_`
  double looked_at_ = 0;
  double worked_at_ = 0;
  std::vector<pid_t> leaders_;
  std::vector<pid_t> members_;
  Ending ending_;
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

void LocalExecutor::run(Workload& workload) {
  // The workload makes a folder as it hands out a script, so the guardian must be there first.
  if (!guardian_) guardian_.emplace(scratch_);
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
    if (interrupted()) return;
    while (scripts.size() < jobs_ && !interrupted()) {
      std::optional<Launch> launch = workload.next();
      if (!launch) break;
      if (settle(scripts.emplace_back(std::move(*launch), *guardian_))) scripts.pop_back();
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
