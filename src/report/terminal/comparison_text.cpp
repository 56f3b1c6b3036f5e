#include "ballast/report/terminal/comparison_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/report/terminal/layout.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::report {
namespace {

constexpr std::size_t kMostOutputsTold = 3;
constexpr std::size_t kMostRivalsTold = 4;
constexpr std::size_t kMostDesignRows = 20;

/// Sentences about one output of a comparison.
class ComparisonWords {
 public:
  ComparisonWords(const study::Study& study, const analysis::ComparedDesigns& found,
                  const analysis::Comparison& comparison)
      : study_(study),
        found_(found),
        table_(found.table),
        comparison_(comparison),
        output_(table_.outputs[comparison.output]) {}

  std::string paragraph() const {
    std::vector<std::string> sentences;
    std::optional<std::size_t> leader;
    for (std::size_t k = 0; k < table_.goals.size(); ++k) {
      const analysis::Measure& measure = table_.measures[table_.goals[k].measure];
      if (measure.output != comparison_.output) continue;
      if (!leader && measure.statistic.kind != study::Statistic::Kind::sd) leader = table_.ends[k];
      sentences.push_back(best_in(k));
    }
    if (leader && table_.compared.size() > 1) {
      sentences.push_back(odds(*leader));
      add_crossings(*leader, sentences);
      if (study::is_imprecise(study_.variables))
        sentences.emplace_back("These chances are with every range at its middle.");
    }
    return text::join(sentences, " ");
  }

 private:
  std::string name(std::size_t design) const {
    return fmt::format("\"{}\"", text::excerpt(study_.compare->names[design]));
  }
  std::string amount(double value) const {
    return with_unit(text::format_rounded(value), output_.unit);
  }

  std::string best_in(std::size_t k) const {
    using Bound = study::Statistic::Bound;
    const analysis::Goal& goal = table_.goals[k];
    const study::Statistic& statistic = table_.measures[goal.measure].statistic;
    const double best = table_.designs[table_.ends[k]].values[goal.measure];
    std::vector<std::string> names;
    for (const std::size_t d : table_.compared) {
      if (std::abs(table_.designs[d].values[goal.measure] - best) <= 1e-9 * std::abs(best))
        names.push_back(name(d));
    }
    return fmt::format(
        "The {} {}{} of {} is {}, at {}.", goal.maximize ? "highest" : "lowest",
        statistic.bound == Bound::none    ? ""
        : statistic.bound == Bound::lower ? "lower bound on the "
                                          : "upper bound on the ",
        statistic_words(statistic), text::excerpt(output_.name), amount(best),
        names.size() > kMostRivalsTold ? text::count_of(names.size(), "design") : in_a_list(names));
  }

  /// Against its closest rivals.
  std::string odds(std::size_t leader) const {
    const std::vector<std::size_t>& compared = table_.compared;
    const std::vector<double>& beats =
        comparison_.beats[std::ranges::find(compared, leader) - compared.begin()];
    const std::vector<std::size_t> order = largest_first(beats);
    std::vector<std::string> clauses;
    for (auto j = order.rbegin(); j != order.rend() && clauses.size() < kMostRivalsTold; ++j) {
      if (compared[*j] == leader) continue;
      const bool is_nearly_all = beats[*j] > 0.99 && beats[*j] < 1;
      clauses.push_back(fmt::format("{} in {}", name(compared[*j]),
                                    is_nearly_all ? "over 99%" : whole_percent(beats[*j])));
    }
    return fmt::format("Under the same conditions, {} beats {} of cases.", name(leader),
                       in_a_list(clauses));
  }

  void add_crossings(std::size_t leader, std::vector<std::string>& sentences) const {
    std::size_t told = 0;
    for (const analysis::ComparedDesigns::Crossing& each : found_.crossings) {
      if (each.output != comparison_.output ||
          (each.better_below != leader && each.better_above != leader))
        continue;
      if (++told > kMostRivalsTold) {
        sentences.emplace_back("crossings.csv has further such points.");
        return;
      }
      sentences.push_back(fmt::format(
          "{} is likelier than {} to {} {} {}, which both meet with a chance of {}.",
          name(each.better_below == leader ? each.better_above : each.better_below), name(leader),
          comparison_.higher_is_better ? "reach a target" : "keep to a limit",
          each.better_below == leader ? "above" : "below", amount(each.value),
          rounded_percent(comparison_.higher_is_better ? 1 - each.probability : each.probability)));
    }
    if (told == 0) sentences.emplace_back("No other distribution clearly crosses its own.");
  }

  const study::Study& study_;
  const analysis::ComparedDesigns& found_;
  const analysis::Front& table_;
  const analysis::Comparison& comparison_;
  const evaluate::Output& output_;
};

/// A row for each design, and a column for each measure of the output.
TextRows comparison_rows(const study::Study& study, const analysis::Front& table,
                         std::size_t output) {
  const evaluate::Output& named = table.outputs[output];
  TextRows rows{{name_with_unit(named.name, named.unit)}};
  for (std::size_t d = 0; d < std::min(table.designs.size(), kMostDesignRows); ++d)
    rows.push_back({text::excerpt(study.compare->names[d], 40)});
  for (std::size_t m = 0; m < table.measures.size(); ++m) {
    if (table.measures[m].output != output) continue;
    rows[0].push_back(table.measures[m].name.substr(named.name.size() + 1));
    for (std::size_t d = 0; d + 1 < rows.size(); ++d) {
      const double value = table.designs[d].values[m];
      rows[d + 1].push_back(std::isnan(value) ? "failed" : text::format_rounded(value));
    }
  }
  return rows;
}

}  // namespace

std::vector<std::string> comparison_answer(const study::Study& study,
                                           const analysis::ComparedDesigns& found) {
  std::vector<std::string> paragraphs;
  for (const analysis::Comparison& comparison : found.table.comparisons) {
    if (paragraphs.size() < kMostOutputsTold)
      paragraphs.push_back(ComparisonWords(study, found, comparison).paragraph());
  }
  if (study.compare->objectives.empty() && !paragraphs.empty())
    paragraphs.emplace_back(
        "Lower counts as better. Where higher is, put <maximize output=\"...\"/> in <compare>.");
  return paragraphs;
}

std::string comparison_text(const study::Study& study, const analysis::ComparedDesigns& found,
                            std::size_t width) {
  const analysis::Front& table = found.table;
  if (table.designs.empty()) return wrapped("Too few runs have finished for any statistic.", width);
  std::vector parts{wrapped(
      fmt::format(
          "A comparison of {} under the same draws, from {}; designs.csv has the full table.",
          text::count_of(table.designs.size(), "design"), text::count_of(found.runs, "run")),
      width)};
  const std::vector<std::string> paragraphs = comparison_answer(study, found);
  for (std::size_t k = 0; k < paragraphs.size(); ++k) {
    if (k < std::min(table.comparisons.size(), kMostOutputsTold))
      parts.push_back(
          text::align_table(comparison_rows(study, table, table.comparisons[k].output), 1, width));
    parts.push_back(wrapped(paragraphs[k], width));
  }
  return text::join(parts, "\n");
}

}  // namespace ballast::report
