#include "ballast/report/files/result_files.h"
#include "ballast/study/rewrite.h"

namespace ballast::report {
namespace {

std::string screen_errors_csv(const study::Study& study, const analysis::Result& result) {
  const analysis::Screening& screening = *result.screening;
  const std::vector<study::Design>& axes = study.variables.design;
  text::CsvWriter csv;
  csv.cell("order").cell("runs").cell("output").cell("error");
  for (const study::Design& axis : axes) csv.cell(axis.name);
  csv.end_row();
  for (const analysis::Screening::Trial& trial : screening.trials) {
    for (std::size_t d = 0; d < trial.errors.size(); ++d) {
      for (std::size_t k = 0; k < trial.errors[d].size(); ++k) {
        csv.cell(trial.order).cell(static_cast<double>(trial.runs_per_design));
        csv.cell(result.outputs[screening.outputs[k]].name).cell(trial.errors[d][k]);
        for (std::size_t a = 0; a < axes.size(); ++a) {
          write_coordinate(axes[a], screening.designs[d][a], csv);
        }
        csv.end_row();
      }
    }
  }
  return csv.take();
}

std::string screen_inputs_csv(const study::Study& study, const analysis::Result& result) {
  const analysis::Screening& screening = *result.screening;
  text::CsvWriter csv;
  csv.cell("output").cell("input").cell("largest_total").cell("negligible").end_row();
  for (std::size_t k = 0; k < screening.outputs.size(); ++k) {
    for (std::size_t i = 0; i < screening.inputs.size(); ++i) {
      csv.cell(result.outputs[screening.outputs[k]].name).cell(study.variables.uncertain[i].name);
      csv.cell(screening.inputs[i].largest_index[k]);
      csv.cell(screening.inputs[i].negligible ? 1.0 : 0.0).end_row();
    }
  }
  return csv.take();
}

}  // namespace

Files screening_files(const study::Study& study, const analysis::Result& result) {
  const analysis::Screening& screening = *result.screening;
  if (!screening.best) return {};
  Files files{{"screen_errors.csv", screen_errors_csv(study, result)},
              {"screen_inputs.csv", screen_inputs_csv(study, result)}};
  if (!screening.met_target()) return files;
  std::vector<std::size_t> negligible;
  for (std::size_t i = 0; i < screening.inputs.size(); ++i) {
    if (screening.inputs[i].negligible) negligible.push_back(i);
  }
  files["screened.xml"] =
      study::screened_source(study, negligible, screening.trials[*screening.best].order);
  return files;
}

}  // namespace ballast::report
