#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::text {

/// A file of the zip archive that `bytes` hold; nothing if it has none of that name. Throws
/// InputError, naming `file`, if the archive is damaged or the file unpacks to over 1 GB.
std::optional<std::string> unzip(std::string_view bytes, const std::string& name,
                                 const std::string& file);

}  // namespace ballast::text
