#include "ballast/evaluate/slurm/queue.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "ballast/evaluate/stop.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/machine.h"
#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

constexpr double kSlurmPatienceSeconds = 120;
/// After Ctrl-C the user is waiting, and the commands only cancel jobs.
constexpr double kInterruptedPatienceSeconds = 5;
constexpr double kDefaultMaxArraySize = 1001;  // slurm.conf(5)

bool mentions_any(std::string_view message, std::initializer_list<const char*> phrases) {
  return std::any_of(phrases.begin(), phrases.end(), [&](const char* phrase) {
    return message.find(phrase) != std::string_view::npos;
  });
}

std::optional<double> site_setting(std::string_view configuration, std::string_view name) {
  const std::size_t at = configuration.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  const auto number = text::find_number(configuration, at + name.size(), {.decimal = '.'});
  return number ? std::optional(number->value) : std::nullopt;
}

/// Slurm expands % anywhere in the path of --output. A backslash turns that off, and then the tasks
/// could not have a log each, so their script makes its own.
std::string output_option(const std::filesystem::path& folder) {
  if (folder.generic_string().find('\\') != std::string::npos) return "--output=/dev/null";
  return fmt::format("--output={}/%a.log", text::replace_all(folder.generic_string(), "%", "%%"));
}

}  // namespace

SlurmQueue::SlurmQueue(const std::vector<std::string>& sbatch_arguments) {
  if (const char* named = std::getenv("SBATCH_CLUSTERS")) clusters_ = named;
  for (const std::string& argument : sbatch_arguments) {
    if (argument.starts_with("--clusters=") || argument.starts_with("--cluster="))
      clusters_ = argument.substr(argument.find('=') + 1);
  }
}

bool SlurmQueue::never_clears(std::string_view reason) {
  // From JOB REASON CODES in squeue(1), and the limits of one job in Slurm's resource_limits page.
  return mentions_any(reason, {"PartitionTimeLimit", "PartitionNodeLimit", "PartitionConfig",
                               "BadConstraints", "InvalidAccount", "InvalidQOS", "NotAllowed",
                               "DependencyNeverSatisfied", "MaxMemPerLimit", "QOSMin"}) ||
         (mentions_any(reason, {"Max"}) && mentions_any(reason, {"PerJob", "PerNode"}));
}

void SlurmQueue::require_installed() {
  for (const char* program : {"sbatch", "squeue", "scancel", "scontrol"}) {
    if (find_on_path(program)) continue;
    throw InputError(fmt::format(
        "--executor slurm: {} is not on PATH; run Ballast on a login node of the cluster",
        program));
  }
}

Tools::Result SlurmQueue::call(const char* program, std::vector<std::string> arguments) {
  // Jobs inherit sbatch's environment, and must outlive our guardian. The others would narrow
  // squeue's list, or make scancel ask questions or skip jobs.
  const std::string tag = platform::Guardian::tag_of(0);
  std::vector<std::string> words{"-u", tag.substr(0, tag.find('='))};
  for (const std::string& name : platform::environment_names()) {
    if (name.starts_with("SQUEUE_") || name.starts_with("SCANCEL_"))
      words.insert(words.end(), {"-u", name});
  }
  words.push_back(find_on_path(program).value_or(program).generic_string());
  if (!clusters_.empty() && program != std::string_view("sbatch")) {
    const bool takes_one = program == std::string_view("scontrol");
    words.push_back("--clusters=" +
                    (takes_one ? clusters_.substr(0, clusters_.find(',')) : clusters_));
  }
  words.insert(words.end(), arguments.begin(), arguments.end());
  Tools::Result result = tools_.run(
      {"/usr/bin/env", words}, interrupted() ? kInterruptedPatienceSeconds : kSlurmPatienceSeconds);
  if (!result.succeeded) last_error_ = text::trim(result.err);
  return result;
}

std::size_t SlurmQueue::largest_array() {
  if (!largest_array_) {
    const std::string configuration = call("scontrol", {"show", "config"}).out;
    const double size =
        std::min(site_setting(configuration, "MaxArraySize").value_or(kDefaultMaxArraySize),
                 site_setting(configuration, "max_array_tasks").value_or(1e9));
    if (size < 1)
      throw InputError("--executor slurm: this site allows no job arrays (MaxArraySize = 0)");
    largest_array_ = static_cast<std::size_t>(size);
  }
  return *largest_array_;
}

SlurmQueue::Answer SlurmQueue::submit(const std::string& name, std::size_t tasks,
                                      const std::filesystem::path& folder,
                                      const std::vector<std::string>& arguments) {
  // Slurm would start a requeued task again in its used folders, so lost tasks are left to us.
  std::vector<std::string> words = arguments;
  words.insert(words.end(), {"--job-name=" + name, fmt::format("--array=0-{}", tasks - 1),
                             "--no-requeue", "--chdir=" + folder.generic_string(),
                             output_option(folder), (folder / "job.sh").generic_string()});
  const Tools::Result result = call("sbatch", words);
  if (result.succeeded ||
      mentions_any(result.err, {"timed out", "Unable to contact", "Zero Bytes"}))
    return Answer::accepted;
  if (mentions_any(result.err,
                   {"SubmitJob", "temporarily unable", "temporarily unavailable", "queue full"}))
    return Answer::full;
  throw InputError(
      fmt::format("Slurm refuses the job; correct <slurm> or the flags:\n{}", last_error_));
}

std::optional<SlurmQueue::Tasks> SlurmQueue::live_tasks() {
  const Tools::Result result =
      call("squeue", {"--noheader", "--array", "--all", "--states=all",
                      "--user=" + platform::user_id(), "--format=%T %K %j %r"});
  if (!result.succeeded) return std::nullopt;
  static const std::vector<std::string> ended{"BOOT_FAIL",     "CANCELLED", "COMPLETED",
                                              "DEADLINE",      "FAILED",    "NODE_FAIL",
                                              "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  Tasks tasks;
  pending_.clear();
  for (const std::string_view line : text::lines(result.out)) {
    const std::vector<std::string_view> fields = text::words(line);
    if (fields.size() < 3 || text::position_of(ended, fields[0])) continue;
    if (fields[0] == "PENDING" && fields.size() > 3)
      pending_.emplace(fields[2], text::trim(line.substr(fields[3].data() - line.data())));
    if (const auto index = text::parse_number(fields[1]))
      tasks.emplace(fields[2], static_cast<std::size_t>(*index));
  }
  return tasks;
}

void SlurmQueue::cancel(const std::string& name) {
  call("scancel", {"--name=" + name, "--user=" + platform::user_id()});
}

}  // namespace ballast::evaluate
