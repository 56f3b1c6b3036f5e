#include "ballast/evaluate/simulator/run_key.h"

#include <algorithm>

#include "ballast/evaluate/cache/packing.h"

namespace ballast::evaluate {

Digest run_key(const Job& job, FileDigests& files) {
  Packer key;
  key.count(job.script.commands.size());
  for (const Command& command : job.script.commands) {
    // One binary can answer to several names, so the name counts as well as the bytes.
    key.text(command.program.is_absolute() ? command.program.filename().string()
                                           : command.program.generic_string());
    key.text(command.program.is_absolute() ? files.of(command.program).view() : "");
    key.text(command.stdin_file).count(command.arguments.size());
    for (const std::string& argument : command.arguments) key.text(argument);
  }
  // The order in which a study lists the rest makes no difference to a run.
  std::vector<std::string> parts;
  for (const auto& [name, value] : job.script.environment)
    parts.push_back(Packer().text("env").text(name).text(value).bytes());
  for (const JobFile& file : job.files) {
    parts.push_back(
        Packer().text("file").text(file.name).text(digest_of(file.bytes).view()).bytes());
  }
  for (const StagedFile& file : job.staged) {
    parts.push_back(Packer().text("file").text(file.to).text(files.of(file.from).view()).bytes());
  }
  for (const ReceivedFile& file : job.received)
    parts.push_back(Packer().text("received").text(file.to).text(file.digest.view()).bytes());
  for (const std::filesystem::path& path : job.dependencies) {
    const std::string name = std::filesystem::is_directory(path) ? "" : path.filename().string();
    parts.push_back(Packer().text("depends").text(name).text(files.of(path).view()).bytes());
  }
  std::sort(parts.begin(), parts.end());
  for (const std::string& part : parts) key.text(part);
  return digest_of(key.bytes());
}

}  // namespace ballast::evaluate
