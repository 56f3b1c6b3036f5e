#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/problem.h"
#include "ballast/report/files/front_files.h"
#include "ballast/report/terminal/layout.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/uq/statistics/proportion.h"

namespace ballast::report {
namespace {

/// A column of the table of designs.
struct ShownDesign {
  std::string title;
  const analysis::FrontDesign* design = nullptr;
  std::optional<std::size_t> row;
};

std::string with_error(double value, double error) {
  // As many digits as the error leaves standing.
  const double known = error > 0 && value != 0 ? std::log10(std::abs(value) / error) : 0;
  const int digits = std::isfinite(known) ? std::clamp(static_cast<int>(known) + 2, 4, 8) : 4;
  return fmt::format("{} ± {}", text::format_rounded(value, digits),
                     text::format_rounded(error, 2));
}

std::string why_it_stopped(analysis::Front::Stop stop) {
  using Stop = analysis::Front::Stop;
  switch (stop) {
    case Stop::generations:
      return "";
    case Stop::stalled:
      return "; it had stopped improving";
    case Stop::exhausted:
      return "; every design was tried";
    case Stop::converged:
      return "; it had settled";
    case Stop::max_runs:
      return "; the budget of runs ended the search";
    case Stop::max_time:
      return "; max-time ended the search";
    case Stop::interrupted:
      break;
  }
  return "; the search was interrupted";
}

std::string front_headline(const analysis::Front& front) {
  const analysis::Generation& last = front.history.back();
  const std::string what = front.least_infeasible  ? "No feasible design"
                           : front.designs.empty() ? "No design that the model could run"
                           : front.goals.size() == 1
                               ? "The best design"
                               : "A front of " + text::count_of(front.designs.size(), "design");
  const std::string failed =
      front.failed_designs > 0 ? fmt::format(" ({} failed)", front.failed_designs) : "";
  const std::string source =
      front.verdict ? ", predicted from"
                    : fmt::format(" among {} tried{}, after {} and", last.designs, failed,
                                  text::count_of(front.history.size(), "generation"));
  return fmt::format("{}{} {}{}.\n", what, source, text::count_of(last.evaluations, "run"),
                     why_it_stopped(front.stop));
}

std::vector<ShownDesign> designs_to_show(const analysis::Front& front) {
  if (front.least_infeasible) return {{"least infeasible", &*front.least_infeasible}};
  std::vector<ShownDesign> shown;
  for (std::size_t k = 0; k < front.ends.size(); ++k) {
    const analysis::Goal& goal = front.goals[k];
    shown.push_back({fmt::format("{} {}", goal.maximize ? "highest" : "lowest",
                                 text::excerpt(front.measures[goal.measure].name)),
                     &front.designs[front.ends[k]], front.ends[k]});
  }
  if (front.designs.size() > 2) {
    shown.insert(shown.begin() + (shown.size() == 2 ? 1 : 0),
                 {"knee", &front.designs[front.knee], front.knee});
  }
  if (front.nominal_best) shown.push_back({"best at nominal", &*front.nominal_best});
  return shown;
}

/// Objectives, constraints and chances; for one objective, the other moments of its output too.
bool worth_showing(const analysis::Front& front, std::size_t m) {
  const auto is_it = [m](const auto& item) { return item.measure == m; };
  return std::any_of(front.goals.begin(), front.goals.end(), is_it) ||
         std::any_of(front.requirements.begin(), front.requirements.end(), is_it) ||
         front.measures[m].within ||
         (front.goals.size() == 1 && front.measures[m].output == front.measures[0].output);
}

void add_comparison_rows(const analysis::Front& front, const std::vector<ShownDesign>& shown,
                         TextRows& rows) {
  for (const analysis::Comparison& comparison : front.comparisons) {
    if (comparison.beats_nominal.empty()) continue;
    auto& row =
        rows.emplace_back(1, fmt::format("chance to beat nominal in {}",
                                         text::excerpt(front.outputs[comparison.output].name)));
    for (const ShownDesign& each : shown) {
      if (!each.row) continue;
      const auto place = std::lower_bound(front.compared.begin(), front.compared.end(), *each.row);
      const bool same = each.design->coordinates == front.nominal_best->coordinates;
      const double chance = comparison.beats_nominal[place - front.compared.begin()];
      const double error =
          uq::proportion_of(std::lround(chance * static_cast<double>(comparison.samples)),
                            comparison.samples)
              .standard_error;
      row.push_back(same ? "same"
                         : fmt::format("{} ± {}", whole_percent(chance),
                                       text::format_rounded(100 * error, 1)));
    }
  }
}

std::string design_table(const study::Study& study, const analysis::Front& front) {
  const std::vector<ShownDesign> shown = designs_to_show(front);
  TextRows rows{{""}};
  for (const ShownDesign& each : shown) rows[0].push_back(each.title);
  for (std::size_t k = 0; k < study.variables.design.size(); ++k) {
    const study::Design& axis = study.variables.design[k];
    auto& row = rows.emplace_back(1, name_with_unit(axis.name, axis.unit));
    for (const ShownDesign& each : shown) {
      const double coordinate = each.design->coordinates[k];
      row.push_back(axis.kind == study::Design::Kind::real ? text::format_rounded(coordinate)
                                                           : text::excerpt(axis.text(coordinate)));
    }
  }
  for (std::size_t m = 0; m < front.measures.size(); ++m) {
    if (!worth_showing(front, m)) continue;
    auto& row =
        rows.emplace_back(1, name_with_unit(front.measures[m].name, front.measures[m].unit));
    for (const ShownDesign& each : shown) {
      const double value = each.design->values[m];
      row.push_back(front.verdict || front.measures[m].within
                        ? with_error(value, each.design->standard_errors[m])
                        : text::format_rounded(value));
    }
  }
  add_comparison_rows(front, shown, rows);
  if (front.designs.size() > 1) {
    auto& row = rows.emplace_back(1, "row of pareto.csv");
    for (const ShownDesign& each : shown) {
      if (each.row) row.push_back(std::to_string(*each.row + 1));
    }
  }
  return align_rows(rows);
}

std::string broken_requirements(const analysis::Front& front, const analysis::FrontDesign& design,
                                std::string_view subject) {
  std::string lines;
  for (const analysis::Requirement& each : front.requirements) {
    const double value = design.values[each.measure];
    if (analysis::excess_over(each.limits, value) == 0) continue;
    const bool too_high = each.limits.max && value > *each.limits.max;
    lines += fmt::format("{} breaks a constraint: {} is {}, and must be at {} {}.\n", subject,
                         text::excerpt(front.measures[each.measure].name),
                         text::format_rounded(value), too_high ? "most" : "least",
                         text::format_number(too_high ? *each.limits.max : *each.limits.min));
  }
  return lines;
}

std::string ends_text(const analysis::Front& front) {
  if (front.designs.empty() || front.state_of_ends == analysis::Front::Ends::settled) return "";
  if (front.state_of_ends == analysis::Front::Ends::moving)
    return "The search for each objective's best had not ended; more generations may improve it.\n";
  return wrapped(
      "This search follows the cached runs of Ballast 0.1, which could miss the best design for "
      "an objective. To look for it, at the cost of new runs, give <optimize "
      "refine-ends=\"true\">.");
}

std::string starts_text(const analysis::Starts& starts) {
  return fmt::format(
      "{} of {} starts reached this design; in all they ended on {}.\n"
      "The chance that one more start finds a new optimum is about {:.1f}%.\n",
      starts.reached_best, starts.count, text::count_of(starts.optima, "different design"),
      100 * starts.chance_of_new_optimum);
}

std::string verdict_text(const analysis::Front& front) {
  const analysis::Verdict& verdict = *front.verdict;
  std::string lines;
  if (!verdict.checks.empty()) {
    TextRows rows{{"", "row", "predicted", "measured", "runs", ""}};
    for (const analysis::FrontCheck& check : verdict.checks) {
      rows.push_back(
          {text::excerpt(front.measures[check.measure].name), std::to_string(check.design + 1),
           with_error(check.predicted, check.predicted_error),
           std::isnan(check.measured) ? "failed" : with_error(check.measured, check.measured_error),
           std::to_string(check.runs), check.agrees ? "agrees" : "DISAGREES"});
    }
    lines = "Checked by fresh runs (± is one standard error):\n" + align_rows(rows);
  }
  if (verdict.trusted) return lines;
  return lines +
         fmt::format(
             "This front is not to be trusted: {}.\nRun again{}; finished runs are reused.\n",
             text::join(verdict.doubts, "; "),
             front.stop == analysis::Front::Stop::max_runs ? " with a higher --max-runs" : "");
}

}  // namespace

std::string front_text(const study::Study& study, const analysis::Front& front) {
  if (front.history.empty()) {
    return fmt::format("No design has been evaluated in full{}.\n", why_it_stopped(front.stop));
  }
  if (front.designs.empty() && !front.least_infeasible) return front_headline(front);
  std::string notes;
  if (front.least_infeasible) notes += broken_requirements(front, *front.least_infeasible, "It");
  if (front.nominal_best) {
    notes += broken_requirements(front, *front.nominal_best, "The best design at nominal values");
  }
  if (front.designs_within_errors > 0) {
    notes += fmt::format("Left off, as no better than others but for their errors: {}.\n",
                         text::count_of(front.designs_within_errors, "design"));
  }
  notes += ends_text(front);
  if (front.starts) notes += starts_text(*front.starts);
  if (front.verdict) notes += verdict_text(front);
  return front_headline(front) + "\n" + design_table(study, front) + (notes.empty() ? "" : "\n") +
         notes;
}

}  // namespace ballast::report
