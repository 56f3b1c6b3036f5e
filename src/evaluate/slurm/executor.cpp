#include "ballast/evaluate/slurm/executor.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/served/server.h"
#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/evaluate/slurm/task_files.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/files.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kJobPrefix = "ballast-job-";
/// Short runs are packed into tasks of about this length, since a task costs Slurm seconds.
constexpr double kTaskSeconds = 60;
constexpr double kMaxRunsPerTask = 100;
/// Only this many runs are submitted until one has been timed, or is known to be long.
constexpr std::size_t kProbingTasks = 4;
/// An NFS client may take this long to see a file that another node made: acdirmax in nfs(5).
constexpr double kNetworkLagSeconds = 65;
/// A normal wait in the queue is explained only after this long.
constexpr double kUsualWaitSeconds = 60;
constexpr int kMaxLosses = 8;
constexpr int kMaxFalseStarts = 3;

std::vector<std::filesystem::path> children_of(const std::filesystem::path& folder) {
  std::error_code absent;
  return {std::filesystem::directory_iterator(folder, absent), {}};
}

}  // namespace

SlurmExecutor::SlurmExecutor(SlurmOptions options, Places places, Warn warn)
    : options_(std::move(options)), places_(std::move(places)), warn_(std::move(warn)) {
  SlurmQueue::require_installed();
}

SlurmExecutor::~SlurmExecutor() {
  try {
    if (interrupted()) open();
    if (queue_) clear_away();
  } catch (const std::exception& error) {
    warn_(fmt::format("jobs may be left in Slurm's queue: {}", error.what()));
  }
}

std::filesystem::path SlurmExecutor::task_file(const Task& task) const {
  return places_.spool / task.job / fmt::format("{}.task", task.index);
}

void SlurmExecutor::open() {
  if (queue_) return;
  queue_.emplace(options_.sbatch_arguments);
  make_folder(places_.spool);
  on_network_ = platform::is_on_network(places_.spool);
  for (const std::filesystem::path& job : children_of(places_.spool)) {
    if (!job.filename().string().starts_with(kJobPrefix)) continue;
    for (const std::filesystem::path& file : children_of(job)) {
      const auto index = text::parse_number(file.stem().string());
      if (file.extension() != ".task" || !index) continue;
      Task& task = tasks_.emplace_back(Task{.job = job.filename().string(),
                                            .index = static_cast<std::size_t>(*index),
                                            .inherited = true});
      for (Launch& launch : unpack_task(text::read_bytes(file))) {
        // In a study that was copied or moved, the task's folders are not ours.
        if (launch.folder.parent_path() != places_.spool || !std::filesystem::exists(launch.folder))
          continue;
        Item& item = task.items.emplace_back(Item{std::move(launch), false});
        inherited_[item.launch.name] = &item;
      }
    }
  }
  std::erase_if(tasks_, [](const Task& task) { return task.items.empty(); });
}

std::optional<std::filesystem::path> SlurmExecutor::adopt(const std::string& name) {
  open();
  const auto found = inherited_.find(name);
  return found != inherited_.end() ? std::optional(found->second->launch.folder) : std::nullopt;
}

void SlurmExecutor::discard_leftovers() {
  if (std::filesystem::exists(places_.spool)) open();
  keeps_finished_ = false;
}

void SlurmExecutor::run(Workload& workload) {
  open();
  submitted_at_ = clock_.seconds();
  while (true) {
    if (clock_.seconds() >= next_look_ && !tasks_.empty()) look_at_queue();
    collect(workload);
    if (interrupted()) return;
    take_launches(workload);
    if (awaited_ == 0 && unsubmitted_.empty()) return;
    submit();
    const double pause =
        std::clamp((clock_.seconds() - submitted_at_) / 20, on_network_ ? 1 : 0.1, 10.0);
    for (const Stopwatch paused; paused.seconds() < pause && !interrupted(); platform::sleep_ms(50))
      workload.waiting();
  }
}

std::size_t SlurmExecutor::free_slots() const {
  const bool probing = !options_.pack && paces_.empty() && clock_.seconds() < kTaskSeconds;
  const std::size_t most = std::min({options_.most_tasks, static_cast<std::size_t>(site_limit_),
                                     probing ? kProbingTasks : SIZE_MAX});
  const auto queued = static_cast<std::size_t>(
      std::count_if(tasks_.begin(), tasks_.end(), [](const Task& task) { return !task.gone_at; }));
  return most - std::min(most, queued);
}

std::size_t SlurmExecutor::runs_per_task(std::size_t stage) const {
  const auto timed = paces_.find(stage);
  if (options_.pack || timed == paces_.end()) return options_.pack.value_or(1);
  const auto [seconds, runs] = timed->second;
  const double length = std::min(kTaskSeconds, options_.task_seconds.value_or(HUGE_VAL) / 3);
  return static_cast<std::size_t>(std::clamp(
      length * static_cast<double>(runs) / std::max(seconds, 1e-9), 1.0, kMaxRunsPerTask));
}

