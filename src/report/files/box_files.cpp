#include <fmt/format.h>

#include "ballast/report/files/result_files.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::report {

std::string reference_id(std::size_t position) { return fmt::format("reference-{}", position + 1); }

std::string bounds_in_words(const study::Study& study) {
  if (!study.uq || !study.uq->outer_samples)
    return "Bounds are the extremes over all of the inputs' ranges, corners included.";
  return fmt::format("Bounds are over {} of the inputs' ranges; the extremes lie further out.",
                     text::count_of(*study.uq->outer_samples, "outer sample"));
}

Files front_box_files(const study::Study& study, const analysis::Front& front) {
  if (front.comparisons.empty() || !study::is_imprecise(study.variables)) return {};
  text::CsvWriter boxes;
  boxes.cell("design").cell("output").cell("bound");
  for (int percent = 1; percent < 100; ++percent) boxes.cell(fmt::format("q{:02}", percent));
  boxes.end_row();
  text::CsvWriter widths;
  widths.cell("design").cell("output").cell("input").cell("epistemic_total");
  widths.cell("epistemic_sd_total").end_row();

  for (const analysis::Comparison& comparison : front.comparisons) {
    const std::string& name = front.outputs[comparison.output].name;
    const auto add_design = [&](const std::string& id, const analysis::FrontDesign& design) {
      const analysis::BoxOutline& box = design.outputs[comparison.output].box;
      if (box.lower.empty()) return;
      boxes.cell(id).cell(name).cell("lower").cells(box.lower).end_row();
      boxes.cell(id).cell(name).cell("upper").cells(box.upper).end_row();
      for (std::size_t i = 0; i < box.epistemic_total.size(); ++i) {
        widths.cell(id).cell(name).cell(study.variables.uncertain[i].name);
        widths.cell(box.epistemic_total[i]).cell(box.epistemic_sd_total[i]).end_row();
      }
    };
    for (const std::size_t row : front.compared)
      add_design(std::to_string(row + 1), front.designs[row]);
    for (std::size_t k = 0; k < front.references.size(); ++k)
      add_design(reference_id(k), front.references[k].design);
  }
  return {{"boxes.csv", boxes.take()}, {"epistemic.csv", widths.take()}};
}

}  // namespace ballast::report
