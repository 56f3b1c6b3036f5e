#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ballast/report/files/front_files.h"
#include "ballast/report/files/result_files.h"
#include "ballast/report/files/series_file.h"
#include "ballast/report/terminal/comparison_text.h"
#include "ballast/report/terminal/front_answer.h"
#include "ballast/report/terminal/layout.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::report {
namespace {

using analysis::OutputAnalysis;
using text::count_of;
using text::format_rounded;

constexpr std::size_t kMostTextRows = 12;

std::string range_text(const uq::Range& range, int digits = 4, const char* joint = "..") {
  const std::string lower = format_rounded(range.lower, digits);
  const std::string upper = format_rounded(range.upper, digits);
  return lower == upper ? lower : lower + joint + upper;
}

/// The sentences below the table of statistics, which explain ± where it first appears.
class OutputWords {
 public:
  explicit OutputWords(const study::Study& study) : study_(study) {}

  std::string paragraph(const evaluate::Output& named, const OutputAnalysis& output) {
    const std::string name = text::excerpt(named.name);
    std::vector<std::string> sentences;
    if (output.fit && output.fit->poor) {
      sentences.push_back(
          fmt::format("The fit of {} is poor, so do not rely on its row. The runs alone give {}.",
                      name, moments(output.of_runs.mean, output.of_runs.sd, named.unit)));
    } else {
      std::vector<double> of_groups(output.group_total.size());
      for (std::size_t g = 0; g < of_groups.size(); ++g)
        of_groups[g] = output.group_total[g].middle();
      sentences = {value_sentence(name, named.unit, output), variance_sentence(output),
                   groups_and_noise(study_, of_groups, output.noise_share)};
    }
    if (const std::string inputs = main_inputs(study_, output.epistemic.total); !inputs.empty()) {
      sentences.push_back(
          fmt::format("Better knowledge of {} would narrow the range of its mean most.", inputs));
    }
    if (const std::string inputs = main_inputs(study_, output.epistemic_of_sd.total);
        !inputs.empty())
      sentences.push_back(fmt::format("For the range of its sd, it is {}.", inputs));
    std::erase(sentences, "");
    return text::join(sentences, " ");
  }

 private:
  std::string moments(double mean, double sd, const std::string& unit) {
    return with_unit(mean_and_sd(mean, sd), unit)
        .append(std::exchange(explained_, true) ? "" : kMeaningOfPlusMinus);
  }

  std::string value_sentence(const std::string& name, const std::string& unit,
                             const OutputAnalysis& output) {
    if (output.mean.lower == output.mean.upper && output.sd.lower == output.sd.upper) {
      return fmt::format("{} is {}.", name, moments(output.mean.lower, output.sd.lower, unit));
    }
    return fmt::format("{} has a mean of {} and a standard deviation of {}.", name,
                       with_unit(range_text(output.mean, 4, " to "), unit),
                       with_unit(range_text(output.sd, 2, " to "), unit));
  }

  std::string variance_sentence(const OutputAnalysis& output) const {
    std::vector<double> totals(output.sobol_total.size());
    std::vector<double> firsts(totals.size());
    for (std::size_t i = 0; i < totals.size(); ++i) {
      totals[i] = output.sobol_total[i].middle();
      firsts[i] = output.sobol_first[i].middle();
    }
    const std::string inputs = main_inputs(study_, telling_shares(study_, firsts, totals));
    if (inputs.empty()) return "";
    if (study_.variables.correlations.empty()) {
      return fmt::format("Its variance comes from {}.", inputs);
    }
    return fmt::format(
        "With correlated inputs, first-order shares overlap: its variance is explained by {}.",
        inputs);
  }

