#include <fmt/format.h>

#include <cmath>

#include "ballast/analysis/sweep.h"
#include "ballast/report/files/index_rows.h"
#include "ballast/report/files/result_files.h"
#include "ballast/text/numbers/number.h"

namespace ballast::report {
namespace {

using analysis::OutputAnalysis;
using text::CsvWriter;

/// Adds a file of `header` and `rows`, unless there are no rows.
void add_table(Files& files, const std::string& name, const std::vector<std::string>& header,
               const CsvWriter& rows) {
  if (!rows.text().empty()) files[name] = CsvWriter().cells(header).end_row().take() + rows.text();
}

std::vector<std::string> index_header(const study::Variables& variables, bool confidence) {
  std::vector<std::string> header{"design", "output", "input", "first", "total"};
  if (study::is_imprecise(variables)) {
    header.insert(header.end(), {"first_lower", "first_upper", "total_lower", "total_upper",
                                 "epistemic_first", "epistemic_total"});
  } else if (confidence) {
    header.insert(header.end(), {"first_ci_low", "first_ci_high", "total_ci_low", "total_ci_high"});
  }
  if (has_index_kinds(variables)) header.emplace_back("kind");
  if (study::is_imprecise(variables))
    header.insert(header.end(), {"epistemic_sd_first", "epistemic_sd_total"});
  return header;
}

/// In the order of `index_subjects`.
std::vector<uq::Range> by_subject(std::vector<uq::Range> of_inputs,
                                  const std::vector<uq::Range>& of_groups,
                                  const uq::Range& of_noise) {
  of_inputs.insert(of_inputs.end(), of_groups.begin(), of_groups.end());
  of_inputs.push_back(of_noise);
  return of_inputs;
}

void add_index_rows(const study::Study& study, const std::string& name,
                    const OutputAnalysis& output, std::size_t design, bool confidence,
                    CsvWriter& csv) {
  if (output.sobol_first.empty()) return;
  const bool imprecise = study::is_imprecise(study.variables);
  const uq::Range noise{output.noise_share.value_or(0), output.noise_share.value_or(0)};
  const std::vector<uq::Range> first = by_subject(output.sobol_first, output.group_first, noise);
  const std::vector<uq::Range> total = by_subject(output.sobol_total, output.group_total, noise);
  const std::optional<uq::Confidence>& known = output.confidence;
  const auto first_range =
      known ? by_subject(known->sobol_first, known->group_first, known->noise_share) : first;
  const auto total_range =
      known ? by_subject(known->sobol_total, known->group_total, known->noise_share) : total;
  const std::vector<IndexSubject> subjects = index_subjects(study.variables);
  const bool has_kinds = has_index_kinds(study.variables);
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    csv.cell(static_cast<double>(design)).cell(name).cell(subjects[i].name);
    csv.cell(first[i].middle()).cell(total[i].middle());
    if (imprecise || confidence) {
      csv.cell(first_range[i].lower).cell(first_range[i].upper);
      csv.cell(total_range[i].lower).cell(total_range[i].upper);
    }
    const auto add_own = [&, inputs = output.sobol_first.size()](const uq::SobolIndices& all) {
      const uq::SobolIndex own =
          i < inputs ? uq::SobolIndex{all.first[i], all.total[i]} : all.groups[i - inputs];
      csv.cell(own.first).cell(own.total);
    };
    if (imprecise) add_own(output.epistemic);
    if (has_kinds) csv.cell(subjects[i].kind);
    if (imprecise) add_own(output.epistemic_of_sd);
    csv.end_row();
  }
}

void add_progress_rows(const std::string& name, const OutputAnalysis& output, CsvWriter& csv) {
  for (const analysis::Progress& step : output.progress) {
    csv.cell(name).cell(static_cast<double>(step.runs)).cell(step.mean).cell(step.sd);
    if (step.fit) {
      csv.cell(step.fit->truncation.order).cell(static_cast<double>(step.fit->terms));
      csv.cell(step.fit->loo).cell(step.fit->error);
    }
    csv.end_row();
  }
}

/// The named cells of one row of sweep.csv, after the swept value.
using NamedCells = std::vector<std::pair<std::string, double>>;

NamedCells statistics_cells(const study::Study& study, const analysis::Result& result,
                            const analysis::Quantification& found) {
  const bool imprecise = study::is_imprecise(study.variables);
  NamedCells cells;
  NamedCells errors;
  for (const OutputAnalysis& output : found.outputs) {
    const std::string prefix = result.outputs[output.output].name + "_";
    const auto add = [&](const std::string& name, const uq::Range& range) {
      cells.emplace_back(prefix + name + (imprecise ? "-lower" : ""), range.lower);
      if (imprecise) cells.emplace_back(prefix + name + "-upper", range.upper);
    };
    add("mean", output.mean);
    add("sd", output.sd);
    for (std::size_t k = 0; k < output.quantiles.size(); ++k) {
      add(quantile_name(study.uq->quantiles[k]), output.quantiles[k]);
    }
    for (std::size_t k = 0; k < output.probabilities.size(); ++k) {
      if (!output.probabilities[k]) continue;
      const std::string name = study.uq->probabilities[k].limits.probability_name();
      add(name, *output.probabilities[k]);
      errors.emplace_back(prefix + name + "_se",
                          output.probability_errors[k].value_or(uq::Proportion()).standard_error);
    }
    if (output.fit) cells.emplace_back(prefix + "loo", output.fit->loo);
    if (output.noise_share) errors.emplace_back(prefix + "noise_share", *output.noise_share);
  }
  cells.insert(cells.end(), errors.begin(), errors.end());
  return cells;
}

/// One row for a step or, with <optimize>, one for each design of its front.
std::vector<NamedCells> step_rows(const study::Study& study, const analysis::Result& result,
                                  const analysis::Result& step) {
  if (step.quantification) return {statistics_cells(study, result, *step.quantification)};
  std::vector<NamedCells> rows(step.front ? step.front->designs.size() : 1);
  for (std::size_t o = 0; o < step.values.size(); ++o) {
    rows[0].emplace_back(result.outputs[o].name, step.values[o]);
  }
  for (std::size_t d = 0; step.front && d < rows.size(); ++d) {
    for (std::size_t m = 0; m < step.front->measures.size(); ++m) {
      rows[d].emplace_back(step.front->measures[m].name, step.front->designs[d].values[m]);
    }
    rows[d].emplace_back("knee", d == step.front->knee ? 1 : 0);
    for (std::size_t m = 0; m < step.front->measures.size(); ++m) {
      if (step.front->measures[m].within)
        rows[d].emplace_back(step.front->measures[m].name + "_se",
                             step.front->designs[d].standard_errors[m]);
    }
  }
  return rows.empty() ? std::vector<NamedCells>(1) : rows;
}

std::string sweep_csv(const study::Study& study, const analysis::Result& result) {
  std::vector<std::vector<NamedCells>> steps;
  NamedCells widest;
  for (const analysis::Result& step : result.sweep) {
    steps.push_back(step_rows(study, result, step));
    if (steps.back()[0].size() > widest.size()) widest = steps.back()[0];
  }
  const std::vector<study::Design> axes =
      study.optimize ? study.variables.design : std::vector<study::Design>();
  CsvWriter csv;
  csv.cell(study.sweep->variable);
  for (const study::Design& axis : axes) csv.cell(axis.name);
  for (const auto& cell : widest) csv.cell(cell.first);
  csv.end_row();
  for (std::size_t s = 0; s < steps.size(); ++s) {
    const std::string& value = study.sweep->values[s];
    for (std::size_t d = 0; d < steps[s].size(); ++d) {
      const NamedCells& row = steps[s][d];
      const auto number = text::parse_number(value);
      number ? csv.cell(*number) : csv.cell(value);
      for (std::size_t k = 0; k < axes.size(); ++k) {
        if (row.empty()) {
          csv.cell(NAN);
        } else {
          write_coordinate(axes[k], result.sweep[s].front->designs[d].coordinates[k], csv);
        }
      }
      for (std::size_t c = 0; c < widest.size(); ++c) csv.cell(row.empty() ? NAN : row[c].second);
      csv.end_row();
    }
  }
  return csv.take();
}

}  // namespace

