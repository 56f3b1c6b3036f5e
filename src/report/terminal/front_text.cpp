#include <fmt/format.h>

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

/// A value with as many digits as its standard error justifies.
std::string digits_within(double value, double error) {
  const double known = error > 0 && value != 0 ? std::log10(std::abs(value) / error) : 0;
  const int digits = std::isfinite(known) ? std::clamp(static_cast<int>(known) + 2, 4, 8) : 4;
  return text::format_rounded(value, digits);
}

/// Standard errors have a row or a column of their own, because ± means a standard deviation.
constexpr const char* kErrorRowLabel = "  standard error";

std::string why_it_stopped(analysis::Front::Stop stop) {
  using Stop = analysis::Front::Stop;
  switch (stop) {
    case Stop::generations:
      return "";
    case Stop::stalled:
      return "; the search had stopped improving";
    case Stop::exhausted:
      return "; every design was tried";
    case Stop::converged:
      return "; the search converged";
    case Stop::max_runs:
      return "; the search used up its budget of runs";
    case Stop::max_time:
      return "; the search reached max-time";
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
  std::string source = fmt::format(" among {} tried{}, after {} and", last.designs, failed,
                                   text::count_of(front.history.size(), "generation"));
  std::string runs = text::count_of(last.evaluations, "run");
  if (const auto& verdict = front.verdict) {
    source = verdict->is_of_runs ? " among" : ", predicted from";
    if (verdict->reused_runs > 0)
      runs += " and " + text::count_of(verdict->reused_runs, "earlier one");
    if (verdict->is_of_runs) runs += failed;
  }
  return fmt::format("{}{} {}{}.", what, source, runs, why_it_stopped(front.stop));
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
  for (const analysis::ReferenceDesign& each : front.references)
    shown.push_back({text::excerpt(each.name), &each.design});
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
    std::vector chances{fmt::format("chance to beat nominal in {}",
                                    text::excerpt(front.outputs[comparison.output].name))};
    std::vector<std::string> errors{kErrorRowLabel};
    for (const ShownDesign& each : shown) {
      if (!each.row) continue;
      const auto place = std::lower_bound(front.compared.begin(), front.compared.end(), *each.row);
      const bool same = each.design->coordinates == front.nominal_best->coordinates;
      const double chance = comparison.beats_nominal[place - front.compared.begin()];
      const double error =
          uq::proportion_of(std::lround(chance * static_cast<double>(comparison.samples)),
                            comparison.samples)
              .standard_error;
      chances.push_back(same ? "same" : whole_percent(chance));
      errors.push_back(same ? "" : text::format_rounded(100 * error, 1) + "%");
    }
    rows.push_back(chances);
    if (std::any_of(errors.begin() + 1, errors.end(), [](auto& cell) { return !cell.empty(); })) {
      rows.push_back(errors);
    }
  }
}

TextRows design_table(const study::Study& study, const analysis::Front& front) {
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
    const bool has_error =
        (front.verdict && !front.verdict->is_of_runs) || front.measures[m].within;
    std::vector values{name_with_unit(front.measures[m].name, front.measures[m].unit)};
    std::vector<std::string> errors{kErrorRowLabel};
    for (const ShownDesign& each : shown) {
      const double error = has_error ? each.design->standard_errors[m] : 0;
      values.push_back(digits_within(each.design->values[m], error));
      errors.push_back(std::isnan(error) ? "" : text::format_rounded(error, 2));
    }
    rows.push_back(values);
    if (has_error) rows.push_back(errors);
  }
  add_comparison_rows(front, shown, rows);
  if (front.designs.size() > 1) {
    auto& row = rows.emplace_back(1, "row of pareto.csv");
    for (const ShownDesign& each : shown) {
      if (each.row) row.push_back(std::to_string(*each.row + 1));
    }
  }
  return rows;
}

void add_broken_requirements(const analysis::Front& front, const analysis::FrontDesign& design,
                             std::string_view subject, std::vector<std::string>& notes) {
  for (const analysis::Requirement& each : front.requirements) {
    const double value = design.values[each.measure];
    if (analysis::excess_over(each.limits, value) == 0) continue;
    const bool too_high = each.limits.max && value > *each.limits.max;
    notes.push_back(
        fmt::format("{} breaks a constraint: {} is {}, but must be at {} {}.", subject,
                    text::excerpt(front.measures[each.measure].name), text::format_rounded(value),
                    too_high ? "most" : "least",
                    text::format_number(too_high ? *each.limits.max : *each.limits.min)));
  }
}

std::string unsettled_ends_note(const analysis::Front& front) {
  if (front.state_of_ends == analysis::Front::Ends::moving) {
    return front.goals.size() == 1
               ? "The best design was still being refined; more generations may improve it."
               : "The front's ends were still being refined; more generations may improve them.";
  }
  return "This search follows the cached runs of Ballast 0.1, which could miss the best design for "
         "an objective. To look for it, at the cost of new runs, set <optimize "
         "refine-ends=\"true\">.";
}

