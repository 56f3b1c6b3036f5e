#include "ballast/study/statistic.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {

std::string Statistic::name() const {
  std::string base = kind == Kind::mean ? "mean" : "sd";
  if (kind == Kind::quantile) base = fmt::format("q{}{:.10g}", level < 0.1 ? "0" : "", 100 * level);
  return base + (bound == Bound::lower ? "-lower" : bound == Bound::upper ? "-upper" : "");
}

std::string Limits::probability_name() const {
  if (!min) return "p_below_" + text::format_number(*max);
  if (!max) return "p_above_" + text::format_number(*min);
  return fmt::format("p_{}_to_{}", text::format_number(*min), text::format_number(*max));
}

Statistic parse_statistic(const Element& element) {
  const std::string written = element.find("stat").value_or("mean");
  std::string_view rest = text::trim(written);
  Statistic statistic;
  if (rest.ends_with("-lower") || rest.ends_with("-upper")) {
    statistic.bound = rest.ends_with("-lower") ? Statistic::Bound::lower : Statistic::Bound::upper;
    rest.remove_suffix(std::string_view("-lower").size());
  }
  if (rest == "mean") return statistic;
  if (rest == "sd") return {Statistic::Kind::sd, statistic.bound};
  if (rest == "median") rest = "q50";

  const auto is_numeral = [](char c) { return text::is_digit(c) || c == '.'; };
  if (rest.size() < 2 || rest[0] != 'q' || !std::all_of(rest.begin() + 1, rest.end(), is_numeral)) {
    const std::vector<std::string> known{"mean",       "sd",         "q05",      "q50",     "q95",
                                         "mean-lower", "mean-upper", "sd-lower", "sd-upper"};
    element.fail(
        fmt::format("no statistic named \"{}\"{}", written, text::did_you_mean(written, known)),
        "stat");
  }
  // "q0.95" could mean either tail, so a level below 1% is written with two zeros: "q00.5".
  const double percent = text::parse_number(rest.substr(1)).value_or(0);
  if (percent <= 0 || percent >= 100 || rest.starts_with("q0.") || rest.starts_with("q.")) {
    element.fail(fmt::format("\"{}\" is not a quantile; write a percentage above 0 and below 100, "
                             "as in q00.5, q05, q95 or q99.5",
                             written),
                 "stat");
  }
  return {Statistic::Kind::quantile, statistic.bound, percent / 100};
}

}  // namespace ballast::study
