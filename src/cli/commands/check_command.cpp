#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "ballast/analysis/run_study.h"
#include "ballast/analysis/series/with_series.h"
#include "ballast/cli/check_findings.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/terminal_session.h"
#include "ballast/cli/watchdog.h"
#include "ballast/evaluate/stop.h"
#include "ballast/session/slurm_settings.h"
#include "ballast/text/columns.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

constexpr std::size_t kMaxPlaceholdersShown = 200;

std::string place_text(const Place& place) {
  return place.line > 0 ? fmt::format("{}:{}", place.file, place.line) : place.file;
}

std::string section(std::string_view title, const text::TextRows& rows) {
  return rows.empty() ? "" : fmt::format("{}\n{}\n", title, columns(rows));
}

/// Each edit, and under it some of its values, as `text [old -> new] text`.
std::string edits_text(const std::vector<adapters::Difference>& differences) {
  std::string lines;
  for (const adapters::Difference& each :
       std::span(differences).first(std::min(differences.size(), kMaxPlaceholdersShown))) {
    lines += fmt::format("  {}  {} {} {}: {}\n", place_text(each.place), each.edit,
                         each.edit.starts_with("<set") ? "to" : "by", text::excerpt(each.operand),
                         text::count_of(each.count, "value"));
    for (const adapters::Difference::Value& value : each.values) {
      if (&value == &each.values.back() && each.count > each.values.size())
        lines += fmt::format("    and {} more, then\n", each.count - each.values.size());
      lines += fmt::format("    {}  {}[{} -> {}]{}\n", place_text(value.place), value.lead,
                           value.before, value.after, value.trail);
    }
  }
  if (differences.size() > kMaxPlaceholdersShown)
    lines += fmt::format("  and {} more\n", differences.size() - kMaxPlaceholdersShown);
  return lines.empty() ? "" : "Edits, at nominal values\n" + lines + '\n';
}

std::string inputs_text(const adapters::Preview& run) {
  text::TextRows commands;
  for (const std::string& command : run.commands) commands.push_back({command});
  const auto shown =
      std::span(run.substitutions).first(std::min(run.substitutions.size(), kMaxPlaceholdersShown));
  const auto name_of = [](const adapters::Substitution& gap) {
    return text::excerpt(gap.placeholder, 50);
  };
  std::size_t widest = 0;
  for (const auto& gap : shown) widest = std::max(widest, text::display_width(name_of(gap)));
  text::TextRows placeholders;
  for (const auto& gap : shown) {
    // A placeholder and its value are one cell, so that a narrow terminal does not separate them.
    std::string cell = name_of(gap);
    cell.append(widest - text::display_width(cell), ' ');
    placeholders.push_back({place_text(gap.place), fmt::format("{}  ->  \"{}\"", cell, gap.text)});
  }
  if (const std::size_t more = run.substitutions.size() - shown.size(); more > 0)
    placeholders.push_back({fmt::format("and {} more", more)});
  return section("Commands", commands) + section("Placeholders, at nominal values", placeholders) +
         edits_text(run.differences);
}

std::string outputs_text(const std::vector<evaluate::Output>& outputs,
                         const adapters::Inspection& run) {
  text::TextRows rows;
  for (std::size_t i = 0; i < run.outcome.values.size(); ++i) {
    rows.push_back(
        {outputs[i].name, "= " + text::format_number(run.outcome.values[i]), outputs[i].unit});
    if (i >= run.origins.size()) continue;
    rows.back().push_back(place_text(run.origins[i].place));
    rows.back().push_back(run.origins[i].text);
  }
  return section("Outputs", rows);
}

std::string series_text(const std::vector<evaluate::SeriesOutput>& series,
                        const adapters::Inspection& run) {
  text::TextRows rows;
  for (std::size_t i = 0; i < run.series_origins.size(); ++i) {
    rows.push_back({series[i].name, series[i].unit, place_text(run.series_origins[i].place),
                    run.series_origins[i].text});
  }
  return section("Series", rows);
}

std::string estimate_text(std::size_t runs, std::size_t jobs, const adapters::Inspection& run) {
  const auto count = static_cast<double>(runs);
  const auto slots = static_cast<double>(std::min(jobs, std::max<std::size_t>(runs, 1)));
  std::string disk = text::format_bytes(count * static_cast<double>(run.cache_bytes)) + " of cache";
  if (run.folder_bytes > 0) {
    disk += fmt::format(", and {} for the runs in flight",
                        text::format_bytes(slots * static_cast<double>(run.folder_bytes)));
  }
  return section(
      "Estimate, with nothing cached",
      {{"runs", "at most " + text::count_of(runs, "run")},
       {"time", fmt::format("{} at {}, from {} a run",
                            text::format_duration(std::ceil(count / slots) * run.seconds),
                            text::count_of(jobs, "job"), text::format_duration(run.seconds))},
       {"disk", disk}});
}

}  // namespace

Exit check_command(const StudyOptions& options) {
  const Watchdog watchdog;
  Watchdog::Pause for_simulator;
  // A check after a repair should see the repair.
  StudyOptions retrying = options;
  retrying.retry_failed = true;
  session::Session session(session::load_study(options), with_own_program(retrying),
                           terminal_hooks());
  session::slurm_options(session.study(), {});
  adapters::Adapter& model = session.model();
  const adapters::Runs* table = model.finished_runs();
  std::size_t planned =
      table != nullptr ? 0 : analysis::plan_study(session.study(), model.outputs());
  if (!model.series().empty()) planned += analysis::plan_series(session.study());
  if (table != nullptr) {
    analysis::fit_runs(session.study(), {model.outputs(), table->points, table->outcomes},
                       session.warn());
  }

  if (!model.is_fast()) for_simulator = Watchdog::pause();
  session.start();
  const evaluate::Point point = session.nominal_point();
  print(inputs_text(model.preview(point)));
  const adapters::Inspection run = model.inspect(point);
  if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
  print(outputs_text(model.outputs(), run) + series_text(model.series(), run));
  if (run.files && run.outcome.ok()) {
    print(files_text(*run.files));
    print(section("Repeatability", {{check_repeatability(model, point, run, session.warn())}}));
  }
  session.finish();
  print(table != nullptr
            ? fmt::format("The table holds {}.\n", text::count_of(table->points.size(), "run"))
            : estimate_text(planned, session.jobs(), run));
  print(fmt::format("{} is ready to run.\n", session.study().file.string()));
  return Exit::done;
}

}  // namespace ballast::cli
