// What a SimulatorBatch warns of, once it has seen some runs.

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/simulator/simulator_batch.h"
#include "ballast/evaluate/spread.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

void SimulatorBatch::warn_of_read_originals(const Recording& recording) {
  if (state_.options.edited.empty() || !state_.why_unwatched.empty() ||
      std::exchange(state_.has_looked_for_originals, true))
    return;
  for (const Dependency& read : state_.manifests.dependencies(recording.manifests)) {
    for (const auto& [original, copy] : state_.options.edited) {
      std::error_code missing;
      if (read.kind != Dependency::Kind::file ||
          !std::filesystem::equivalent(read.name, original, missing))
        continue;
      facilities_.warn(fmt::format(
          "the simulator reads {} itself, not its edited copy, so the edits may have no effect; "
          "have it read {} in the folder that it is started in",
          read.name, copy));
    }
  }
}

void SimulatorBatch::warn_of_coarse_digits() {
  const std::size_t group = batch_.group > 1 ? batch_.group : batch_.points.size();
  const std::vector<std::string> names = text::names_of(simulator_.outputs());
  state_.warned_of_digits.resize(resolutions_.size());
  for (std::size_t reader = 0; reader < resolutions_.size(); ++reader) {
    const auto output = text::position_of(names, simulator_.readers()[reader].name);
    for (std::size_t first = 0;
         output && !state_.warned_of_digits[reader] && first < outcomes_.size(); first += group) {
      Spread spread;
      for (std::size_t i = first; i < std::min(first + group, outcomes_.size()); ++i) {
        if (outcomes_[i].ok()) spread.add(outcomes_[i].values[*output]);
      }
      if (!spread.is_blurred_by(resolutions_[reader] / std::sqrt(12.0))) continue;
      state_.warned_of_digits[reader] = true;
      facilities_.warn(
          fmt::format("output \"{}\" is printed in steps of {}, too coarse for its spread (sd {}); "
                      "unless it is a "
                      "count, have the simulator print more digits",
                      names[*output], text::format_rounded(resolutions_[reader]),
                      text::format_rounded(spread.sd(), 2)));
    }
  }
}

}  // namespace ballast::evaluate
