#include "ballast/evaluate/local/running_script.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ballast/evaluate/local/command_process.h"
#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/process.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"

namespace ballast::evaluate {
namespace {

/// After a shorter command, reading /proc for strays would cost more than the command did. It is
/// then read only after the first few, unless one of those left something running.
constexpr double kWorthSearchingSeconds = 0.1;
constexpr std::size_t kCommandsAlwaysSearched = 4;
/// A watcher with nothing left to watch ends well within this.
constexpr double kWatcherEndSeconds = 0.02;
constexpr double kWorthExplainingSeconds = 5;
/// A dialog may only show progress, so the program must also do nothing for this long.
constexpr double kDialogPatienceSeconds = 8;

}  // namespace

std::optional<Ending> RunningScript::advance() {
  if (stopping_) return has_stopped() ? end(why_stopped_, 0) : std::nullopt;
  if (!clock_) {
    if (since_launch_.seconds() < launch_.script.delay_seconds) return std::nullopt;
    clock_.emplace();
    return start_command();
  }
  const platform::Suspension news =
      command_ > 0 ? platform::take_suspension(command_) : platform::Suspension::none;
  if (news != platform::Suspension::none) is_suspended_ = news == platform::Suspension::stopped;
  clock_->tick(is_suspended_ || news == platform::Suspension::continued);
  if (is_suspended_ && since_launch_.seconds() > clock_->seconds() + kWorthExplainingSeconds)
    explain_wait(fmt::format("a run is suspended; `kill -CONT {}` lets it go on", command_));

  std::optional<Ending> ending = leftovers_ ? follow_leftovers() : follow_command();
  if (!ending && clock_->seconds() > launch_.script.timeout_seconds.value_or(HUGE_VAL)) stop();
  return ending;
}

std::optional<Ending> RunningScript::start_command() {
  ending_.command = started_++;
  Environment environment = launch_.script.environment;
  environment.emplace_back(kRunVariable, launch_.folder.generic_string());
  const platform::Started started =
      start_process(launch_.script.commands[ending_.command], environment, launch_.folder,
                    host_.guardian, launch_.script.watch);
  watcher_ = started.watcher;
  watched_ = watched_ && watcher_ > 0;
  if (started.error != 0) return end(Ending::Kind::not_started, started.error);
  sessions_.push_back(command_ = started.process);
  return std::nullopt;
}

std::optional<Ending> RunningScript::follow_command() {
  const std::optional<platform::ProcessExit> child = platform::peek_at_exit(command_);
  if (!child) {
    if (is_idle()) {
      why_stopped_ = Ending::Kind::idle;
      stop();
    }
    return std::nullopt;
  }
  if (child->by_signal) return end(Ending::Kind::signalled, child->code);
  const std::vector<int>& good = launch_.script.commands[ending_.command].ok_exits;
  ending_.all_exits_zero = ending_.all_exits_zero && child->code == 0;
  if (std::find(good.begin(), good.end(), child->code) == good.end())
    return end(Ending::Kind::bad_exit, child->code);

  ending_.code = child->code;
  platform::wait_for_end(std::exchange(command_, -1));
  if (!may_have_leftovers()) {
    host_.guardian.release(sessions_.back());
    sessions_.pop_back();
    return next_command();
  }
  command_ended_at_ = clock_->seconds();
  leftovers_.emplace(launch_, host_.habits, sessions_.back(), watcher_);
  return follow_leftovers();
}

bool RunningScript::may_have_leftovers() {
  return ++host_.habits.commands <= kCommandsAlwaysSearched || watcher_ > 0 ||
         host_.habits.leaves_any || clock_->seconds() > kWorthSearchingSeconds ||
         platform::has_group(sessions_.back());
}

std::optional<Ending> RunningScript::follow_leftovers() {
  using State = Leftovers::State;
  const double seconds = clock_->seconds() - command_ended_at_;
  if (watcher_ > 0 && platform::reap_if_ended(watcher_)) {
    watcher_ = -1;
    host_.guardian.release(sessions_.back());
    sessions_.pop_back();
    return next_command();
  }
  const State state =
      watcher_ > 0 && seconds < kWatcherEndSeconds ? State::working : leftovers_->look(seconds);
  if (state == State::working) {
    if (seconds > kWorthExplainingSeconds) {
      explain_wait(fmt::format("a command has ended, but its run waits for what it started: {}",
                               leftovers_->names()));
    }
    return std::nullopt;
  }
  // A server that one command starts for the next is expected to be idle, with no results yet.
  if (state != State::gone && started_ == launch_.script.commands.size()) {
    ending_.left_running = leftovers_->names();
    if (state == State::stuck) {
      why_stopped_ = Ending::Kind::idle;
      stop();
      return std::nullopt;
    }
  }
  return next_command();
}

std::optional<Ending> RunningScript::next_command() {
  leftovers_.reset();
  if (started_ == launch_.script.commands.size()) return end(Ending::Kind::completed, ending_.code);
  if (watcher_ > 0) host_.watchers.push_back(std::exchange(watcher_, -1));
  return start_command();
}

bool RunningScript::is_idle() {
  const std::optional<double> allowed = launch_.script.idle_seconds;
  const double patience = allowed.value_or(kDialogPatienceSeconds);
  // Only Windows shows its dialogs to Ballast, and elsewhere a look would cost time for nothing.
  if ((!allowed && !platform::is_windows()) || !meter_.is_due(clock_->seconds(), patience))
    return false;
  meter_.add(clock_->seconds(), platform::processor_seconds(sessions_));
  if (meter_.idle_seconds() < patience) return false;
  ending_.dialog = platform::open_dialog(sessions_);
  return allowed || ending_.dialog;
}

void RunningScript::explain_wait(const std::string& why) {
  if (!std::exchange(explained_, true)) host_.workload.delayed(why);
}

void RunningScript::stop() {
  if (stopping_) return;
  stopping_.emplace();
  ending_.watched_bytes =
      watched_ ? platform::stamp_of(watch_log_of(launch_.folder).generic_string()).size : 0;
  std::vector<platform::ProcessId> roots = sessions_;
  if (leftovers_)
    roots.insert(roots.end(), leftovers_->members().begin(), leftovers_->members().end());
  members_ = platform::process_tree(roots);
  if (leftovers_)
    members_.insert(members_.end(), roots.begin() + std::ssize(sessions_), roots.end());
  std::sort(members_.begin(), members_.end());
  members_.erase(std::unique(members_.begin(), members_.end()), members_.end());
  platform::ask_to_end(members_.empty() ? sessions_ : std::vector<platform::ProcessId>{}, members_);
}

bool RunningScript::has_stopped() const {
  return stopping_->seconds() > kGraceSeconds ||
         std::none_of(members_.begin(), members_.end(), platform::is_running);
}

std::optional<Ending> RunningScript::end(Ending::Kind kind, int code) {
  ending_.kind = kind;
  ending_.code = code;
  ending_.seconds = clock_->seconds();
  ending_.pause = clock_->pause();
  // What the log gains from here on is Ballast's own doing.
  if (watched_ && !stopping_)
    ending_.watched_bytes = platform::stamp_of(watch_log_of(launch_.folder).generic_string()).size;
  kill_what_is_left();
  return ending_;
}

void RunningScript::kill_what_is_left() {
  if (!sessions_.empty()) {
    if (stopping_ || command_ < 0 || clock_->seconds() > kWorthSearchingSeconds) {
      std::erase_if(members_,
                    [](platform::ProcessId member) { return !platform::is_running(member); });
      std::vector<platform::ProcessId> roots = sessions_;
      roots.insert(roots.end(), members_.begin(), members_.end());
      for (const platform::ProcessId member : platform::process_tree(roots))
        members_.push_back(member);
    }
    platform::kill_processes(sessions_, members_);
    for (const platform::ProcessId session : std::exchange(sessions_, {}))
      host_.guardian.release(session);
  }
  if (command_ > 0) platform::wait_for_end(std::exchange(command_, -1));
  if (watcher_ > 0) host_.watchers.push_back(std::exchange(watcher_, -1));
}

}  // namespace ballast::evaluate
