#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/starter/starters.h"

namespace ballast::starter {

/// A simulator in the current folder, as the flags of `ballast init` describe it.
struct SimulatorFiles {
  std::string name;
  std::string command;
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;    ///< files or numbers; if empty, all that a run writes
  std::vector<std::string> uncertain;  ///< NAME or NAME=LOW..HIGH
  std::vector<std::string> design;
  std::vector<std::string> folders;  ///< empty ones that a run needs
  std::vector<std::string> words;    ///< only what holds them all is listed
};

struct Wrapping {
  NewFiles files;
  std::string listing;  ///< the numbers that were found
  std::string next_step;
  std::string proof;  ///< what was shown about the draft
  std::vector<std::string> warnings;
};

/// Drafts a commented study that edits the inputs. Every number of a short input becomes a
/// variable; in a long input, only the chosen numbers do. If an output file does not exist yet, it
/// reports that through `say`, runs the command, and runs the draft to compare the two. A search
/// for `words` that chooses nothing gives only the listing.
Wrapping wrap_simulator(const SimulatorFiles& simulator,
                        const std::function<void(std::string_view)>& say);

}  // namespace ballast::starter
