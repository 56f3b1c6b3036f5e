#include "ballast/report/results.h"

#include <array>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/report/files/front_files.h"
#include "ballast/report/files/result_files.h"
#include "ballast/report/files/series_file.h"
#include "ballast/report/own_files.h"
#include "ballast/report/page.h"
#include "ballast/text/file.h"

namespace ballast::report {
namespace {

/// The files that only some studies write.
constexpr std::array kOccasionalFiles{
    "pareto.csv",      "history.csv",      "distributions.csv", "beats.csv",
    "sobol.csv",       "interactions.csv", "density.csv",       "predictions.csv",
    "convergence.csv", "sweep.csv",        "screen_errors.csv", "screen_inputs.csv",
    "failed_runs.csv", "boxes.csv",        "epistemic.csv",     "designs.csv",
    "crossings.csv",   "series.csv",       kSurrogateFile};

std::string failed_runs_csv(const study::Variables& variables,
                            const std::vector<evaluate::Point>& points) {
  text::CsvWriter csv;
  csv.cells(variables.names()).end_row();
  for (const evaluate::Point& point : points) {
    for (std::size_t v = 0; v < point.size(); ++v) {
      const study::Variable& variable = variables.all[v];
      variable.labels.empty() ? csv.cell(point[v]) : csv.cell(variable.text(point[v]));
    }
    csv.end_row();
  }
  return csv.take();
}

}  // namespace

std::vector<std::string> result_file_names() {
  std::vector<std::string> names{"summary.json", "evaluations.csv", "report.html"};
  names.insert(names.end(), kOccasionalFiles.begin(), kOccasionalFiles.end());
  return names;
}

void write_results(const std::filesystem::path& folder, const study::Study& study,
                   const analysis::Result& result, const RunFacts& facts, const Warn& warn) {
  Files files = result.quantification  ? quantification_files(study, result)
                : result.front         ? front_files(study, *result.front)
                : result.comparison    ? comparison_files(study, *result.comparison)
                : result.screening     ? screening_files(study, result)
                : result.sweep.empty() ? Files()
                                       : sweep_files(study, result);
  if (!facts.failed_points.empty()) {
    files["failed_runs.csv"] = failed_runs_csv(study.variables, facts.failed_points);
  }
  if (!result.series.empty()) files["series.csv"] = series_csv(study.variables, result.series);
  if (!facts.saved_surrogate.empty()) files[kSurrogateFile] = facts.saved_surrogate;
  files["study.json"] = study_json(study, result, facts);

  OwnFiles own(folder, study);
  // screened.xml is for the user to run, and may be this study itself. Only a screening replaces
  // it.
  if (study.screen && !files.contains("screened.xml")) own.remove("screened.xml");
  for (const char* name : kOccasionalFiles) {
    if (!files.contains(name)) own.remove(name);
  }
  own.remove("report.html");
  for (const char* name : {"summary.json", "report.html"}) own.claim(name, "-", warn);
  for (const auto& [name, bytes] : files)
    own.claim(name, name == "study.json" ? "-" : evaluate::digest_of(bytes).hex(), warn);
  own.save();
  for (const auto& [name, bytes] : files) text::write_file(folder / name, bytes);
  text::write_file(folder / "summary.json", summary_json(study, result, facts));
  write_page(folder);
}

}  // namespace ballast::report
