#include "ballast/platform/quoting/windows_command.h"

namespace ballast::platform {

std::string windows_argument(std::string_view word) {
  // Programs that expand wildcards themselves leave those in quotes alone.
  if (!word.empty() && word.find_first_of(" \t\n\v\"*?") == std::string_view::npos)
    return std::string(word);
  std::string quoted = "\"";
  std::size_t backslashes = 0;
  for (const char c : word) {
    if (c == '"') quoted.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    quoted += c;
  }
  return quoted.append(backslashes, '\\') + '"';
}

std::optional<char> batch_hazard(std::string_view word) {
  int depth = 0;
  for (const char c : word) {
    // A bracket that closes what the word did not open would end a block of the batch file.
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth < 0 || static_cast<unsigned char>(c) < ' ' ||
        std::string_view("\"%!^&|<>").find(c) != std::string_view::npos)
      return c;
  }
  return std::nullopt;
}

std::string batch_argument(std::string_view word) {
  const bool is_plain =
      !word.empty() && word.find_first_of(" ,;=()[]{}'`~") == std::string_view::npos;
  return is_plain ? std::string(word) : '"' + std::string(word) + '"';
}

std::string cmd_arguments(const std::vector<std::string>& arguments) {
  std::string line;
  auto word = arguments.begin();
  for (bool is_command = false; word != arguments.end() && !is_command; ++word) {
    is_command = *word == "/c" || *word == "/C";
    line += ' ' + windows_argument(*word);
  }
  if (word == arguments.end()) return line;
  // One word is a whole command line.
  if (word + 1 == arguments.end()) return line + " \"" + *word + '"';
  std::string command;
  for (; word != arguments.end(); ++word) {
    const bool is_one_piece = !word->empty() && word->find_first_of(" \t") == std::string::npos;
    command += is_one_piece ? ' ' + *word : " \"" + *word + '"';
  }
  return line + " \"" + command.substr(1) + '"';
}

std::string batch_line(std::string_view command_line) {
  std::string line;
  bool is_quoted = false;
  for (const char c : command_line) {
    if (c == '"') is_quoted = !is_quoted;
    if (c == '%') line += '%';
    if (!is_quoted && std::string_view("^&|<>").find(c) != std::string_view::npos) line += '^';
    line += c == '\n' || c == '\r' ? ' ' : c;
  }
  return line;
}

}  // namespace ballast::platform
