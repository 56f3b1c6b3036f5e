#include "ballast/report/terminal/front_answer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "ballast/report/terminal/layout.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::report {
namespace {

using StatisticKind = study::Statistic::Kind;

bool is_cost(const evaluate::Output& output) {
  static constexpr std::array kCurrencies{"EUR", "USD", "GBP", "DKK", "€", "$", "£"};
  const std::string name = text::lower(output.name);
  return name.ends_with("cost") || (name.size() == 4 && name.starts_with("lco")) ||
         std::any_of(kCurrencies.begin(), kCurrencies.end(), [&](const char* currency) {
           return output.unit.find(currency) != std::string::npos;
         });
}

/// Sentences on a front that has designs. Goals are given by their position.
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

  std::string trade_off() const {
    const std::size_t first = front_.ends[0];
    std::vector<std::string> values;
    for (std::size_t goal = 0; goal < goals(); ++goal) {
      values.push_back(
          fmt::format("the {} is {}", name(goal), amount(goal, value(goal, first), 4)));
    }
    if (goals() == 1) return fmt::format("At the best design found, {}.", values[0]);
    if (front_.designs.size() == 1) {
      return fmt::format(
          "One design is best in every objective{}: {}.",
          front_.designs_within_errors > 0 ? ", as far as the errors let one tell" : "",
          in_a_list(values));
    }
    std::string words = fmt::format("At the {}, {}.", subject(0), in_a_list(values));
    for (std::size_t goal = 1; goal < goals(); ++goal) {
      const std::size_t end = front_.ends[goal];
      if (end == first) continue;
      words += fmt::format(" Against it, the {} {} and {}.", subject(goal), change(goal, end),
                           change(0, end));
    }
    if (std::find(front_.ends.begin(), front_.ends.end(), front_.knee) == front_.ends.end()) {
      words += fmt::format(" The knee, the best compromise, {} and {}.", change(1, front_.knee),
                           change(0, front_.knee));
    }
    return words;
  }

  /// At the first and the last end, for each output of the goals.
  std::string drivers() const {
    std::vector<std::string> sentences;
    std::set<std::size_t> done;
    for (std::size_t goal = 0; study_.uq && goal < goals(); ++goal) {
      const std::size_t output = measure(goal).output;
      if (!done.insert(output).second) continue;
      const auto at = [&](std::size_t design) {
        const analysis::OutputDetail& detail = front_.designs[design].outputs[output];
        return main_inputs(study_, telling_shares(study_, detail.sobol_first, detail.sobol_total));
      };
      std::string inputs = at(front_.ends.front());
      const std::string at_last = at(front_.ends.back());
      if (inputs.empty()) continue;
      if (!at_last.empty() && at_last != inputs) {
        inputs += fmt::format(" at the {}, and {} {} at the {}", subject(0),
                              study_.variables.correlations.empty() ? "from" : "by", at_last,
                              subject(goals() - 1));
      }
      sentences.push_back(fmt::format(
          "{} {}.", variance_words(study_, text::excerpt(front_.outputs[output].name)), inputs));
    }
    return text::join(sentences, " ");
  }

 private:
  std::size_t goals() const { return front_.goals.size(); }
  const analysis::Measure& measure(std::size_t goal) const {
    return front_.measures[front_.goals[goal].measure];
  }
  double value(std::size_t goal, std::size_t design) const {
    return front_.designs[design].values[front_.goals[goal].measure];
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

  /// "mean of lcoe", "upper sd of lcoe", "95% quantile of lcoe".
  std::string name(std::size_t goal) const {
    using Bound = study::Statistic::Bound;
    const auto [kind, bound, level] = measure(goal).statistic;
    std::string output = text::excerpt(front_.outputs[measure(goal).output].name);
    if (!study_.uq) return output;
    return fmt::format("{}{} of {}",
                       bound == Bound::none    ? ""
                       : bound == Bound::lower ? "lower "
                                               : "upper ",
                       kind == StatisticKind::quantile ? fmt::format("{:g}% quantile", 100 * level)
                       : kind == StatisticKind::mean   ? "mean"
                                                       : "sd",
                       output);
  }

  std::string amount(std::size_t goal, double number, int digits) const {
    const std::string unit = text::excerpt(measure(goal).unit);
    return text::format_rounded(number, digits) + (unit.empty() ? "" : " ") + unit;
  }

  /// "raises the mean of lcoe by 30%", from the first end to a design.
  std::string change(std::size_t goal, std::size_t design) const {
    const double before = value(goal, front_.ends[0]);
    const double after = value(goal, design);
    if (before == after) return "keeps the " + name(goal);
    const bool relative = before > 0 && after > 0.01 * before && after < 3 * before;
    return fmt::format("{} the {} by {}", after > before ? "raises" : "lowers", name(goal),
                       relative ? rounded_percent(std::abs(after / before - 1))
                                : amount(goal, std::abs(after - before), 3));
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
