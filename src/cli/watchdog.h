#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace ballast::cli {

/// A thread with two jobs while Ballast itself computes: it shows progress, and it ends the process
/// within a second of an interruption.
///
/// Finished runs are in the cache by then, so ending the process loses only computing that the same
/// command repeats. One exists at a time.
class Watchdog {
 public:
  using Pause = std::unique_lock<std::recursive_mutex>;

  explicit Watchdog(bool is_quiet = false);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// While the result lives, the thread does nothing. Hold one while simulators run, which need
  /// ending in their own way, and to touch anything that a hook reads.
  static Pause pause();

  /// Called several times a second, in place of a plain line now and then. Null restores that.
  static void on_tick(std::function<void()> show_progress);

  /// While it lives, `conclude` is called before the process is ended, in place of a plain message.
  /// When it goes, it pauses the thread through `after`, so that results are written in full.
  class Conclusion {
   public:
    Conclusion(Pause& after, std::function<void()> conclude);
    Conclusion(const Conclusion&) = delete;
    Conclusion& operator=(const Conclusion&) = delete;
    ~Conclusion();

   private:
    Pause& after_;
  };

 private:
  void watch(bool is_quiet);

  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_over_ = false;
  std::thread thread_;
};

/// Seconds between plain lines of progress, which grow rarer as `elapsed` grows.
double pause_between_lines(double elapsed);

/// When progress is first shown, where it cannot be redrawn in place.
inline constexpr double kFirstLineSeconds = 2;

}  // namespace ballast::cli
