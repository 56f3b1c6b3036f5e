#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "ballast/evaluate/simulator/model_state.h"
#include "ballast/evaluate/simulator/run_result.h"

namespace ballast::evaluate {

/// A run to be made.
struct Order {
  std::size_t id = 0;
  Point point;
  Digest key;
  bool must_be_watched = false;
};

/// Has the executor make runs until each has a result that is the model's own. A run is made again
/// if the study allows a retry, after a fault of the machine, or if what it depends on is in doubt.
class RunMaker : private Workload {
 public:
  /// Takes a result with the launch that gave it, and the turn at which that started. Returns
  /// whether it has taken the folder away.
  using Receiver = std::function<bool(const Order&, RunResult&, const Launch&, std::size_t turn)>;

  RunMaker(ModelState& state, Receiver receiver) : state_(state), receiver_(std::move(receiver)) {}

  void add(Order order) { queue_.push_back({std::move(order)}); }
  bool has_orders() const { return !queue_.empty(); }
  void allow_bundles() { bundles_ = true; }

  /// Returns when all ordered runs are made, or after an interruption or a pause.
  void run();
  /// Starts no more runs, so that `run` returns once those in flight have ended.
  void pause() { is_paused_ = true; }
  bool is_paused() const { return is_paused_; }

  /// For a caller that has the executor make these runs among others.
  Workload& workload() { return *this; }
  void resume() { is_paused_ = false; }

 private:
  struct Pending {
    Order order;
    int retries = 0;
    int kills = 0;
    int suspensions = 0;
    int doubts = 0;
    bool is_alone = false;  ///< not to be bundled
    double delay_seconds = 0;
    /// For a run that is made twice to test a shared file: that file, and the first outcome.
    std::string tested_file;
    Outcome first_outcome;
  };
  struct Flight {
    std::vector<Pending> members;
    NamedThings things;
    std::string layering;
    std::size_t turn = 0;
    std::uint64_t started_ns = 0;
    std::optional<std::size_t> alarms;  ///< for a short run that is not watched
    WatchLog start_log;                 ///< of its server, if no earlier run has brought it
  };

  std::optional<Launch> next() override;
  void finished(const Launch& launch, const Ending& ending) override;
  void lost(const Launch& launch) override;
  void waiting() override { state_.facilities.tally.changed(); }
  void delayed(const std::string& why) override { state_.tell("Waiting: " + why + "."); }

  std::vector<Pending> take_members();
  void prepare_folder(const Job& job, const std::filesystem::path& folder);
  bool is_worth_watching(const Order& order, const Script& script) const;
  bool settle(Flight& flight, const Launch& launch, const Ending& ending, const WatchLog& log);
  bool is_machines_fault(Flight& flight, const Launch& launch, const Ending& ending,
                         const WatchLog& log);
  std::vector<RunResult> read_results(const Flight& flight, const Launch& launch,
                                      const Ending& ending) const;
  bool vouch_for(Flight& flight, const Launch& launch, const Ending& ending, const WatchLog& log,
                 std::vector<RunResult>& results);
  ManifestMaker::Made manifests_of(const Flight& flight, const Ending& ending, const WatchLog& log,
                                   const FileUses& uses, bool succeeded);
  void repeat_in_doubt(Flight& flight, const std::string& doubt);
  void repeat(Flight& flight);

  ModelState& state_;
  Receiver receiver_;
  std::deque<Pending> queue_;
  std::map<std::size_t, Flight> flights_;  ///< by the first member's id
  bool bundles_ = false;
  bool is_paused_ = false;
};

/// Adds to a script what belongs to this machine and not to the key.
void prepare_script(Simulator& simulator, Script& script);

/// Makes one watched run, and hands it to `receiver`. Throws Stopped if it is interrupted.
void make_one(ModelState& state, const Point& point, const RunMaker::Receiver& receiver);
/// The same for a run that is not kept.
Outcome try_point(ModelState& state, const Point& point);

}  // namespace ballast::evaluate