void SlurmExecutor::take_launches(Workload& workload) {
  const auto share_of_task = [&](const Launch& launch) {
    return 1 / static_cast<double>(runs_per_task(launch.stage));
  };
  double tasks = 1e-6;  // Round-off must not leave room for one more.
  for (const Launch& launch : unsubmitted_) tasks += share_of_task(launch);
  const auto wanted = static_cast<double>(free_slots());
  while ((unsubmitted_.empty() || tasks < wanted) && !interrupted()) {
    std::optional<Launch> launch = workload.next();
    if (!launch) return;
    if (const auto found = inherited_.extract(launch->name)) {
      *found.mapped() = {std::move(*launch), true};
      ++awaited_;
    } else {
      tasks += share_of_task(*launch);
      unsubmitted_.push_back(std::move(*launch));
    }
  }
}

void SlurmExecutor::submit() {
  if (unsubmitted_.empty() || clock_.seconds() < next_submission_ || free_slots() == 0) return;
  const std::size_t most = std::min(free_slots(), queue_->largest_array());
  const std::string job = std::string(kJobPrefix) + random_name();
  make_folder(places_.spool / job);
  std::string script =
      fmt::format("#!/bin/bash\nexec >> {}/\"$SLURM_ARRAY_TASK_ID\".log 2>&1\ncd {} || exit\n",
                  shell_quote((places_.spool / job).generic_string()),
                  shell_quote(places_.study_folder.generic_string()));
  for (const std::string& lines : options_.setup)
    script += fmt::format("{{\n{}\n}} || exit\n", lines);
  script += fmt::format("exec {} worker {}/\"$SLURM_ARRAY_TASK_ID\".task\n",
                        shell_quote(places_.own_program.generic_string()),
                        shell_quote((places_.spool / job).generic_string()));
  text::write_bytes(places_.spool / job / "job.sh", script);

  std::list<Task> tasks;
  // A task has runs of one stage. Later stages go first, since they finish points.
  std::ranges::stable_sort(unsubmitted_, std::greater(), &Launch::stage);
  auto next = unsubmitted_.begin();
  while (next != unsubmitted_.end() && tasks.size() < most) {
    const auto room = static_cast<std::ptrdiff_t>(runs_per_task(next->stage));
    const auto end = std::find_if(next, next + std::min(room, unsubmitted_.end() - next),
                                  [&](const Launch& other) { return other.stage != next->stage; });
    Task& task = tasks.emplace_back(Task{.job = job, .index = tasks.size()});
    text::write_file(task_file(task), pack_task({next, end}));
    for (; next != end; ++next) task.items.push_back({*next});
  }

  const auto answer =
      queue_->submit(job, tasks.size(), places_.spool / job, options_.sbatch_arguments);
  const double now = clock_.seconds();
  if (answer == SlurmQueue::Answer::full) {
    platform::remove_folder(places_.spool / job);
    site_limit_ = std::max(1.0, static_cast<double>(2 * tasks_.size() + tasks.size()) / 2);
    next_submission_ = now + (tasks.size() > 1 ? 1 : options_.poll_seconds.value_or(30));
    if (tasks_.empty() && tasks.size() == 1)
      warn_("Slurm accepts no more jobs for now: " + queue_->last_error());
    return;
  }
  site_limit_ += 0.25;  // Other jobs of the user's end too.
  awaited_ += static_cast<std::size_t>(next - unsubmitted_.begin());
  unsubmitted_.erase(unsubmitted_.begin(), next);
  if (tasks_.empty()) next_look_ = now + options_.poll_seconds.value_or(5);
  tasks_.splice(tasks_.end(), tasks);
  submitted_at_ = now;
  next_submission_ = now + std::min(2.0, options_.poll_seconds.value_or(2));
}

void SlurmExecutor::look_at_queue() {
  const auto live = queue_->live_tasks();
  const double now = clock_.seconds();
  next_look_ = now + options_.poll_seconds.value_or(std::clamp(now / 10, 5.0, 60.0));
  unanswered_ = live ? 0 : unanswered_ + 1;
  if (unanswered_ == 2) warn_("Slurm does not answer; waiting for it: " + queue_->last_error());
  if (!live) return;
  for (Task& task : tasks_)
    task.gone_at = live->contains({task.job, task.index})
                       ? std::nullopt
                       : std::optional(task.gone_at.value_or(now));
  explain_waiting();
}