/// What the reader should know about the search and the table, a paragraph for each point.
std::vector<std::string> front_notes(const analysis::Front& front) {
  std::vector<std::string> notes;
  if (front.least_infeasible) add_broken_requirements(front, *front.least_infeasible, "It", notes);
  if (front.nominal_best) {
    add_broken_requirements(front, *front.nominal_best, "The best design at nominal values", notes);
  }
  for (const analysis::ReferenceDesign& each : front.references)
    add_broken_requirements(front, each.design,
                            fmt::format("The reference \"{}\"", text::excerpt(each.name)), notes);
  if (const std::size_t left_out = front.designs_within_errors; left_out > 0) {
    notes.push_back(fmt::format("{} left out: {} advantage is within the error of the estimates.",
                                text::count_of(left_out, "design"),
                                left_out == 1 ? "its" : "their"));
  }
  if (!front.designs.empty() && front.state_of_ends != analysis::Front::Ends::settled) {
    notes.push_back(unsettled_ends_note(front));
  }
  if (const auto& starts = front.starts) {
    notes.push_back(fmt::format(
        "{} of {} starts reached this design; together they found {}. The chance that one more "
        "start finds a new optimum is about {:.1f}%.",
        starts->reached_best, starts->count, text::count_of(starts->optima, "different design"),
        100 * starts->chance_of_new_optimum));
  }
  return notes;
}

std::string checks_text(const analysis::Front& front, std::size_t width) {
  const std::vector<analysis::FrontCheck>& checks = front.verdict->checks;
  if (checks.empty()) return "";
  const bool equal_runs = std::all_of(
      checks.begin(), checks.end(), [&](const auto& each) { return each.runs == checks[0].runs; });
  TextRows rows{{"", "row", "predicted", "standard error", "measured", "standard error",
                 equal_runs ? "" : "runs"}};
  for (const analysis::FrontCheck& check : checks) {
    const bool failed = std::isnan(check.measured);
    rows.push_back(
        {text::excerpt(front.measures[check.measure].name), std::to_string(check.design + 1),
         digits_within(check.predicted, check.predicted_error),
         text::format_rounded(check.predicted_error, 2),
         failed ? "failed" : digits_within(check.measured, check.measured_error),
         failed ? "" : text::format_rounded(check.measured_error, 2),
         equal_runs ? "" : std::to_string(check.runs), check.agrees ? "agrees" : "DISAGREES"});
  }
  const std::string runs = equal_runs ? fmt::format(", {} at each design", checks[0].runs) : "";
  return wrapped(fmt::format("Checked by fresh runs{}:", runs), width) +
         text::align_table(rows, 2, width);
}

std::string doubts_text(const analysis::Front& front, std::size_t width) {
  const analysis::Verdict& verdict = *front.verdict;
  if (verdict.trusted) {
    if (!verdict.shortfall || front.designs.empty()) return "";
    return wrapped(
        fmt::format("Better designs would probably add at most {:.1f}% to its hypervolume.",
                    std::ceil(1000 * *verdict.shortfall + 1e-9) / 10),
        width);
  }
  const std::string more =
      verdict.runs_to_settle
          ? fmt::format(" About {} more runs would settle it.",
                        text::format_rounded(static_cast<double>(*verdict.runs_to_settle), 2))
          : "";
  return wrapped(
      fmt::format("{}: {}.{} Run again{}; finished runs are reused.",
                  verdict.is_of_runs
                      ? "These are real runs, but the front is not to be trusted as the best"
                      : "This front is not to be trusted",
                  text::join(verdict.doubts, "; "), more,
                  front.stop == analysis::Front::Stop::max_runs ? " with a higher --max-runs" : ""),
      width);
}

}  // namespace

std::string front_text(const study::Study& study, const analysis::Front& front) {
  return front_text(study, front, text::kDefaultWidth);
}

std::string front_text(const study::Study& study, const analysis::Front& front, std::size_t width) {
  if (front.history.empty()) {
    return wrapped(fmt::format("No design has been fully evaluated{}.", why_it_stopped(front.stop)),
                   width);
  }
  std::vector parts{wrapped(front_headline(front), width)};
  if (front.designs.empty() && !front.least_infeasible) return parts[0];
  parts.push_back(text::align_table(design_table(study, front), 1, width));
  std::string& notes = parts.emplace_back();
  for (const std::string& note : front_notes(front)) notes += wrapped(note, width);
  if (front.verdict)
    parts.insert(parts.end(), {checks_text(front, width), doubts_text(front, width)});
  std::erase(parts, "");
  return text::join(parts, "\n");
}

}  // namespace ballast::report
