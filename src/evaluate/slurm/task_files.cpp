#include "ballast/evaluate/slurm/task_files.h"

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/local/local_executor.h"
#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/stop.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/files.h"
#include "ballast/platform/machine.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kTaskMark = "ballast task 1\n";
constexpr const char* kEndingFile = "ballast.ending";

void pack_script(const Script& script, Packer& fields) {
  fields.number(script.timeout_seconds.value_or(0)).number(script.idle_seconds.value_or(0));
  fields.count(script.environment.size());
  for (const auto& [name, value] : script.environment) fields.text(name).text(value);
  fields.count(script.commands.size());
  for (const Command& command : script.commands) {
    fields.text(command.program.generic_string())
        .text(command.stdin_file)
        .count(command.arguments.size());
    for (const std::string& argument : command.arguments) fields.text(argument);
    fields.count(command.ok_exits.size());
    for (const int code : command.ok_exits) fields.count(static_cast<std::uint64_t>(code));
  }
}

Script unpack_script(Unpacker& fields) {
  Script script;
  for (std::optional<double>* limit : {&script.timeout_seconds, &script.idle_seconds}) {
    if (const double seconds = fields.number(); seconds > 0) *limit = seconds;
  }
  for (auto left = fields.count(); left > 0; --left) {
    const std::string_view name = fields.text();
    script.environment.emplace_back(name, fields.text());
  }
  for (auto left = fields.count(); left > 0; --left) {
    Command command{
        .program = fields.text(), .stdin_file = std::string(fields.text()), .ok_exits = {}};
    for (auto more = fields.count(); more > 0; --more)
      command.arguments.emplace_back(fields.text());
    for (auto more = fields.count(); more > 0; --more)
      command.ok_exits.push_back(static_cast<int>(fields.count()));
    script.commands.push_back(std::move(command));
  }
  return script;
}

void pack_service(const Script& script, Packer& fields) {
  fields.count(script.service ? 1 : 0);
  if (!script.service) return;
  fields.text(script.commands.at(0).name).count(script.service->needs_new_server ? 1 : 0);
  fields.count(script.service->files.size());
  for (const JobFile& file : script.service->files) fields.text(file.name).text(file.bytes);
}

void unpack_service(Unpacker& fields, Script& script) {
  if (fields.count() == 0) return;
  script.commands.at(0).name = fields.text();
  script.service = {.needs_new_server = fields.count() != 0};
  for (auto left = fields.count(); left > 0; --left)
    script.service->files.push_back({std::string(fields.text()), std::string(fields.text())});
}

std::filesystem::path begun_mark(std::filesystem::path task) {
  return task.replace_extension("begun");
}

/// A node that dies must not leave an ending on the disk without the run's output files.
void flush_files(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, ignored)) {
    if (std::filesystem::is_regular_file(entry.symlink_status(ignored)))
      platform::flush_to_disk(entry.path());
  }
}

class TaskWorkload : public Workload {
 public:
  explicit TaskWorkload(std::vector<Launch> launches) : launches_(std::move(launches)) {}

  std::optional<Launch> next() override {
    return taken_ < launches_.size() ? std::optional(launches_[taken_++]) : std::nullopt;
  }

  void finished(const Launch& launch, const Ending& ending) override {
    // Slurm signals a task's processes in no set order, so a simulator can end by the signal that
    // has not reached us yet. That does not mean that the run failed.
    platform::sleep_ms(ending.kind == Ending::Kind::completed ? 5 : 500);
    if (interrupted()) return;
    if (ending.seconds >= 1) flush_files(launch.folder);
    write_ending(launch, ending);
  }

 private:
  std::vector<Launch> launches_;
  std::size_t taken_ = 0;
};

}  // namespace

