#include "ballast/report/terminal/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::report {

std::string align_rows(const TextRows& rows) { return text::align_columns(rows, 1); }

std::string name_with_unit(const std::string& name, const std::string& unit) {
  return text::excerpt(unit.empty() ? name : fmt::format("{} ({})", name, unit));
}

std::string with_unit(const std::string& number, const std::string& unit) {
  return unit.empty() ? number : number + ' ' + text::excerpt(unit);
}

std::string mean_and_sd(double mean, double sd) {
  constexpr int kMostDigits = 8;  // A smaller spread than this is usually rounding noise.
  const auto exponent = [](double value) {
    return static_cast<int>(std::floor(std::log10(std::abs(value))));
  };
  if (!std::isfinite(mean) || !std::isnormal(sd) || sd < 0) {
    return fmt::format("{} ± {}", text::format_rounded(mean), text::format_rounded(sd, 2));
  }
  // The power of ten of the last digit shown. 0.996 rounds to 1.0, not to 1.00.
  int place = exponent(sd / 0.995) - 1;
  if (place == 1) place = 0;
  const int magnitude = exponent(std::max(std::abs(mean), sd));
  if (magnitude - place >= kMostDigits) {
    return fmt::format("{:.{}g} ± {:.2g}", mean, kMostDigits, sd);
  }
  const double step = std::pow(10.0, place);
  const auto shown = [&](double value) {
    const double rounded = std::round(value / step) * step;
    if (magnitude < -4 || magnitude >= 12) {
      if (rounded == 0) return std::string("0");
      return fmt::format("{:.{}e}", rounded, std::max(exponent(rounded * (1 + 1e-9)) - place, 0));
    }
    return fmt::format("{:.{}f}", rounded == 0 ? 0.0 : rounded, std::max(-place, 0));
  };
  return shown(mean) + " ± " + shown(sd);
}

std::string whole_percent(double share) { return fmt::format("{:.0f}%", 100 * share); }

std::string rounded_percent(double share) { return text::format_rounded(100 * share, 2) + "%"; }

std::string in_a_list(std::vector<std::string> items) {
  if (items.size() < 2) return text::join(items);
  const std::string last = items.back();
  items.pop_back();
  return text::join(items) + " and " + last;
}

std::string wrapped(std::string_view paragraph) { return wrapped(paragraph, text::kDefaultWidth); }

std::string wrapped(std::string_view paragraph, std::size_t width) {
  constexpr std::string_view kLoose = " ± ";
  constexpr std::string_view kTied = "\xC2\xA0±\xC2\xA0";  // with no-break spaces
  width = std::min(width, text::kDefaultWidth);
  std::string lines;
  for (const std::string& tied :
       text::wrap_words(text::replace_all(paragraph, kLoose, kTied), width)) {
    for (const std::string& line :
         text::wrap_words(text::replace_all(tied, kTied, kLoose), width)) {
      lines.append(line) += '\n';
    }
  }
  return lines;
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

std::string groups_and_noise(const study::Study& study, const std::vector<double>& of_groups,
                             std::optional<double> noise_share) {
  constexpr std::size_t kMostGroups = 4;
  const std::vector<study::Group> groups = study.variables.groups();
  std::vector<std::string> named;
  for (const std::size_t g : largest_first(of_groups)) {
    if (named.size() == kMostGroups || of_groups[g] < 0.01) break;
    named.push_back(
        fmt::format("{} ({})", text::excerpt(groups[g].name), rounded_percent(of_groups[g])));
  }
  std::vector<std::string> sentences;
  if (!named.empty())
    sentences.push_back(fmt::format("By group, it comes from {}.", in_a_list(named)));
  if (noise_share && *noise_share > 0) {
    sentences.push_back(fmt::format("The simulator's own noise is {} of the variance.",
                                    rounded_percent(*noise_share)));
  }
  return text::join(sentences, " ");
}

std::string statistic_words(const study::Statistic& statistic) {
  using Kind = study::Statistic::Kind;
  if (statistic.kind == Kind::mean) return "mean";
  if (statistic.kind == Kind::sd) return "standard deviation";
  if (statistic.kind == Kind::quantile) return fmt::format("{:g}% quantile", 100 * statistic.level);
  if (statistic.kind == Kind::cvar)
    return fmt::format("worst-{:g}% mean", 100 * (1 - statistic.level));
  return study::Statistic{.kind = statistic.kind, .sds = statistic.sds}.name();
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
