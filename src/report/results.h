#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/analysis/run_study.h"
#include "ballast/evaluate/tally.h"
#include "ballast/study/study.h"

namespace ballast::report {

/// Facts about how a study ran, as opposed to its results.
struct RunFacts {
  /// For this invocation. Only these four can differ between two runs of one study.
  std::size_t executed = 0;
  std::size_t cached = 0;
  std::size_t failed = 0;
  double seconds = 0;

  std::size_t evaluations = 0;  ///< points asked for, cached or not
  std::size_t failed_evaluations = 0;
  std::vector<evaluate::Point> failed_points;  ///< the first few hundred
  std::vector<std::string> warnings;
  std::string error;              ///< why, if the status is failed
  std::string model_digest;       ///< a hash of the simulator and its files
  std::string version;            ///< Ballast's
  std::size_t distinct_runs = 0;  ///< 0 unless at least half of the points shared another's run
  std::vector<evaluate::StageTally> stages;  ///< a chain's `executed`, `cached` and `failed`
  std::string saved_surrogate;  ///< the bytes of kSurrogateFile; empty if there is none
};

/// What `ballast predict` reads.
inline constexpr const char* kSurrogateFile = "surrogate.bin";

/// Writes every result file but evaluations.csv into `folder`, which exists, and removes those
/// that an earlier study left there and this one does not write. A file of the user's is never
/// removed; one that is in the way is renamed, with a warning.
void write_results(const std::filesystem::path& folder, const study::Study& study,
                   const analysis::Result& result, const RunFacts& facts, const Warn& warn = {});

/// Every file that a study may write or remove in its results folder.
std::vector<std::string> result_file_names();

/// What the terminal ends with: the short answer and a small table, 80 columns wide at most.
std::string result_text(const study::Study& study, const analysis::Result& result, bool colour);

/// The same for a terminal of `width` columns. Tables may use them all; sentences use at most 80.
std::string result_text(const study::Study& study, const analysis::Result& result, bool colour,
                        std::size_t width);

}  // namespace ballast::report
