#include "ballast/report/terminal/front_answer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "ballast/report/terminal/layout.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::report {
namespace {

using StatisticKind = study::Statistic::Kind;
using StatisticBound = study::Statistic::Bound;

bool is_cost(const evaluate::Output& output) {
  static constexpr std::array kCurrencies{"EUR", "USD", "GBP", "DKK", "€", "$", "£"};
  const std::string name = text::lower(output.name);
  return name.ends_with("cost") || (name.size() == 4 && name.starts_with("lco")) ||
         std::any_of(kCurrencies.begin(), kCurrencies.end(), [&](const char* currency) {
           return output.unit.find(currency) != std::string::npos;
         });
}

/// "a mean", "an 80% quantile".
std::string with_article(const std::string& noun) {
  const bool vowel = noun.starts_with('8') || noun.starts_with("11") || noun.starts_with("18");
  return (vowel ? "an " : "a ") + noun;
}

/// The size of a change: "26%", or an amount where a percentage would mislead.
std::string size_of_change(double before, double after, const std::string& unit) {
  const bool relative = before > 0 && after > 0.01 * before && after < 3 * before;
  if (!relative) return with_unit(text::format_rounded(std::abs(after - before), 3), unit);
  return rounded_percent(std::abs(after / before - 1));
}

/// Sentences about a front that has designs. Goals and designs are given by their positions.
class FrontWords {
 public:
  FrontWords(const study::Study& study, const analysis::Front& front)
      : study_(study), front_(front) {}

  std::string title(std::size_t goal) const {
    const std::string_view own = nickname(goal);
    std::size_t alike = 0;
    for (std::size_t other = 0; other < goals(); ++other) alike += nickname(other) == own;
    if (!own.empty() && alike == 1) return std::string(own);
    return (front_.goals[goal].maximize ? "highest " : "lowest ") + name(goal);
  }

  /// The values at the best design for the first goal, then at the other ends and at the knee.
  std::string trade_off() const {
    const std::size_t first = front_.ends[0];
    const std::string values = describe(first, outputs_of_goals());
    if (goals() == 1) return fmt::format("At the best design found, {}.", values);
    if (front_.designs.size() == 1) {
      return fmt::format(
          "One design is best in every objective{}: {}.",
          front_.designs_within_errors > 0 ? ", within the errors of the estimates" : "", values);
    }
    std::vector<std::string> sentences{fmt::format("At the {}, {}.", subject(0), values)};
    for (std::size_t goal = 1; goal < goals(); ++goal) {
      if (front_.ends[goal] == first) continue;
      std::vector outputs{measure(0).output};
      if (measure(goal).output != outputs[0]) outputs.push_back(measure(goal).output);
      sentences.push_back(
          fmt::format("At the {}, {}.", subject(goal), describe(front_.ends[goal], outputs)));
    }
    if (std::find(front_.ends.begin(), front_.ends.end(), front_.knee) == front_.ends.end()) {
      sentences.push_back(fmt::format("At the knee, the best compromise, {}.",
                                      describe(front_.knee, outputs_of_goals())));
    }
    if (sentences.size() > 2) {
      sentences.push_back(fmt::format("The changes are relative to the {}.", subject(0)));
    }
    return text::join(sentences, " ");
  }

  /// The inputs that cause the variance of each optimised output, at the first and the last end.
  std::string drivers() const {
    if (!study_.uq) return "";
    std::vector<std::string> sentences;
    for (const std::size_t output : outputs_of_goals()) {
      const auto at = [&](std::size_t design) {
        const analysis::OutputDetail& detail = front_.designs[design].outputs[output];
        return main_inputs(study_, telling_shares(study_, detail.sobol_first, detail.sobol_total));
      };
      std::string inputs = at(front_.ends.front());
      const std::string at_last = at(front_.ends.back());
      if (inputs.empty()) {
        sentences.push_back(other_shares(output));
        continue;
      }
      if (!at_last.empty() && at_last != inputs) {
        inputs += fmt::format(" at the {}, and {} {} at the {}", subject(0),
                              study_.variables.correlations.empty() ? "from" : "by", at_last,
                              subject(goals() - 1));
      }
      sentences.push_back(fmt::format(
          "{} {}.", variance_words(study_, text::excerpt(front_.outputs[output].name)), inputs));
      sentences.push_back(other_shares(output));
    }
    std::erase(sentences, "");
    return text::join(sentences, " ");
  }

 private:
  /// The groups' shares and the noise's, at the first end.
  std::string other_shares(std::size_t output) const {
    const analysis::OutputDetail& detail = front_.designs[front_.ends.front()].outputs[output];
    std::vector<double> totals(detail.groups.size());
    for (std::size_t g = 0; g < totals.size(); ++g) totals[g] = detail.groups[g].total;
    std::string words = groups_and_noise(study_, totals, detail.noise_share);
    if (words.empty() || front_.ends.front() == front_.ends.back()) return words;
    return fmt::format("{} That is at the {}.", words, subject(0));
  }

  std::size_t goals() const { return front_.goals.size(); }
  const analysis::Measure& measure(std::size_t goal) const {
    return front_.measures[front_.goals[goal].measure];
  }

  std::vector<std::size_t> outputs_of_goals() const {
    std::vector<std::size_t> outputs;
    for (std::size_t goal = 0; goal < goals(); ++goal) {
      const std::size_t output = measure(goal).output;
      if (std::count(outputs.begin(), outputs.end(), output) == 0) outputs.push_back(output);
    }
    return outputs;
  }

  bool is_goal(std::size_t m) const {
    return std::any_of(front_.goals.begin(), front_.goals.end(),
                       [m](const analysis::Goal& goal) { return goal.measure == m; });
  }

