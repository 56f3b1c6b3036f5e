#include "ballast/study/statistic.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

/// Nothing unless `digits` has only digits and points.
std::optional<double> plain_number(std::string_view digits) {
  const auto is_numeral = [](char c) { return text::is_digit(c) || c == '.'; };
  if (digits.empty() || !std::ranges::all_of(digits, is_numeral)) return std::nullopt;
  return text::parse_number(digits).value_or(0);
}

/// "q0.95" could mean either tail, so a level below 1% is written with two zeros: "q00.5".
bool is_percentage(std::string_view digits) {
  const double percent = plain_number(digits).value_or(0);
  return percent > 0 && percent < 100 && !digits.starts_with("0.") && !digits.starts_with('.');
}

/// The 2 of "mean+2sd", or the -1 of "mean - sd".
std::optional<double> sds_in(std::string_view written) {
  if (!written.starts_with("mean") || !written.ends_with("sd")) return std::nullopt;
  std::string_view middle = text::trim(written.substr(4, written.size() - 6));
  if (!middle.starts_with('+') && !middle.starts_with('-')) return std::nullopt;
  const double sign = middle.starts_with('-') ? -1 : 1;
  middle.remove_prefix(1);
  if (middle.ends_with('*')) middle.remove_suffix(1);
  const std::optional<double> size = middle.empty() ? 1 : plain_number(text::trim(middle));
  return size && *size > 0 ? std::optional(sign * *size) : std::nullopt;
}

}  // namespace

std::string Statistic::name() const {
  std::string base = kind == Kind::mean ? "mean" : "sd";
  if (kind == Kind::quantile || kind == Kind::cvar) {
    base = fmt::format("{}{}{:.10g}", kind == Kind::cvar ? "cvar" : "q", level < 0.1 ? "0" : "",
                       100 * level);
  }
  if (kind == Kind::mean_plus_sds) base = fmt::format("mean{:+.10g}sd", sds);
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
  if (const auto sds = sds_in(rest))
    return {.kind = Statistic::Kind::mean_plus_sds, .bound = statistic.bound, .sds = *sds};

  const bool is_cvar = rest.starts_with("cvar");
  const std::string_view digits = is_cvar                 ? rest.substr(4)
                                  : rest.starts_with('q') ? rest.substr(1)
                                                          : "";
  if (is_cvar && !is_percentage(digits)) {
    element.fail(
        fmt::format("\"{}\" needs a percentage above 0 and below 100; cvar95 is the mean of "
                    "the worst 5%",
                    written),
        "stat");
  }
  if (!plain_number(digits)) {
    const std::vector<std::string> known{"mean",       "sd",       "q05",      "q50",
                                         "q95",        "cvar95",   "mean+2sd", "mean-lower",
                                         "mean-upper", "sd-lower", "sd-upper"};
    element.fail(
        fmt::format("no statistic named \"{}\"{}", written, text::did_you_mean(written, known)),
        "stat");
  }
  if (!is_percentage(digits)) {
    element.fail(fmt::format("\"{}\" is not a quantile; write a percentage above 0 and below 100, "
                             "as in q00.5, q05, q95 or q99.5",
                             written),
                 "stat");
  }
  return {is_cvar ? Statistic::Kind::cvar : Statistic::Kind::quantile, statistic.bound,
          plain_number(digits).value_or(0) / 100};
}

}  // namespace ballast::study
