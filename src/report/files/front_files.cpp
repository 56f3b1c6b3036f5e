#include "ballast/report/files/front_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "ballast/report/files/index_rows.h"
#include "ballast/report/files/result_files.h"
#include "ballast/text/tables/csv.h"

namespace ballast::report {
namespace {

using analysis::Front;
using analysis::FrontDesign;

/// A numeric column of pareto.csv, as a function of the row.
struct ParetoColumn {
  std::string name;
  std::function<double(std::size_t)> value;
};

double row_number(std::size_t design) { return static_cast<double>(design + 1); }

void add_output_columns(const study::Study& study, const Front& front, std::size_t output,
                        std::vector<ParetoColumn>& columns) {
  const auto& designs = front.designs;
  for (std::size_t m = 0; m < front.measures.size(); ++m) {
    if (front.measures[m].output != output) continue;
    const std::string& name = front.measures[m].name;
    columns.push_back({name, [&designs, m](std::size_t i) { return designs[i].values[m]; }});
    if (!front.verdict) continue;
    columns.push_back(
        {name + "_se", [&designs, m](std::size_t i) { return designs[i].standard_errors[m]; }});
  }
  if (!study.uq) return;
  columns.push_back({front.outputs[output].name + "_loo",
                     [&designs, output](std::size_t i) { return designs[i].outputs[output].loo; }});
}

std::vector<ParetoColumn> pareto_columns(const study::Study& study, const Front& front) {
  std::vector<ParetoColumn> columns;
  std::vector<bool> listed(front.outputs.size());
  for (const analysis::Measure& measure : front.measures) {
    if (!listed[measure.output]) add_output_columns(study, front, measure.output, columns);
    listed[measure.output] = true;
  }
  const auto failed_runs = [&front](std::size_t i) {
    return static_cast<double>(front.designs[i].failed_runs);
  };
  if (std::any_of(front.designs.begin(), front.designs.end(),
                  [](const FrontDesign& design) { return design.failed_runs > 0; })) {
    columns.push_back({"failed_runs", failed_runs});
  }
  if (!study.variables.find("design")) columns.push_back({"design", row_number});
  // These come last, so that programs that count columns find the others where they were.
  for (std::size_t m = 0; !front.verdict && m < front.measures.size(); ++m) {
    if (!front.measures[m].within) continue;
    columns.push_back({front.measures[m].name + "_se",
                       [&front, m](std::size_t i) { return front.designs[i].standard_errors[m]; }});
  }
  for (std::size_t o = 0; study.uq && study.variables.seed && o < front.outputs.size(); ++o) {
    columns.push_back({front.outputs[o].name + "_noise_share", [&front, o](std::size_t i) {
                         return front.designs[i].outputs[o].noise_share.value_or(NAN);
                       }});
  }
  return columns;
}

}  // namespace

std::string pareto_csv(const study::Study& study, const Front& front) {
  const std::vector<study::Design>& axes = study.variables.design;
  const std::vector<ParetoColumn> columns = pareto_columns(study, front);
  text::CsvWriter csv;
  for (const study::Design& axis : axes) csv.cell(axis.name);
  for (const ParetoColumn& column : columns) csv.cell(column.name);
  if (study.compare) csv.cell(study.variables.find("name") ? "design_name" : "name");
  csv.end_row();
  for (std::size_t i = 0; i < front.designs.size(); ++i) {
    for (std::size_t k = 0; k < axes.size(); ++k) {
      const double coordinate = front.designs[i].coordinates[k];
      if (axes[k].kind == study::Design::Kind::choice) {
        csv.cell(axes[k].text(coordinate));
      } else {
        csv.cell(coordinate);
      }
    }
    for (const ParetoColumn& column : columns) csv.cell(column.value(i));
    if (study.compare) csv.cell(study.compare->names[i]);
    csv.end_row();
  }
  return csv.take();
}

namespace {

std::string history_csv(const Front& front) {
  text::CsvWriter csv;
  csv.cell("generation").cell("evaluations").cell("hypervolume").cell("designs").end_row();
  for (std::size_t g = 0; g < front.history.size(); ++g) {
    const analysis::Generation& generation = front.history[g];
    csv.cell(row_number(g)).cell(static_cast<double>(generation.evaluations));
    csv.cell(generation.hypervolume).cell(static_cast<double>(generation.designs)).end_row();
  }
  return csv.take();
}

std::string front_sobol_csv(const study::Study& study, const Front& front) {
  text::CsvWriter csv;
  csv.cell("design").cell("output").cell("input").cell("first").cell("total");
  const std::vector<IndexSubject> subjects = index_subjects(study.variables);
  const bool has_kinds = has_index_kinds(study.variables);
  if (has_kinds) csv.cell("kind");
  csv.end_row();
  for (std::size_t i = 0; i < front.designs.size(); ++i) {
    for (std::size_t o = 0; o < front.outputs.size(); ++o) {
      const analysis::OutputDetail& detail = front.designs[i].outputs[o];
      std::vector<uq::SobolIndex> indices = detail.groups;
      for (std::size_t k = 0; k < detail.sobol_first.size(); ++k)
        indices.insert(indices.begin() + static_cast<std::ptrdiff_t>(k),
                       {detail.sobol_first[k], detail.sobol_total[k]});
      if (detail.noise_share) indices.push_back({*detail.noise_share, *detail.noise_share});
      for (std::size_t k = 0; k < indices.size(); ++k) {
        csv.cell(row_number(i)).cell(front.outputs[o].name).cell(subjects[k].name);
        csv.cell(indices[k].first).cell(indices[k].total);
        if (has_kinds) csv.cell(subjects[k].kind);
        csv.end_row();
      }
    }
  }
  return csv.take();
}

std::string distributions_csv(const Front& front) {
  text::CsvWriter csv;
  csv.cell("design").cell("output");
  for (int percent = 1; percent < 100; ++percent) csv.cell(fmt::format("q{:02}", percent));
  csv.end_row();
  for (const analysis::Comparison& comparison : front.comparisons) {
    const std::string& name = front.outputs[comparison.output].name;
    for (const std::size_t i : front.compared) {
      csv.cell(row_number(i)).cell(name);
      csv.cells(front.designs[i].outputs[comparison.output].percentiles).end_row();
    }
    const auto add_named = [&](const std::string& id, const FrontDesign& design) {
      csv.cell(id).cell(name).cells(design.outputs[comparison.output].percentiles).end_row();
    };
    if (front.nominal_best) add_named("nominal", *front.nominal_best);
    for (std::size_t k = 0; k < front.references.size(); ++k)
      add_named(reference_id(k), front.references[k].design);
  }
  return csv.take();
}

std::string beats_csv(const Front& front) {
  text::CsvWriter csv;
  csv.cell("design").cell("output");
  for (const std::size_t j : front.compared) csv.cell(fmt::format("beats_{}", j + 1));
  if (front.nominal_best) csv.cell("beats_nominal");
  csv.cell("largest_se").end_row();
  for (const analysis::Comparison& comparison : front.comparisons) {
    for (std::size_t i = 0; i < front.compared.size(); ++i) {
      csv.cell(row_number(front.compared[i])).cell(front.outputs[comparison.output].name);
      csv.cells(comparison.beats[i]);
      if (front.nominal_best) csv.cell(comparison.beats_nominal[i]);
      csv.cell(comparison.largest_error()).end_row();
    }
  }
  return csv.take();
}

std::string crossings_csv(const analysis::ComparedDesigns& found) {
  text::CsvWriter csv;
  csv.cell("output")
      .cell("value")
      .cell("probability")
      .cell("better_below")
      .cell("better_above")
      .end_row();
  for (const analysis::ComparedDesigns::Crossing& each : found.crossings) {
    csv.cell(found.table.outputs[each.output].name).cell(each.value).cell(each.probability);
    csv.cell(row_number(each.better_below)).cell(row_number(each.better_above)).end_row();
  }
  return csv.take();
}

}  // namespace

Files comparison_files(const study::Study& study, const analysis::ComparedDesigns& found) {
  if (found.table.designs.empty()) return {};
  Files files = front_box_files(study, found.table);
  files["designs.csv"] = pareto_csv(study, found.table);
  files["sobol.csv"] = front_sobol_csv(study, found.table);
  files["distributions.csv"] = distributions_csv(found.table);
  files["beats.csv"] = beats_csv(found.table);
  files["crossings.csv"] = crossings_csv(found);
  return files;
}

Files front_files(const study::Study& study, const Front& front) {
  Files files = front_box_files(study, front);
  files["pareto.csv"] = pareto_csv(study, front);
  files["history.csv"] = history_csv(front);
  if (study.uq) files["sobol.csv"] = front_sobol_csv(study, front);
  if (!front.comparisons.empty()) {
    files["distributions.csv"] = distributions_csv(front);
    files["beats.csv"] = beats_csv(front);
  }
  return files;
}

}  // namespace ballast::report