std::string quantile_name(double level) {
  return study::Statistic{study::Statistic::Kind::quantile, {}, level}.name();
}

void write_coordinate(const study::Design& axis, double coordinate, CsvWriter& csv) {
  const std::string written = axis.text(coordinate);
  const auto number = text::parse_number(written);
  number ? csv.cell(*number) : csv.cell(written);
}

Files quantification_files(const study::Study& study, const analysis::Result& result) {
  const bool imprecise = study::is_imprecise(study.variables);
  const std::vector<study::Uncertain>& inputs = study.variables.uncertain;
  CsvWriter indices;
  CsvWriter pairs;
  CsvWriter curves;
  CsvWriter predictions;
  CsvWriter progress;
  for (const OutputAnalysis& output : result.quantification->outputs) {
    const std::string& name = result.outputs[output.output].name;
    add_index_rows(study, name, output, 1, true, indices);
    for (const uq::Interaction& pair : output.interactions) {
      pairs.cell(name)
          .cell(inputs[pair.a].name)
          .cell(inputs[pair.b].name)
          .cell(pair.index)
          .end_row();
    }
    for (const analysis::CurvePoint& point : output.curve) {
      curves.cell(name).cell(point.value).cell(imprecise ? point.cdf.lower : point.density);
      curves.cell(point.cdf.upper).end_row();
    }
    for (std::size_t r = 0; r < output.simulated.size(); ++r) {
      predictions.cell(name).cell(output.simulated[r]).cell(output.predicted[r]).end_row();
    }
    add_progress_rows(name, output, progress);
  }
  std::vector<std::string> progress_header{"output", "runs", "mean", "sd"};
  if (study.uq->method != study::UqSection::Method::monte_carlo) {
    progress_header.insert(progress_header.end(), {"order", "terms", "loo", "error"});
  }
  Files files;
  add_table(files, "sobol.csv", index_header(study.variables, true), indices);
  add_table(files, "interactions.csv", {"output", "input_a", "input_b", "second"}, pairs);
  add_table(
      files, "density.csv",
      {"output", "value", imprecise ? "cdf_lower" : "density", imprecise ? "cdf_upper" : "cdf"},
      curves);
  add_table(files, "predictions.csv", {"output", "simulated", "predicted"}, predictions);
  add_table(files, "convergence.csv", progress_header, progress);
  return files;
}

Files sweep_files(const study::Study& study, const analysis::Result& result) {
  const study::Study at_step = [&] {
    study::Study one = analysis::study_at_step(study, 0);
    one.sweep = study.sweep;
    return one;
  }();
  CsvWriter indices;
  for (std::size_t s = 0; s < result.sweep.size(); ++s) {
    if (!result.sweep[s].quantification) continue;
    for (const OutputAnalysis& output : result.sweep[s].quantification->outputs) {
      add_index_rows(at_step, result.outputs[output.output].name, output, s + 1, false, indices);
    }
  }
  Files files{{"sweep.csv", sweep_csv(at_step, result)}};
  add_table(files, "sobol.csv", index_header(at_step.variables, false), indices);
  return files;
}

}  // namespace ballast::report
