#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/starter/variable_drafts.h"

namespace ballast::starter {

/// A longer list is shown in groups.
constexpr std::size_t kMostListed = 60;
/// The most that a search shows.
constexpr std::size_t kMostFound = 300;

/// Whether the text holds every word, in either case.
bool holds_words(std::string_view text, const std::vector<std::string>& words);

/// The last line of a list that leaves this many out.
std::string more_to_find(std::size_t count);

/// As `list_variables`, for those that hold every one of `words`. With no words, a long list shows
/// those that were chosen and the first of each group.
std::string list_offers(const std::vector<VariableDraft>& drafts,
                        const std::vector<std::string>& words);

}  // namespace ballast::starter
