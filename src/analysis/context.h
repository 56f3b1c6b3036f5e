#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/error.h"

namespace ballast::analysis {

enum class Status { done, interrupted, budget, failed };

inline Status status_of(const evaluate::Stopped& stopped) {
  return stopped.reason == evaluate::Stopped::Reason::budget ? Status::budget : Status::interrupted;
}

/// A run that was made before this study. It may lie somewhat outside the study's ranges.
struct EarlierRun {
  std::vector<double> coordinates;  ///< along Variables::design
  std::vector<double> draw;         ///< along Variables::uncertain
  evaluate::Outcome outcome;
};

/// What every analysis works with, besides its study.
struct Context {
  /// It never returns `not_run`: it throws evaluate::Stopped on an interruption. It also throws,
  /// before any run, for a batch that is larger than `runs_left()`.
  evaluate::Model& model;
  /// Reports each warning once, however often it is given.
  Warn warn = [](const std::string&) {};
  /// What --max-runs still allows. Every point asked for counts, cached or not, so that results
  /// do not depend on the cache.
  std::function<std::size_t()> runs_left = [] { return SIZE_MAX; };
  /// Names the present stage on the status line, such as "generation 3 of 50".
  std::function<void(const std::string&)> stage = [](const std::string&) {};
  /// For the analysis's own computations. It never changes a result.
  int threads = 1;
  /// Whether every run so far was cached by the first release. Its search did not refine the ends
  /// of a front, and must be repeated exactly for its runs to be reused.
  std::function<bool()> replays_first_release = [] { return false; };
  /// What the surrogate strategy starts from.
  std::span<const EarlierRun> earlier_runs;
  /// Whether the point would cost no run. It serves only to repeat a study as it was first made.
  /// Without it, <uq> takes one sample over all its inputs, as the first release did.
  std::function<bool(const evaluate::Point&)> is_cached;

  Context with_model(evaluate::Model& other) const {
    return {other, warn, runs_left, stage, threads, replays_first_release, earlier_runs, is_cached};
  }
};

}  // namespace ballast::analysis
