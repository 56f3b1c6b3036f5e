#pragma once

#include <string>
#include <vector>

#include "ballast/evaluate/cache/recording.h"
#include "ballast/evaluate/simulator/simulator.h"

namespace ballast::evaluate {

/// One run of a simulator, whether just made or from the cache.
struct RunResult {
  Recording recording;
  std::vector<Reading> readings;  ///< none if the commands did not complete
  Outcome outcome;
  double seconds = 0;
};

Outcome outcome_of(const Simulator& simulator, const Point& point, const RunResult& result);

/// Whether the run failed in a way that the machine's set-up could explain. One that wrote all its
/// files, and only cannot be read, is worth keeping: a corrected pattern will read it.
bool may_be_set_up(const Simulator& simulator, const RunResult& result);

/// Whether they differ by no more than another processor or maths library would explain: one part
/// in 10^9.
bool same_number(double a, double b);
/// Whether both succeeded, with the same numbers.
bool same_numbers(const Outcome& a, const Outcome& b);
/// Whether they pass on the same files to later stages.
bool same_files(const Outcome& a, const Outcome& b);

/// The settings that a run's success or failure depended on. See Recording::terms.
std::string terms_of(const Script& script, bool failed, int retries);

}  // namespace ballast::evaluate
