#pragma once

// The man page and the shell completions, made from the command line's own definition.

#include <string>
#include <vector>

#include "ballast/cli/commands/commands.h"

namespace ballast::cli {

struct CommandHelp {
  struct Option {
    std::vector<std::string> flags;  ///< none for an argument
    std::string value;               ///< such as FILE; empty if it takes none
    std::string help;
    bool required = false;
  };
  std::string name;
  std::string help;
  std::vector<Option> options;
  std::vector<CommandHelp> commands;
};

/// Prints "man", "bash", "zsh" or "schema".
Exit generate_command(const std::string& what, const CommandHelp& program);

}  // namespace ballast::cli
