#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

/// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& known);

/// The end of a message about an unknown `word`: `; did you mean "battery"?` where one is close,
/// else a short list of what is known.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// The same where no word was given: `; choose from: a, b`.
std::string choose_from(const std::vector<std::string>& known);

}  // namespace ballast::text