void SlurmExecutor::explain_waiting() {
  for (const Task& task : tasks_) {
    const auto pending = queue_->pending().find(task.job);
    if (pending == queue_->pending().end()) continue;
    const std::string& reason = pending->second;
    if (SlurmQueue::never_clears(reason)) {
      // A killed study's job may have had other options. Once it is gone its runs are submitted.
      if (task.inherited) return queue_->cancel(task.job);
      throw InputError(fmt::format(
          "Slurm accepted the job but will never start it, for the reason {}{}; correct <slurm> or "
          "the flags. Finished runs are kept.",
          reason,
          reason.starts_with("Partition")
              ? " (the partition's time limit, memory or processors are too small)"
              : ""));
    }
    const bool is_usual = reason == "None" || reason == "Priority" || reason == "Resources";
    if (is_usual && clock_.seconds() - std::max(submitted_at_, collected_at_) < kUsualWaitSeconds)
      continue;
    if (reasons_given_.insert(reason).second) {
      warn_(fmt::format("tasks wait in Slurm's queue, for the reason {}; Ctrl-C cancels them",
                        reason));
    }
  }
}

void SlurmExecutor::collect(Workload& workload) {
  for (auto task = tasks_.begin(); task != tasks_.end();) {
    for (auto item = task->items.begin(); item != task->items.end();) {
      if (!item->awaited) {
        ++item;
        continue;
      }
      const std::optional<Ending> ending = read_ending(item->launch);
      if (!ending) break;  // A worker takes its launches in order.
      workload.finished(item->launch, *ending);
      paces_[item->launch.stage].seconds += ending->seconds;
      ++paces_[item->launch.stage].runs;
      collected_at_ = clock_.seconds();
      --awaited_;
      losses_.erase(item->launch.name);
      item = task->items.erase(item);
    }
    if (task->gone_at &&
        clock_.seconds() - *task->gone_at >= (on_network_ ? kNetworkLagSeconds : 0))
      give_back(*task, workload);
    if (!task->items.empty()) {
      ++task;
      continue;
    }
    const std::string job = task->job;
    task = tasks_.erase(task);
    if (std::none_of(tasks_.begin(), tasks_.end(),
                     [&](const Task& other) { return other.job == job; }))
      platform::remove_folder(places_.spool / job);
  }
}

void SlurmExecutor::give_back(Task& task, Workload& workload) {
  bool to_blame = !task.inherited;  // The first of them may be why the task ended.
  task.items.remove_if([&](const Item& item) {
    if (!item.awaited) return false;
    const bool begun = was_begun(task_file(task));
    const std::string log = last_lines(task_file(task).replace_extension("log"));
    const int losses = std::exchange(to_blame, false) ? ++losses_[item.launch.name] : 0;
    if (losses >= (begun || log.empty() ? kMaxLosses : kMaxFalseStarts)) {
      throw SystemError(fmt::format(
          "a Slurm task ended {} times without its result; {}. Finished runs are kept.\n{}", losses,
          begun ? "raise time or memory in <slurm>"
                : fmt::format("check the set-up lines, and that the nodes see {} and {}",
                              places_.own_program.generic_string(), places_.spool.generic_string()),
          log.empty() ? queue_->last_error() : "  end of its log:\n" + log));
    }
    workload.lost(item.launch);
    --awaited_;
    return true;
  });
}

void SlurmExecutor::clear_away() {
  std::set<std::string> jobs;
  for (const Task& task : tasks_) jobs.insert(task.job);
  for (const std::string& job : jobs) queue_->cancel(job);
  const auto is_ours = [&](const auto& task) { return jobs.contains(task.first); };
  for (const Stopwatch waited; !jobs.empty(); platform::sleep_ms(500)) {
    const auto live = queue_->live_tasks();
    if (live && std::none_of(live->begin(), live->end(), is_ours)) break;
    if (!live && interrupted()) throw SystemError("Slurm does not answer; see squeue");
    if (waited.seconds() > 60) throw SystemError("they did not end when cancelled; see squeue");
  }

  // After its last result, a task is still ending its servers and removing their folders.
  constexpr double kServersEndSeconds = 2;
  const auto is_of_server = [](const std::filesystem::path& child) {
    return child.filename().string().starts_with(kServerPrefix);
  };
  for (const Stopwatch waited; waited.seconds() < kServersEndSeconds &&
                               std::ranges::any_of(children_of(places_.spool), is_of_server);)
    platform::sleep_ms(20);

  // Runs that finished and were not collected stay, for the next start to adopt.
  std::set<std::filesystem::path> kept;
  for (const Task& task : tasks_) {
    for (const Item& item : task.items) {
      if (keeps_finished_ && read_ending(item.launch)) {
        kept.insert(
            {item.launch.folder, watch_log_of(item.launch.folder), places_.spool / task.job});
      } else {
        platform::remove_folder(item.launch.folder);
      }
    }
  }
  for (const Launch& launch : unsubmitted_) platform::remove_folder(launch.folder);
  for (const std::filesystem::path& child : children_of(places_.spool)) {
    const bool is_job = child.filename().string().starts_with(kJobPrefix);
    const bool is_log = child == watch_log_of(std::filesystem::path(child).replace_extension());
    if (!kept.contains(child) && (is_job || is_log || !places_.keep_runs))
      platform::remove_folder(child);
  }
  platform::remove_empty_folder(places_.spool);
}

}  // namespace ballast::evaluate
