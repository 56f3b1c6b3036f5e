#pragma once

#include <memory>
#include <string>

namespace ballast::platform {

/// Makes Ctrl-C, and a request to end the process or close its terminal, call `request_stop`.
void catch_stop_signals();

/// The same for as long as it lives. Then the signals do what they did before.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

/// One flag for the process. Any thread or signal handler may use these.
void request_stop();
bool is_stop_requested();
void clear_stop_request();

/// While it lives this thread gets no signal, and a thread that it starts never does.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

/// Wakes an event loop when a child process ends. Only one may exist at a time.
class ChildAlarm {
 public:
  ChildAlarm();
  ChildAlarm(const ChildAlarm&) = delete;
  ChildAlarm& operator=(const ChildAlarm&) = delete;
  ~ChildAlarm();

  /// Returns when a child has ended, a signal has come, or 50 ms have passed.
  static void wait();

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

/// Whether a user or the system sends this signal to end a program, as opposed to a crash.
bool is_sent_to_end(int signal);

/// Such as "Segmentation fault".
std::string describe_signal(int signal);
/// Such as "signal 11 (Segmentation fault)".
std::string name_signal(int signal);

}  // namespace ballast::platform
