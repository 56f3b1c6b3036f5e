#pragma once

// What a model's scripts mention. It shows dependencies that no system call does.

#include <set>
#include <string>

namespace ballast::evaluate {

/// Whether a file is a program, a library or source code, by its name and its start.
bool is_code(const std::string& file);

/// The environment variables that a script seems to read, as $NAME, getenv("NAME") and the like.
/// Those that differ from one login or run to the next are left out.
std::set<std::string> variables_read_in(const std::string& file);

/// The words on the import lines of a Python script.
std::set<std::string> modules_imported_in(const std::string& file);

}  // namespace ballast::evaluate