  const study::Study& study_;
  bool explained_ = false;
};

/// A probability and its error, with enough digits to tell the ends of its interval apart.
std::string chance_text(const uq::Range& chance, const std::optional<uq::Proportion>& estimate) {
  const uq::Range percent{100 * chance.lower, 100 * chance.upper};
  if (!estimate) return range_text(percent, 3) + "%";
  if (chance.lower != chance.upper) {
    return fmt::format("{}% (standard error {}%)", range_text(percent, 3),
                       format_rounded(100 * estimate->standard_error, 2));
  }
  const double width = estimate->interval.upper - estimate->interval.lower;
  const int digits = width < 0.001 * estimate->value ? 5 : width < 0.02 * estimate->value ? 4 : 3;
  return fmt::format("{}% (95% interval: {} to {}%)", range_text(percent, digits),
                     format_rounded(100 * estimate->interval.lower, digits),
                     format_rounded(100 * estimate->interval.upper, digits));
}

std::string probability_notes(const study::UqSection& section, const std::string& name,
                              const OutputAnalysis& output, std::size_t width) {
  std::string notes;
  for (std::size_t k = 0; k < output.probabilities.size(); ++k) {
    if (!output.probabilities[k]) continue;
    const study::Limits& asked = section.probabilities[k].limits;
    std::vector<std::string> limits;
    if (asked.min) limits.push_back("at least " + text::format_number(*asked.min));
    if (asked.max) limits.push_back("at most " + text::format_number(*asked.max));
    notes +=
        wrapped(fmt::format("The chance that {} is {} is {}.", name, text::join(limits, " and "),
                            chance_text(*output.probabilities[k], output.probability_errors[k])),
                width);
  }
  return notes;
}

std::string varied_words(const study::Variables& variables) {
  if (variables.seed && variables.uncertain.empty()) return "a random simulator";
  return count_of(variables.uncertain.size(), "uncertain input") +
         (variables.seed ? " and a random simulator" : "");
}

std::string quantification_text(const study::Study& study, const analysis::Result& result,
                                std::size_t width) {
  using Method = study::UqSection::Method;
  const analysis::Quantification& found = *result.quantification;
  if (found.outputs.empty()) return wrapped("Too few runs have finished for any statistic.", width);
  const study::UqSection& section = *study.uq;
  TextRows rows{{"", "mean", "sd"}};
  for (const double level : section.quantiles) rows[0].push_back(quantile_name(level));
  if (section.method != Method::monte_carlo) rows[0].insert(rows[0].end(), {"order", "fit error"});

  OutputWords words(study);
  std::string notes;
  std::vector<std::string> constant;
  for (const OutputAnalysis& output : found.outputs) {
    const evaluate::Output& named = result.outputs[output.output];
    const std::string name = text::excerpt(named.name);
    if (!output.constant && (rows.size() <= 3 || (output.fit && output.fit->poor))) {
      notes += wrapped(words.paragraph(named, output), width);
    }
    notes += probability_notes(section, name, output, width);
    if (output.constant) {
      constant.push_back(name + " = " + format_rounded(output.mean.lower));
      continue;
    }
    auto& row = rows.emplace_back(std::vector{name_with_unit(named.name, named.unit),
                                              range_text(output.mean), range_text(output.sd)});
    for (const uq::Range& quantile : output.quantiles) row.push_back(range_text(quantile));
    if (!output.fit) continue;
    row.push_back(std::to_string(output.fit->truncation.order));
    row.push_back(output.fit->is_within_noise ? "within noise"
                  : output.fit->error < 1e-9  ? "exact"
                                              : format_rounded(output.fit->error, 2));
  }
  if (!constant.empty()) {
    notes += wrapped(fmt::format("{} not vary in these runs: {}.",
                                 constant.size() == 1 ? "This output does" : "These outputs do",
                                 text::join(constant)),
                     width);
  }
  const std::string headline =
      fmt::format("{} of {}, from {}{}.",
                  section.method == Method::pce          ? "Polynomial chaos"
                  : section.method == Method::sparse_pce ? "Sparse polynomial chaos"
                                                         : "Monte Carlo",
                  varied_words(study.variables), count_of(found.runs, "run"),
                  found.failed_runs > 0 ? fmt::format(" ({} failed)", found.failed_runs) : "");
  const std::string table = rows.size() > 1 ? text::align_table(rows, 1, width) + '\n' : "";
  return wrapped(headline, width) + '\n' + table + notes;
}

std::string screening_text(const study::Study& study, const analysis::Screening& screening,
                           std::size_t width) {
  if (!screening.best) return wrapped("The screening has not finished its first order.", width);
  const analysis::Screening::Trial& best = screening.trials[*screening.best];
  std::vector<double> largest(screening.inputs.size());
  for (std::size_t i = 0; i < largest.size(); ++i) largest[i] = screening.inputs[i].largest;
  TextRows rows{{"", "largest total index"}};
  std::vector<std::string> negligible;
  for (const std::size_t i : largest_first(largest)) {
    const std::string name = text::excerpt(study.variables.uncertain[i].name);
    if (screening.inputs[i].negligible) negligible.push_back(name);
    if (rows.size() > kMostTextRows) continue;
    rows.push_back({name, fmt::format("{:.3f}", largest[i]),
                    screening.inputs[i].negligible ? "negligible" : ""});
  }
  const std::string headline =
      fmt::format("Over {}, order {} {}: its worst error is {}, with {} per design.",
                  count_of(screening.designs.size(), "design"), best.order,
                  screening.met_target() ? "is enough" : "is best, but misses the target",
                  format_rounded(best.worst_error, 2), count_of(best.runs_per_design, "run"));
  std::string answer = wrapped(headline, width) + '\n' + text::align_table(rows, 1, width);
  if (!screening.met_target()) return answer;
  const std::string verdict =
      negligible.empty()
          ? "No input is negligible. screened.xml is this study with that order"
          : fmt::format(
                "{0} of {1} can be fixed; {2} at most {3:.1f}% of any output's variance. "
                "screened.xml is this study with that order and with {4} fixed",
                negligible.size(), count_of(largest.size(), "input"),
                negligible.size() == 1 ? "it causes" : "together they cause",
                100 * screening.neglected, negligible.size() == 1 ? "that input" : "those inputs");
  return answer + '\n' +
         wrapped(fmt::format("{}. To run it, copy it next to {}.", verdict,
                             study.file.filename().string()),
                 width);
}

/// Joins the columns NAME_mean and NAME_sd of each output into one of "mean ± sd", and returns
/// whether there were any. The first row holds the headings.
bool join_moments(const std::vector<evaluate::Output>& outputs, TextRows& rows) {
  bool joined = false;
  for (const evaluate::Output& output : outputs) {
    const auto c = text::position_of(rows[0], output.name + "_mean");
    if (!c || text::position_of(rows[0], output.name + "_sd") != *c + 1) continue;
    joined = true;
    for (std::vector<std::string>& row : rows) {
      const auto mean = text::parse_number(row[*c]);
      const auto sd = text::parse_number(row[*c + 1]);
      if (mean && sd) row[*c] = mean_and_sd(*mean, *sd);
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(*c + 1));
    }
    rows[0][*c] = output.name;
    // A blank lets the headings of its quantiles wrap: "lcoe q95".
    for (std::size_t k = *c + 1; k < rows[0].size(); ++k) {
      if (rows[0][k].starts_with(output.name + "_q")) rows[0][k][output.name.size()] = ' ';
    }
  }
  return joined;
}

