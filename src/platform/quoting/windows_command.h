#pragma once

// Windows gives a program one line of text, not a list of arguments. These functions make that
// line. They call nothing of the system, so they can be tested on any.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::platform {

/// The word as it must be written to reach a program unchanged, by the rules in Microsoft's
/// "Parsing C command-line arguments".
std::string windows_argument(std::string_view word);

/// A character that could make the word, or a part of it, a command in a batch file. No quoting
/// prevents that: %~1 takes the quotes off, and `call` reads a line twice.
std::optional<char> batch_hazard(std::string_view word);

/// A word without such a character, as cmd.exe must be given it to keep it in one piece.
std::string batch_argument(std::string_view word);

/// The arguments of cmd.exe itself, each after a blank. It knows no escapes, and takes the first
/// and the last quote off what follows /c, so that is given a pair to lose.
std::string cmd_arguments(const std::vector<std::string>& arguments);

/// A line for a batch file that passes these words, which `windows_argument` has quoted, unchanged.
std::string batch_line(std::string_view command_line);

}  // namespace ballast::platform
