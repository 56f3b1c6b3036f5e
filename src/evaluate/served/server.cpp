#include "ballast/evaluate/served/server.h"

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/watch/watch_recorder.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/files.h"
#include "ballast/platform/process_tree.h"

namespace ballast::evaluate {
namespace {

Digest digest_of_service(const Script& script) {
  Packer fields;
  fields.text(shell_text(script.commands.at(0)));
  for (const JobFile& file : script.service->files) fields.text(file.name).text(file.bytes);
  return digest_of(fields.bytes());
}

}  // namespace

Server::Server(const Launch& launch, platform::Guardian& guardian)
    : guardian_(guardian),
      folder_(launch.folder.parent_path() / (kServerPrefix + random_name())),
      command_(digest_of_service(launch.script)),
      environment_(launch.script.environment),
      was_to_be_watched_(launch.script.watch) {
  lay_out({.files = launch.script.service->files}, {}, folder_);
  const Command& command = launch.script.commands.at(0);
  platform::ProcessOptions options{.program = command.program,
                                   .arguments = command.arguments,
                                   .environment = environment_,
                                   .folder = folder_,
                                   .stdout_file = kStdoutFile,
                                   .stderr_file = kStderrFile,
                                   .channel = &channel_};
  options.arguments.emplace_back("--serve");
  if (was_to_be_watched_)
    options.watch = [&] { return std::make_unique<WatchRecorder>(folder_, true); };
  started_ = platform::start_process(options, guardian_);
  channel_.close_far_end();
}

Server::~Server() {
  if (started_.error == 0) {
    const std::vector<platform::ProcessId> members = platform::process_tree({process()});
    platform::kill_processes({process()}, members);
    platform::reap(process(), guardian_);
    // One that is still dying could write into the folder after it has been removed.
    constexpr int kLongestWaitMilliseconds = 1000;
    for (int waited = 0;
         waited < kLongestWaitMilliseconds && std::ranges::any_of(members, platform::is_running);
         ++waited)
      platform::sleep_ms(1);
  }
  if (is_watched()) {
    platform::kill_processes({}, {started_.watcher});
    platform::wait_for_end(started_.watcher);
  }
  platform::remove_folder(folder_);
  platform::remove_folder(watch_log_of(folder_));
}

bool Server::has_command_of(const Script& script) const {
  return command_ == digest_of_service(script);
}

bool Server::can_serve(const Script& script) const {
  return environment_ == script.environment && was_to_be_watched_ == script.watch &&
         !script.service->needs_new_server && has_command_of(script) &&
         !platform::peek_at_exit(process());
}

std::unique_ptr<Server> IdleServers::take(const Script& script) {
  const auto fit =
      std::ranges::find_if(servers_, [&](const auto& one) { return one->can_serve(script); });
  if (fit != servers_.end()) {
    std::unique_ptr<Server> server = std::move(*fit);
    servers_.erase(fit);
    return server;
  }
  const auto replaced =
      std::ranges::find_if(servers_, [&](const auto& one) { return one->has_command_of(script); });
  if (replaced != servers_.end()) servers_.erase(replaced);
  return nullptr;
}

}  // namespace ballast::evaluate