/// The first columns of sweep.csv, at evenly spaced steps. Of a front, only the knee is shown.
std::string sweep_text(const study::Study& study, const analysis::Result& result,
                       std::size_t width) {
  constexpr std::size_t kMostColumns = 6;
  const text::Table table = text::parse_table(sweep_files(study, result).at("sweep.csv"),
                                              "sweep.csv", {.headings = {study.sweep->variable}});
  std::optional<std::size_t> knee;
  for (std::size_t c = 0; study.optimize && c < table.header.cells.size(); ++c) {
    if (table.header.cells[c] == "knee") knee = c;
  }
  std::vector<const text::Record*> steps;
  for (const text::Record& row : table.rows) {
    if (!knee || row.cells[*knee] != "0") steps.push_back(&row);
  }
  TextRows rows{table.header.cells};
  const std::size_t shown = std::min(steps.size(), kMostTextRows);
  for (std::size_t k = 0; k < shown; ++k) {
    rows.push_back(steps[shown == 1 ? 0 : k * (steps.size() - 1) / (shown - 1)]->cells);
  }
  for (auto& row : rows) row.resize(std::min(table.header.cells.size(), kMostColumns));
  const bool has_moments = study.uq && join_moments(result.outputs, rows);
  for (auto& row : rows) {
    for (std::string& cell : row) {
      const auto number = text::parse_number(cell);
      cell = number ? format_rounded(*number) : text::excerpt(cell);
    }
  }
  const std::string headline =
      fmt::format("A sweep of {} over {}{}; sweep.csv has the full table.",
                  text::excerpt(study.sweep->variable), count_of(result.sweep.size(), "value"),
                  study.optimize ? ", with the best compromise at each" : "");
  return wrapped(headline, width) + '\n' + text::align_table(rows, 1, width) +
         (has_moments ? '\n' + wrapped("± is one standard deviation around the mean.", width) : "");
}

std::string optimisation_text(const study::Study& study, const analysis::Front& front,
                              std::size_t width) {
  std::string text = front_text(study, front, width);
  for (const std::string& paragraph : front_answer(study, front)) {
    text += '\n' + wrapped(paragraph, width);
  }
  return text;
}

std::string single_run_text(const analysis::Result& result, std::size_t width) {
  TextRows rows;
  for (std::size_t o = 0; o < result.values.size(); ++o) {
    rows.push_back({name_with_unit(result.outputs[o].name, result.outputs[o].unit),
                    format_rounded(result.values[o], 6)});
  }
  return wrapped("One run at nominal values, since the study has no <uq> or <optimize>.", width) +
         '\n' + text::align_columns(rows, 1, width);
}

}  // namespace

std::string result_text(const study::Study& study, const analysis::Result& result, bool colour) {
  return result_text(study, result, colour, text::kDefaultWidth);
}

std::string result_text(const study::Study& study, const analysis::Result& result, bool colour,
                        std::size_t width) {
  std::string text = result.front             ? optimisation_text(study, *result.front, width)
                     : result.quantification  ? quantification_text(study, result, width)
                     : result.comparison      ? comparison_text(study, *result.comparison, width)
                     : result.screening       ? screening_text(study, *result.screening, width)
                     : !result.sweep.empty()  ? sweep_text(study, result, width)
                     : !result.values.empty() ? single_run_text(result, width)
                                              : "";
  if (!text.empty() && study.uq && !result.screening && study::is_imprecise(study.variables))
    text += '\n' + wrapped(bounds_in_words(study), width);
  if (!result.series.empty())
    text += '\n' + wrapped(series_in_words(study.variables, result.series), width);
  if (!colour || text.empty()) return text;
  const std::size_t end_of_headline = std::min(text.find("\n\n"), text.size() - 1);
  return "\x1b[1m" + text.insert(end_of_headline, "\x1b[0m");
}

}  // namespace ballast::report
