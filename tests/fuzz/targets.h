#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ballast::fuzz {

/// Gives the bytes to a parser, which may refuse them with InputError and in no other way.
using Parser = void (*)(std::string_view bytes);

/// Every parser of the project, by the name of its target, then by its own. An input's first line
/// names its parser, and the rest is what that reads.
const std::map<std::string, std::map<std::string, Parser>>& targets();

/// Whether the input names a parser of the target, and the parser takes it.
bool feed(const std::string& target, std::string_view input);

}  // namespace ballast::fuzz
