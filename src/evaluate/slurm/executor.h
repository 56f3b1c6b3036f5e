#pragma once

#include <deque>
#include <filesystem>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/slurm/options.h"
#include "ballast/evaluate/slurm/queue.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {

/// Runs scripts as tasks of Slurm job arrays, through a folder that the nodes share.
///
/// All its state is in that folder, the spool, so a Ballast that is started after a kill adopts
/// the tasks that it finds there. Any other end cancels them. One driver may use a spool at a time.
class SlurmExecutor : public Executor {
 public:
  struct Places {
    std::filesystem::path spool;         ///< absolute; the runs' folders lie in it too
    std::filesystem::path own_program;   ///< the worker
    std::filesystem::path study_folder;  ///< where the set-up lines run
    bool keep_runs = false;
  };

  SlurmExecutor(SlurmOptions options, Places places, Warn warn);
  SlurmExecutor(const SlurmExecutor&) = delete;
  SlurmExecutor& operator=(const SlurmExecutor&) = delete;
  ~SlurmExecutor() override;

  std::size_t slots() const override { return options_.most_tasks; }
  bool is_remote() const override { return true; }
  std::optional<std::filesystem::path> adopt(const std::string& name) override;
  void discard_leftovers() override;
  void run(Workload& workload) override;

 private:
  struct Item {
    Launch launch;
    bool awaited = true;  ///< false until an inherited one is asked for
  };
  struct Task {
    std::string job;
    std::size_t index = 0;
    std::list<Item> items;  ///< those not yet collected
    bool inherited = false;
    std::optional<double> gone_at;  ///< when the queue was first seen without it
  };

  void open();
  void take_launches(Workload& workload);
  void submit();
  void collect(Workload& workload);
  void look_at_queue();
  void explain_waiting();
  void give_back(Task& task, Workload& workload);
  void clear_away();

  std::size_t free_slots() const;
  std::size_t runs_per_task(std::size_t stage) const;
  std::filesystem::path task_file(const Task& task) const;

  SlurmOptions options_;
  Places places_;
  Warn warn_;
  std::optional<SlurmQueue> queue_;  ///< from the first use on
  Stopwatch clock_;
  bool on_network_ = false;
  bool keeps_finished_ = true;

  std::list<Task> tasks_;
  std::map<std::string, Item*> inherited_;  ///< by name, until they are asked for
  std::deque<Launch> unsubmitted_;
  std::size_t awaited_ = 0;
  std::map<std::string, int> losses_;  ///< by name

  struct Pace {
    double seconds = 0;
    std::size_t runs = 0;
  };
  std::map<std::size_t, Pace> paces_;  ///< of the runs that were collected, by stage
  double site_limit_ = 1e9;            ///< on queued tasks, as refusals suggest it
  double submitted_at_ = 0;
  double collected_at_ = 0;
  double next_submission_ = 0;
  double next_look_ = 0;
  int unanswered_ = 0;
  std::set<std::string> reasons_given_;
};

}  // namespace ballast::evaluate
