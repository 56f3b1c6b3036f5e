#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/manifest/manifest_maker.h"
#include "ballast/evaluate/served/server_starts.h"
#include "ballast/evaluate/simulator/failures/failure_streak.h"
#include "ballast/evaluate/simulator/failures/shared_files.h"
#include "ballast/evaluate/simulator/simulator_model.h"

namespace ballast::evaluate {

/// All that a SimulatorModel keeps from one batch to the next.
struct ModelState {
  ModelState(Simulator& its_simulator, Facilities its_facilities,
             SimulatorModel::Options its_options);
  ModelState(const ModelState&) = delete;
  ModelState& operator=(const ModelState&) = delete;

  Digest key_of(const Point& point) { return files.key_of(simulator.job(point, {})); }
  /// Prints a note once. Notes are not saved with the results.
  void tell(const std::string& line);

  Simulator& simulator;
  Facilities facilities;
  SimulatorModel::Options options;

  StudyFiles files;
  PresentState present;
  ManifestStore manifests;
  ManifestMaker manifest_maker;
  SharedFiles shared_files;
  FailureStreak streak;
  ServerStarts server_starts;
  PassedFiles passed;
  std::vector<const ModelState*> other_stages;  ///< of its chain

  bool has_recalled = false;
  bool has_made_runs = false;
  bool is_proven = false;  ///< past the first batch's trial
  bool header_stored = false;
  bool sample_stored = false;
  std::string why_unwatched;          ///< empty while runs can be watched
  double seconds_worth_watching = 0;  ///< after a run this long, the next are watched
  std::size_t turns = 0;
  std::optional<Point> good_point;  ///< the latest that succeeded
  /// Whether doubtful changes proved harmless, by a digest of them.
  std::map<Digest, bool> verdicts;

  std::vector<Digest> run_keys;     ///< of every batch, so some may be there twice
  std::size_t repeated_points = 0;  ///< those that shared a run with another of their batch
  std::vector<bool> warned_of_digits;
  bool has_looked_for_originals = false;
  std::map<std::string, std::size_t> remarks;
  std::set<std::string> told;
};

}  // namespace ballast::evaluate