std::string pack_task(const std::vector<Launch>& launches) {
  Packer fields;
  fields.raw(kTaskMark).count(launches.size());
  for (const Launch& launch : launches)
    pack_script(launch.script, fields.text(launch.name).text(launch.folder.generic_string()));
  // These come last, so that the tasks which version 0.1 left in a spool are still adopted.
  for (const Launch& launch : launches) {
    fields.number(launch.script.delay_seconds).count(launch.script.watch ? 1 : 0);
    fields.count(launch.script.results.size());
    for (const std::string& file : launch.script.results) fields.text(file);
  }
  for (const Launch& launch : launches) pack_service(launch.script, fields);
  return fields.bytes();
}

std::vector<Launch> unpack_task(std::string_view bytes) try {
  Unpacker fields(bytes);
  std::vector<Launch> launches;
  if (fields.take(kTaskMark.size()) != kTaskMark) return {};
  for (auto left = fields.count(); left > 0; --left)
    launches.push_back({.name = std::string(fields.text()),
                        .folder = fields.text(),
                        .script = unpack_script(fields)});
  for (auto launch = launches.begin(); launch != launches.end() && fields.left() > 0; ++launch) {
    launch->script.delay_seconds = fields.number();
    launch->script.watch = fields.count() != 0;
    for (auto left = fields.count(); left > 0; --left)
      launch->script.results.emplace_back(fields.text());
  }
  for (auto launch = launches.begin(); launch != launches.end() && fields.left() > 0; ++launch)
    unpack_service(fields, launch->script);
  return launches;
} catch (const std::out_of_range&) {
  return {};
}

void write_ending(const Launch& launch, const Ending& ending) {
  Packer fields;
  fields.text(launch.name).count(static_cast<std::uint64_t>(ending.kind)).count(ending.command);
  fields.count(static_cast<std::uint64_t>(ending.code))
      .count(ending.all_exits_zero ? 1 : 0)
      .number(ending.seconds);
  fields.count(static_cast<std::uint64_t>(ending.pause)).count(ending.watched_bytes);
  fields.text(ending.left_running).text(ending.server);
  text::write_file(launch.folder / kEndingFile, fields.bytes());
}

std::optional<Ending> read_ending(const Launch& launch) try {
  if (std::error_code absent; !std::filesystem::exists(launch.folder / kEndingFile, absent))
    return std::nullopt;
  const std::string bytes = text::read_bytes(launch.folder / kEndingFile);
  Unpacker fields(bytes);
  if (fields.text() != launch.name) return std::nullopt;
  Ending ending{.kind = static_cast<Ending::Kind>(fields.count()),
                .command = fields.count(),
                .code = static_cast<int>(fields.count()),
                .all_exits_zero = fields.count() != 0,
                .seconds = fields.number()};
  if (fields.left() == 0) return ending;  // Version 0.1 wrote no more.
  ending.pause = static_cast<Ending::Pause>(fields.count());
  ending.watched_bytes = fields.count();
  ending.left_running = fields.text();
  if (fields.left() > 0) ending.server = fields.text();
  return ending;
} catch (const std::out_of_range&) {
  return std::nullopt;
}

void work_on_task(const std::filesystem::path& file) {
  std::vector<Launch> launches = unpack_task(text::read_bytes(file));
  if (launches.empty())
    throw InputError({file.generic_string()}, "this is not a task of this version of Ballast");
  if (was_begun(file))
    throw InputError({file.generic_string()}, "another worker has begun on this task");
  text::write_bytes(begun_mark(file), "");
  // Unless the site binds tasks to their cores, the worker sees all that the node has.
  const double cpus =
      text::parse_number(inherited_value("SLURM_CPUS_PER_TASK"))
          .value_or(text::parse_number(inherited_value("SLURM_CPUS_ON_NODE")).value_or(1));
  for (Launch& launch : launches) {
    limit_threads(std::min(static_cast<std::size_t>(cpus), platform::available_cores()),
                  launch.script.environment);
  }
  TaskWorkload workload(std::move(launches));
  LocalExecutor(1, "").run(workload);
}

bool was_begun(const std::filesystem::path& file) {
  return std::filesystem::exists(begun_mark(file));
}

}  // namespace ballast::evaluate
