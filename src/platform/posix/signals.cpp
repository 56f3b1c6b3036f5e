#include "ballast/platform/signals.h"

#include <pthread.h>
#include <semaphore.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <ctime>

namespace ballast::platform {
namespace {

constexpr std::array kStopSignals{SIGINT, SIGTERM, SIGHUP};
using StopActions = std::array<struct sigaction, kStopSignals.size()>;

std::atomic<bool> stop_requested{false};
sem_t ended_children;

/// Returns the actions that the signals had.
StopActions install_stop_handlers() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { request_stop(); };
  action.sa_flags = SA_RESTART;
  StopActions before{};
  for (std::size_t i = 0; i < kStopSignals.size(); ++i) {
    ::sigaction(kStopSignals[i], nullptr, &before[i]);
    const bool under_nohup = kStopSignals[i] == SIGHUP && before[i].sa_handler == SIG_IGN;
    if (!under_nohup) ::sigaction(kStopSignals[i], &action, nullptr);
  }
  return before;
}

}  // namespace

void catch_stop_signals() { install_stop_handlers(); }

struct StopSignals::Saved {
  StopActions actions = install_stop_handlers();
};

StopSignals::StopSignals() : saved_(std::make_unique<Saved>()) {}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < kStopSignals.size(); ++i)
    ::sigaction(kStopSignals[i], &saved_->actions[i], nullptr);
}

void request_stop() { stop_requested = true; }
bool is_stop_requested() { return stop_requested; }
void clear_stop_request() { stop_requested = false; }

struct BlockedSignals::Saved {
  sigset_t mask;
};

BlockedSignals::BlockedSignals() : saved_(std::make_unique<Saved>()) {
  sigset_t all;
  ::sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &saved_->mask);
}

BlockedSignals::~BlockedSignals() { ::pthread_sigmask(SIG_SETMASK, &saved_->mask, nullptr); }

struct ChildAlarm::Saved {
  struct sigaction action;
};

ChildAlarm::ChildAlarm() : saved_(std::make_unique<Saved>()) {
  ::sem_init(&ended_children, 0, 0);
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { ::sem_post(&ended_children); };
  action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
  ::sigaction(SIGCHLD, &action, &saved_->action);
}

ChildAlarm::~ChildAlarm() { ::sigaction(SIGCHLD, &saved_->action, nullptr); }

void ChildAlarm::wait() {
  constexpr long kTickNanoseconds = 50'000'000;
  timespec until{};
  ::clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_nsec += kTickNanoseconds;
  until.tv_sec += until.tv_nsec / 1'000'000'000;
  until.tv_nsec %= 1'000'000'000;
  ::sem_clockwait(&ended_children, CLOCK_MONOTONIC, &until);
}

bool is_sent_to_end(int signal) {
  return signal == SIGKILL || signal == SIGTERM || signal == SIGHUP || signal == SIGINT;
}

std::string describe_signal(int signal) { return ::strsignal(signal); }

std::string name_signal(int signal) {
  return "signal " + std::to_string(signal) + " (" + describe_signal(signal) + ")";
}

}  // namespace ballast::platform
