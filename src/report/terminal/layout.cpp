#include "ballast/report/terminal/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::report {

std::string align_rows(const TextRows& rows) { return text::align_columns(rows, 1); }

std::string name_with_unit(const std::string& name, const std::string& unit) {
  return text::excerpt(unit.empty() ? name : fmt::format("{} ({})", name, unit));
}

std::string whole_percent(double share) { return fmt::format("{:.0f}%", 100 * share); }

std::string rounded_percent(double share) { return text::format_rounded(100 * share, 2) + "%"; }

std::string in_a_list(std::vector<std::string> items) {
  if (items.size() < 2) return text::join(items);
  const std::string last = items.back();
  items.pop_back();
  return text::join(items) + " and " + last;
}

std::string wrapped(std::string_view paragraph) {
  constexpr std::size_t kWidth = 80;
  std::string lines;
  std::size_t start = 0;
  for (const std::string_view word : text::words(paragraph)) {
    const bool full = lines.size() - start + word.size() >= kWidth;
    if (!lines.empty()) lines += full ? '\n' : ' ';
    if (full) start = lines.size();
    lines += word;
  }
  return lines + '\n';
}

std::vector<std::size_t> largest_first(const std::vector<double>& sizes) {
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return sizes[a] > sizes[b]; });
  return order;
}

std::string main_inputs(const study::Study& study, const std::vector<double>& shares) {
  std::vector<std::string> named;
  for (const std::size_t i : largest_first(shares)) {
    if (named.size() == 3 || shares[i] < (named.empty() ? 0.01 : 0.03)) break;
    named.push_back(fmt::format("{} ({})", text::excerpt(study.variables.uncertain[i].name),
                                rounded_percent(shares[i])));
  }
  return in_a_list(named);
}

std::string variance_words(const study::Study& study, const std::string& output) {
  if (study.variables.correlations.empty())
    return fmt::format("The variance of {} comes from", output);
  return fmt::format(
      "With correlated inputs, first-order shares overlap: the variance of {} is explained by",
      output);
}

const std::vector<double>& telling_shares(const study::Study& study,
                                          const std::vector<double>& first,
                                          const std::vector<double>& total) {
  return study.variables.correlations.empty() ? total : first;
}

}  // namespace ballast::report
