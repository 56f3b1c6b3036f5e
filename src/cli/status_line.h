#pragma once

#include <string>

#include "ballast/evaluate/stopwatch.h"
#include "ballast/evaluate/tally.h"

namespace ballast::cli {

/// Shows a tally's runs done, cache hits, failures and time left for as long as it lives: redrawn
/// in place on a terminal, and elsewhere as plain lines that grow rarer.
class StatusLine {
 public:
  /// `planned` is the most runs that there will be. A quiet one only keeps `counts`.
  StatusLine(evaluate::Tally& tally, std::size_t planned, bool is_quiet = false);
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine();

  void set_stage(const std::string& stage);
  /// The tally as it last stood, which the watchdog's thread may read.
  const evaluate::Tally& counts() const { return counts_; }

 private:
  void take_counts();
  void update();
  std::string line(double now) const;

  evaluate::Tally& tally_;
  evaluate::Tally counts_;
  std::size_t planned_;
  bool is_quiet_;
  bool redraws_;
  std::string stage_;
  evaluate::Stopwatch clock_;
  double due_;
  double last_run_ = 0;
  /// When the replay of a resumed study ended, and the runs that it held: they say nothing of the
  /// pace of the rest.
  double replay_seconds_ = 0;
  std::size_t replayed_ = 0;
};

/// "1,200 runs: 950 executed, 250 cached, 3 failed".
std::string describe_tally(const evaluate::Tally& tally);

}  // namespace ballast::cli
