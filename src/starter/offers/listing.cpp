#include "ballast/starter/offers/listing.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/text/strings.h"

namespace ballast::starter {

bool holds_words(std::string_view text, const std::vector<std::string>& words) {
  const std::string lowered = text::lower(text);
  return std::ranges::all_of(words, [&](const std::string& word) {
    return lowered.find(text::lower(word)) != std::string::npos;
  });
}

std::string more_to_find(std::size_t count) {
  return count == 0
             ? ""
             : fmt::format("  and {} more; --find WORD lists those that hold a word\n", count);
}

std::string list_offers(const std::vector<VariableDraft>& drafts,
                        const std::vector<std::string>& words) {
  using Role = VariableDraft::Role;
  const bool is_grouped = words.empty() && drafts.size() > kMostListed;
  std::map<std::pair<std::string, std::string>, std::size_t> sizes;
  std::map<std::string, std::size_t> shown_by_file;
  for (const VariableDraft& draft : drafts) {
    ++sizes[{draft.file, draft.group}];
    shown_by_file[draft.file] = 0;
  }
  const std::size_t share =
      std::max<std::size_t>(4, 2 * kMostListed / std::max<std::size_t>(1, shown_by_file.size()));
  std::vector<VariableDraft> shown;
  std::size_t found = 0;
  for (const VariableDraft& draft : drafts) {
    if (!holds_words(fmt::format("{} {} {}", draft.name, draft.file, draft.number.label), words))
      continue;
    ++found;
    const std::size_t members = std::exchange(sizes[{draft.file, draft.group}], 0);
    const bool is_chosen = draft.role == Role::uncertain || draft.role == Role::design;
    if (!is_chosen && (shown.size() >= kMostFound ||
                       (is_grouped && (members == 0 || ++shown_by_file[draft.file] > share))))
      continue;
    shown.push_back(draft);
    if (is_grouped && members > 1) shown.back().number.label += fmt::format(" (+{})", members - 1);
  }
  if (shown.empty())
    return words.empty() ? "  no numbers were found\n" : "  none has these words\n";
  return list_variables(shown) + more_to_find(found - shown.size());
}

}  // namespace ballast::starter
