#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ballast/evaluate/cache/digest.h"

namespace ballast::evaluate {

/// Where a run's standard output and error go, in its folder.
constexpr const char* kStdoutFile = "ballast.stdout";
constexpr const char* kStderrFile = "ballast.stderr";
/// The script that is left in the folder of a failed run.
constexpr const char* kRepeatFile = "repeat.sh";
/// Its name on this system.
const char* repeat_file();
/// Where Ballast's own programs say, in a line, why their run has failed.
constexpr const char* kReasonFile = "ballast.reason";

struct Command {
  std::filesystem::path program;       ///< absolute, or relative to the run's folder
  std::vector<std::string> arguments;  ///< after the program
  std::string stdin_file;              ///< in the run's folder; empty for no input
  std::vector<int> ok_exits{0};
  std::string name;  ///< what messages call it, where the program is only a launcher
};

using Environment = std::vector<std::pair<std::string, std::string>>;

/// A file that is written into a run's folder, or an empty folder if its name ends in a slash.
struct JobFile {
  std::string name;
  std::string bytes;
  bool executable = false;
};

/// Says that a script's one command can stay running and make many runs; see served/server.h.
struct Service {
  /// What the command needs in the folder where it is started. They are not part of the key.
  std::vector<JobFile> files;
  bool needs_new_server = false;
};

/// The exit code by which a server says that the disk was full, as it may no longer be.
constexpr int kFullDiskExit = 74;

/// What is executed in a run's folder.
struct Script {
  std::vector<Command> commands;
  Environment environment;                ///< set on top of Ballast's own
  std::optional<double> timeout_seconds;  ///< for all the commands together
  std::optional<double> idle_seconds;     ///< how long they may go without using the processor
  double delay_seconds = 0;               ///< before the first command
  bool watch = false;                     ///< keep a watch log, if the system allows it
  /// The files that must be whole before processes in the background may be ended.
  std::vector<std::string> results;
  std::optional<Service> service;
};

/// A file or folder that is copied or linked into a run's folder.
struct StagedFile {
  std::filesystem::path from;
  std::string to;
  bool link = false;
};

/// A file or folder that an earlier stage of a chain has passed on.
struct ReceivedFile {
  Digest digest;
  std::string to;
};

/// Everything that one run is made of, and so everything that its key hashes.
struct Job {
  Script script;
  std::vector<JobFile> files;
  std::vector<StagedFile> staged;
  /// Files and folders that the simulator reads where they are.
  std::vector<std::filesystem::path> dependencies;
  std::vector<ReceivedFile> received;
};

class PassedFiles;

/// Fills a new folder with the job's files. Any of `results` that came in with a staged folder is
/// removed, so that an old output is never read as a new one. Of a copied folder, the files that
/// `skips` accepts stay behind. `passed` has the files that the job receives. Throws SystemError.
void lay_out(const Job& job, const std::vector<std::string>& results,
             const std::filesystem::path& folder,
             const std::function<bool(const std::string&)>& skips = {},
             PassedFiles* passed = nullptr);

/// The command as one would type it into sh, or on Windows into cmd.exe.
std::string shell_text(const Command& command);
std::string shell_quote(const std::string& word);

/// An sh script, or on Windows a batch file, that does what `script` does, in the folder that it
/// lies in.
std::string shell_script(const Script& script);

}  // namespace ballast::evaluate
