#include "ballast/evaluate/simulator/run_result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace ballast::evaluate {

Outcome outcome_of(const Simulator& simulator, const Point& point, const RunResult& result) {
  if (!result.recording.failure.empty())
    return {.status = Outcome::Status::failed, .failure = result.recording.failure};
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    const std::string& error = result.readings[i].error;
    if (error.empty()) continue;
    const std::string& name = simulator.readers()[i].name;
    return {.status = Outcome::Status::failed,
            .failure = name.empty() ? error : fmt::format("output \"{}\": {}", name, error)};
  }
  Outcome outcome = simulator.outcome(point, result.readings);
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    const Reading& reading = result.readings[i];
    if (!simulator.readers()[i].passes_on) continue;
    outcome.passed.push_back({digest_from(reading.source).value_or(Digest{}),
                              static_cast<std::uintmax_t>(reading.value)});
  }
  return outcome;
}

bool may_be_set_up(const Simulator& simulator, const RunResult& result) {
  const Recording& recording = result.recording;
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    const Reader& reader = simulator.readers()[i];
    const auto file = recording.files.find(reader.file);
    const bool nothing_written = file != recording.files.end() && file->second.value_or("").empty();
    if (!result.readings[i].error.empty() && (reader.is_check || nothing_written)) return true;
  }
  return !recording.failure.empty();
}

bool same_number(double a, double b) {
  constexpr double kTolerance = 1e-9;
  return std::abs(a - b) <= kTolerance * std::max(std::abs(a), std::abs(b));
}

bool same_numbers(const Outcome& a, const Outcome& b) {
  return a.ok() && b.ok() &&
         std::equal(a.values.begin(), a.values.end(), b.values.begin(), b.values.end(),
                    same_number);
}

bool same_files(const Outcome& a, const Outcome& b) {
  return std::ranges::equal(a.passed, b.passed, {}, &PassedFile::digest, &PassedFile::digest);
}

std::string terms_of(const Script& script, bool failed, int retries) {
  std::string terms;
  if (failed) {
    terms = fmt::format("timeout {} idle {} retries {} ", script.timeout_seconds.value_or(0),
                        script.idle_seconds.value_or(0), retries);
  }
  for (const Command& command : script.commands)
    terms += fmt::format("ok-exit {} ", fmt::join(command.ok_exits, ","));
  return terms;
}

}  // namespace ballast::evaluate
