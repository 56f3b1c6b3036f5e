#pragma once

// What the driver and its workers tell each other, through the shared folder. The driver writes a
// task's launches, and a worker writes each launch's ending into the run's folder.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/executor.h"

namespace ballast::evaluate {

std::string pack_task(const std::vector<Launch>& launches);
/// No launches if the bytes are damaged, or of another version.
std::vector<Launch> unpack_task(std::string_view bytes);

void write_ending(const Launch& launch, const Ending& ending);
std::optional<Ending> read_ending(const Launch& launch);

/// Runs the launches of a task file one after the other, until they are done or Slurm ends the
/// task.
void work_on_task(const std::filesystem::path& file);

/// Whether a worker has begun on that task.
bool was_begun(const std::filesystem::path& file);

}  // namespace ballast::evaluate
