#include "ballast/text/spelling.h"

#include <algorithm>
#include <numeric>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

constexpr std::size_t kLongestWord = 200;
constexpr std::size_t kMostListed = 16;

/// Insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> before(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::swap(before, previous);
    std::swap(previous, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min(
          {previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = lower(word.substr(0, kLongestWord));
  const std::size_t most_edits = std::max<std::size_t>(1, typed.size() / 3);
  std::optional<std::string> best;
  std::size_t best_distance = std::string::npos;
  for (const std::string& candidate : known) {
    const std::string name = lower(std::string_view(candidate).substr(0, kLongestWord));
    const std::size_t distance = edit_distance(typed, name);
    const bool overlaps = std::min(typed.size(), name.size()) >= 2 &&
                          (name.starts_with(typed) || typed.starts_with(name));
    if ((distance <= most_edits || overlaps) && distance < best_distance) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& known) {
  if (const auto best = nearest(word, known)) return "; did you mean \"" + *best + "\"?";
  return choose_from(known);
}

std::string choose_from(const std::vector<std::string>& known) {
  if (known.empty()) return "";
  std::vector<std::string> listed;
  for (const std::string& name : known) {
    if (position_of(listed, excerpt(name, 40))) continue;
    listed.push_back(listed.size() < kMostListed ? excerpt(name, 40) : "...");
    if (listed.size() > kMostListed) break;
  }
  return "; choose from: " + join(listed);
}

}  // namespace ballast::text
