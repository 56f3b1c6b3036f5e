#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ballast/adapters/edits/pickers.h"

namespace ballast::adapters {

/// `text` with blanks in place of its comments: from #, !, // or -- to the end of the line, between
/// /* and */, and lines that start with *, %, ; or / and go on with words.
std::string without_comments(std::string_view text);

/// A range of bytes.
struct Region {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The part of the file between the edit's `after` and `until`. Each is looked for outside comments
/// first; `code` is the text without them.
Region region_of(const study::Element& edit, const EditSource& source, std::string_view code);

/// The next part of `code` between the same two markers, if the edit has both.
std::optional<Region> next_region(const study::Element& edit, std::string_view code, Region last);

/// ` after "param Cost"`, or nothing: the end of a message about the region.
std::string describe_region(const study::Element& edit);

}  // namespace ballast::adapters
