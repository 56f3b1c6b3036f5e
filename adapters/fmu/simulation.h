#pragma once

#include <filesystem>
#include <string>

namespace ballast::adapters {

/// What one run is to simulate, as JSON: `start`, `stop`, `step` and `may_end_early`; `set`, with
/// the text of each variable's value; and `series`, with each input's `file`, `column` and `over`.
constexpr const char* kFmuRequestFile = "ballast.fmu.json";

/// The file with a variable's first, last, min, max, mean and integral, and the file of its series.
std::string summary_file(const std::string& name);
std::string series_file(const std::string& name);

struct FmuRun {
  std::filesystem::path fmu;
  std::filesystem::path unpacked;  ///< if that folder has gone, the FMU is unpacked again
  /// JSON, with the names of the variables in the lists `summaries` and `series`.
  std::string wanted;
};

/// Makes the run in the current folder. It loads the FMU's code, so call it in a process of its
/// own, and end that without running exit handlers. Returns false, with a kReasonFile, if the run
/// fails.
bool simulate_fmu(const FmuRun& run);

}  // namespace ballast::adapters
