#include <fmt/core.h>

#include <algorithm>

#include "ballast/report/files/front_files.h"
#include "ballast/report/files/result_files.h"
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

std::string range_text(const uq::Range& range, int digits = 4) {
  const std::string lower = format_rounded(range.lower, digits);
  const std::string upper = format_rounded(range.upper, digits);
  return lower == upper ? lower : lower + ".." + upper;
}

std::string output_notes(const study::Study& study, const std::string& name,
                         const OutputAnalysis& output) {
  std::string notes;
  std::vector<double> totals(output.sobol_total.size());
  std::vector<double> firsts(totals.size());
  for (std::size_t i = 0; i < totals.size(); ++i) {
    totals[i] = output.sobol_total[i].middle();
    firsts[i] = output.sobol_first[i].middle();
  }
  if (output.fit && output.fit->poor) {
    notes += fmt::format(
        "The fit of {} is poor, so do not rely on its row; its runs alone give {} ± {}.\n", name,
        format_rounded(output.of_runs.mean), format_rounded(output.of_runs.sd));
  } else if (const std::string inputs = main_inputs(study, telling_shares(study, firsts, totals));
             !inputs.empty()) {
    const std::string sentence = fmt::format("{} {}.", variance_words(study, name), inputs);
    notes += study.variables.correlations.empty() ? sentence + '\n' : wrapped(sentence);
  }
  if (const std::string inputs = main_inputs(study, output.epistemic.total); !inputs.empty()) {
    notes += wrapped(
        fmt::format("Better knowledge of {} would narrow the range of its mean most.", inputs));
  }
  return notes;
}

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
                              const OutputAnalysis& output) {
  std::string notes;
  for (std::size_t k = 0; k < output.probabilities.size(); ++k) {
    if (!output.probabilities[k]) continue;
    const study::Limits& asked = section.probabilities[k].limits;
    std::vector<std::string> limits;
    if (asked.min) limits.push_back("at least " + text::format_number(*asked.min));
    if (asked.max) limits.push_back("at most " + text::format_number(*asked.max));
    notes += fmt::format("The chance that {} is {} is {}.\n", name, text::join(limits, " and "),
                         chance_text(*output.probabilities[k], output.probability_errors[k]));
  }
  return notes;
}

std::string quantification_text(const study::Study& study, const analysis::Result& result) {
  using Method = study::UqSection::Method;
  const analysis::Quantification& found = *result.quantification;
  if (found.outputs.empty()) return "Too few runs have finished for any statistic.\n";
  const study::UqSection& section = *study.uq;
  TextRows rows{{"", "mean", "sd"}};
  for (const double level : section.quantiles) rows[0].push_back(quantile_name(level));
  if (section.method != Method::monte_carlo) rows[0].insert(rows[0].end(), {"order", "fit error"});

  std::string notes;
  std::vector<std::string> constant;
  for (const OutputAnalysis& output : found.outputs) {
    const evaluate::Output& named = result.outputs[output.output];
    const std::string name = text::excerpt(named.name);
    notes += probability_notes(section, name, output);
    if (output.constant) {
      constant.push_back(name + " = " + format_rounded(output.mean.lower));
      continue;
    }
    if (rows.size() <= 3 || (output.fit && output.fit->poor)) {
      notes += output_notes(study, name, output);
    }
    auto& row = rows.emplace_back(std::vector{name_with_unit(named.name, named.unit),
                                              range_text(output.mean), range_text(output.sd)});
    for (const uq::Range& quantile : output.quantiles) row.push_back(range_text(quantile));
    if (!output.fit) continue;
    row.push_back(std::to_string(output.fit->truncation.order));
    row.push_back(output.fit->error < 1e-9 ? "exact" : format_rounded(output.fit->error, 2));
  }
  if (!constant.empty()) {
    notes +=
        fmt::format("{} not vary in these runs: {}.\n",
                    constant.size() == 1 ? "This output does" : "These do", text::join(constant));
  }
  return fmt::format("{} of {}, from {}{}.\n\n{}{}{}",
                     section.method == Method::pce          ? "Polynomial chaos"
                     : section.method == Method::sparse_pce ? "Sparse polynomial chaos"
                                                            : "Monte Carlo",
                     count_of(study.variables.uncertain.size(), "uncertain input"),
                     count_of(found.runs, "run"),
                     found.failed_runs > 0 ? fmt::format(" ({} failed)", found.failed_runs) : "",
                     rows.size() > 1 ? align_rows(rows) : "",
                     rows.size() > 1 && !notes.empty() ? "\n" : "", notes);
}