  /// Among Front::measures. Under probability boxes there are only bounds, and so nothing.
  std::optional<std::size_t> moment(std::size_t output, StatisticKind kind) const {
    for (std::size_t m = 0; m < front_.measures.size(); ++m) {
      const analysis::Measure& each = front_.measures[m];
      if (each.output == output && !each.within && each.statistic == study::Statistic{kind})
        return m;
    }
    return std::nullopt;
  }

  std::string_view nickname(std::size_t goal) const {
    if (front_.goals[goal].maximize) return "";
    const StatisticKind kind = measure(goal).statistic.kind;
    if (kind == StatisticKind::sd) return "most robust";
    const bool cost = is_cost(front_.outputs[measure(goal).output]);
    return kind == StatisticKind::mean && cost ? "cheapest" : "";
  }

  std::string subject(std::size_t goal) const {
    const std::string called = title(goal);
    return called == nickname(goal) ? called + " design" : "design with the " + called;
  }

  /// "mean lcoe", "spread of lcoe (upper bound)", "95% quantile of lcoe".
  std::string name(std::size_t goal) const {
    const study::Statistic& statistic = measure(goal).statistic;
    std::string output = text::excerpt(front_.outputs[measure(goal).output].name);
    if (!study_.uq) return output;
    return fmt::format("{} {}{}",
                       statistic.kind == StatisticKind::mean ? "mean"
                       : statistic.kind == StatisticKind::sd ? "spread of"
                                                             : statistic_words(statistic) + " of",
                       output,
                       statistic.bound == StatisticBound::none    ? ""
                       : statistic.bound == StatisticBound::lower ? " (lower bound)"
                                                                  : " (upper bound)");
  }

  /// "26% higher" or, `as_spread`, "41% less spread": from the first end to a design. Empty at the
  /// first end, and for a measure that is not optimised.
  std::string change(std::size_t m, std::size_t design, bool as_spread = false) const {
    if (design == front_.ends[0] || !is_goal(m)) return "";
    const double before = front_.designs[front_.ends[0]].values[m];
    const double after = front_.designs[design].values[m];
    if (before == after) return as_spread ? "the same spread" : "unchanged";
    const char* const more = as_spread ? " more spread" : " higher";
    const char* const less = as_spread ? " less spread" : " lower";
    return size_of_change(before, after, front_.measures[m].unit) + (after > before ? more : less);
  }

  static std::string in_brackets(const std::string& words) {
    return words.empty() ? "" : " (" + words + ")";
  }

  /// "329 ± 31 EUR/MWh (26% higher, with 41% less spread)".
  std::string moments_at(std::size_t design, std::size_t mean, std::size_t sd) const {
    const std::vector<double>& values = front_.designs[design].values;
    std::vector changes{change(mean, design), change(sd, design, true)};
    std::erase(changes, "");
    return with_unit(mean_and_sd(values[mean], values[sd]), front_.measures[mean].unit) +
           in_brackets(text::join(changes, ", with "));
  }

  /// "329.1 EUR/MWh (26% higher)", or "at most ..." for the upper bound of a probability box.
  std::string value_at(std::size_t design, std::size_t m) const {
    const analysis::Measure& shown = front_.measures[m];
    return fmt::format(
        "{}{}{}",
        shown.statistic.bound == StatisticBound::none    ? ""
        : shown.statistic.bound == StatisticBound::lower ? "at least "
                                                         : "at most ",
        with_unit(text::format_rounded(front_.designs[design].values[m]), shown.unit),
        in_brackets(change(m, design)));
  }

  /// A clause for each output: "lcoe is 260 ± 53 EUR/MWh", "lcoe has a 95% quantile of 350
  /// EUR/MWh", or both in one. The first end is described first, so its first ± carries the
  /// explanation.
  std::string describe(std::size_t design, const std::vector<std::size_t>& outputs) const {
    std::vector<std::string> clauses;
    bool explained = design != front_.ends[0];
    for (const std::size_t output : outputs) {
      const auto mean = moment(output, StatisticKind::mean);
      const auto sd = moment(output, StatisticKind::sd);
      std::string centre;
      if (mean && sd && (is_goal(*mean) || is_goal(*sd))) {
        centre = moments_at(design, *mean, *sd).append(explained ? "" : kMeaningOfPlusMinus);
        explained = true;
      }
      std::vector<std::string> others;
      for (const analysis::Goal& goal : front_.goals) {
        const std::size_t m = goal.measure;
        if (front_.measures[m].output != output || (mean && sd && (m == mean || m == sd))) continue;
        if (study_.uq) {
          others.push_back(fmt::format("{} of {}",
                                       with_article(statistic_words(front_.measures[m].statistic)),
                                       value_at(design, m)));
        } else {
          centre = value_at(design, m);
        }
      }
      clauses.push_back(fmt::format(
          "{} {} {}{}{}", text::excerpt(front_.outputs[output].name), centre.empty() ? "has" : "is",
          centre, centre.empty() || others.empty() ? "" : ", with ", in_a_list(others)));
    }
    return in_a_list(clauses);
  }

  const study::Study& study_;
  const analysis::Front& front_;
};

}  // namespace

std::vector<std::string> end_titles(const study::Study& study, const analysis::Front& front) {
  std::vector<std::string> titles(front.ends.size());
  for (std::size_t k = 0; k < titles.size(); ++k) titles[k] = FrontWords(study, front).title(k);
  return titles;
}

std::vector<std::string> front_answer(const study::Study& study, const analysis::Front& front) {
  if (front.designs.empty()) return {};
  const FrontWords words(study, front);
  std::vector<std::string> paragraphs{words.trade_off(), words.drivers()};
  std::erase(paragraphs, "");
  return paragraphs;
}

}  // namespace ballast::report
