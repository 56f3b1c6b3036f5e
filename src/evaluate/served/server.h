#pragma once

// A server is a script's command, started with --serve in a folder of its own. It makes one run
// after another, so that a slow start is paid for once. Its standard input is a two-way line:
//
//   Ballast sends   a run's folder, and a zero byte
//   it answers      "ready"                   once, when it has started
//                   "started PID"             if a process in a session of its own makes the run
//                   "stopped", "continued"    as that process does
//                   "exit CODE", "signal N"   when the run is over
//
// It begins each run by looking for kServedMark in the run's folder, which tells its watcher. If it
// ends during a run, that is how the run has ended. The code kFullDiskExit blames the disk.

#include <list>
#include <memory>
#include <optional>
#include <string>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/evaluate/executor.h"
#include "ballast/platform/channel.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process.h"

namespace ballast::evaluate {

/// How the name of a server's folder starts. It lies beside those of the runs.
constexpr const char* kServerPrefix = "server-";

class Server {
 public:
  /// Starts the launch's command in a new folder beside the launch's own. See `start_error`.
  Server(const Launch& launch, platform::Guardian& guardian);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  /// Kills it with all that it started, and removes its folder.
  ~Server();

  /// The errno that kept it from starting, or 0.
  int start_error() const { return started_.error; }
  platform::ProcessId process() const { return started_.process; }
  bool is_watched() const { return started_.watcher > 0; }
  const std::filesystem::path& folder() const { return folder_; }
  platform::Channel& channel() { return channel_; }

  /// Whether it was started for the same program and files, whatever the environment.
  bool has_command_of(const Script& script) const;
  bool can_serve(const Script& script) const;

 private:
  platform::Guardian& guardian_;
  std::filesystem::path folder_;
  Digest command_;
  Environment environment_;
  bool was_to_be_watched_;
  platform::Channel channel_;
  platform::Started started_;
};

/// The servers that wait for a run.
class IdleServers {
 public:
  /// Null if the script needs a new one. One that the new one replaces is ended, so that there are
  /// never more servers of a command than there are jobs.
  std::unique_ptr<Server> take(const Script& script);
  void put(std::unique_ptr<Server> server) { servers_.push_back(std::move(server)); }

 private:
  std::list<std::unique_ptr<Server>> servers_;
};

}  // namespace ballast::evaluate
