#pragma once

#include <map>
#include <string>
#include <string_view>

#include "ballast/text/columns.h"

namespace ballast::starter {

/// The contents of files, by relative path.
using NewFiles = std::map<std::string, std::string>;

/// The examples, starters and schema that the build embedded, by their path in the source.
const std::map<std::string_view, std::string_view>& embedded_files();

/// The name of each starter and example, with the title of its README.
text::TextRows list_starters();

/// The files of a starter or an example. For an unknown name, InputError suggests the nearest one.
NewFiles starter_files(const std::string& name);

}  // namespace ballast::starter