std::string screening_text(const study::Study& study, const analysis::Screening& screening) {
  if (!screening.best) return "The screening has not finished its first order.\n";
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
      fmt::format("Over {}, order {} {}: its worst error is {}, from {} a design.\n\n",
                  count_of(screening.designs.size(), "design"), best.order,
                  screening.met_target() ? "is enough" : "does best, but misses the target",
                  format_rounded(best.worst_error, 2), count_of(best.runs_per_design, "run"));
  if (!screening.met_target()) return headline + align_rows(rows);
  const std::string verdict =
      negligible.empty()
          ? "No input is negligible. screened.xml is this study with that order"
          : fmt::format(
                "{} of {} can be fixed; they hold at most {:.1f}% of a variance.\n"
                "screened.xml is this study with that order and without them",
                negligible.size(), count_of(largest.size(), "input"), 100 * screening.neglected);
  return fmt::format("{}{}\n{}; copy it beside {} to run it.\n", headline, align_rows(rows),
                     verdict, study.file.filename().string());
}

/// The first columns of sweep.csv, at evenly chosen steps; of a front, only the knee.
std::string sweep_text(const study::Study& study, const analysis::Result& result) {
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
  const auto shorten = [&](const text::Record& row) {
    std::vector<std::string> cells;
    for (std::size_t c = 0; c < std::min(row.cells.size(), kMostColumns); ++c) {
      const auto number = text::parse_number(row.cells[c]);
      cells.push_back(number ? format_rounded(*number) : text::excerpt(row.cells[c]));
    }
    return cells;
  };
  TextRows rows{shorten(table.header)};
  const std::size_t shown = std::min(steps.size(), kMostTextRows);
  for (std::size_t k = 0; k < shown; ++k) {
    rows.push_back(shorten(*steps[shown == 1 ? 0 : k * (steps.size() - 1) / (shown - 1)]));
  }
  return fmt::format("A sweep of {} over {}{}; sweep.csv has it all.\n\n{}",
                     text::excerpt(study.sweep->variable), count_of(result.sweep.size(), "value"),
                     study.optimize ? ", with the best compromise at each" : "", align_rows(rows));
}

std::string optimisation_text(const study::Study& study, const analysis::Front& front) {
  std::string text = front_text(study, front);
  for (const std::string& paragraph : front_answer(study, front)) text += '\n' + wrapped(paragraph);
  return text;
}

std::string single_run_text(const analysis::Result& result) {
  TextRows rows;
  for (std::size_t o = 0; o < result.values.size(); ++o) {
    rows.push_back({name_with_unit(result.outputs[o].name, result.outputs[o].unit),
                    format_rounded(result.values[o], 6)});
  }
  return "One run at nominal values, since the study has no <uq> or <optimize>.\n\n" +
         align_rows(rows);
}

}  // namespace

std::string result_text(const study::Study& study, const analysis::Result& result, bool colour) {
  return result_text(study, result, colour, text::kDefaultWidth);
}

std::string result_text(const study::Study& study, const analysis::Result& result, bool colour,
                        std::size_t /*width*/) {
  std::string text = result.front             ? optimisation_text(study, *result.front)
                     : result.quantification  ? quantification_text(study, result)
                     : result.screening       ? screening_text(study, *result.screening)
                     : !result.sweep.empty()  ? sweep_text(study, result)
                     : !result.values.empty() ? single_run_text(result)
                                              : "";
  if (colour && !text.empty()) text = "\x1b[1m" + text.insert(text.find('\n'), "\x1b[0m");
  return text;
}

}  // namespace ballast::report
