#include "ballast/cli/check/model_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "ballast/cli/check/findings.h"
#include "ballast/cli/terminal.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

constexpr std::size_t kMaxPlaceholdersShown = 200;

std::string place_text(const Place& place) {
  return place.line > 0 ? fmt::format("{}:{}", place.file, place.line) : place.file;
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
  return check_section("Commands", commands) +
         check_section("Placeholders, at nominal values", placeholders) +
         edits_text(run.differences);
}

std::string series_text(const std::vector<evaluate::SeriesOutput>& series,
                        const adapters::Inspection& run) {
  text::TextRows rows;
  for (std::size_t i = 0; i < run.series_origins.size(); ++i) {
    rows.push_back({series[i].name, series[i].unit, place_text(run.series_origins[i].place),
                    run.series_origins[i].text});
  }
  return check_section("Series", rows);
}

}  // namespace

std::string check_section(std::string_view title, const text::TextRows& rows) {
  return rows.empty() ? "" : fmt::format("{}\n{}\n", title, columns(rows));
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
  return check_section("Outputs", rows);
}

adapters::Inspection check_model(adapters::Adapter& model, const evaluate::Point& point,
                                 const Warn& warn) {
  print(inputs_text(model.preview(point)));
  // What this finds may be why the run then fails.
  if (const std::string verdict = model.audit(warn); !verdict.empty())
    print(check_section("Saved values", {{verdict}}));
  adapters::Inspection run = model.inspect(point);
  if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
  print(outputs_text(model.outputs(), run) + series_text(model.series(), run));
  if (run.files && run.outcome.ok()) {
    print(files_text(*run.files));
    print(check_section("Repeatability", {{check_repeatability(model, point, run, warn)}}));
  }
  return run;
}

}  // namespace ballast::cli
