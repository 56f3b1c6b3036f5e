#include <fmt/format.h>

#include "ballast/report/files/result_files.h"

namespace ballast::report {

Files front_box_files(const study::Study& study, const analysis::Front& front) {
  if (front.comparisons.empty() || !study::is_imprecise(study.variables)) return {};
  text::CsvWriter boxes;
  boxes.cell("design").cell("output").cell("bound");
  for (int percent = 1; percent < 100; ++percent) boxes.cell(fmt::format("q{:02}", percent));
  boxes.end_row();
  text::CsvWriter widths;
  widths.cell("design").cell("output").cell("input").cell("epistemic_total").end_row();

  for (const analysis::Comparison& comparison : front.comparisons) {
    const std::string& name = front.outputs[comparison.output].name;
    for (const std::size_t design : front.compared) {
      const analysis::BoxOutline& box = front.designs[design].outputs[comparison.output].box;
      const auto row = static_cast<double>(design + 1);
      if (box.lower.empty()) continue;
      boxes.cell(row).cell(name).cell("lower").cells(box.lower).end_row();
      boxes.cell(row).cell(name).cell("upper").cells(box.upper).end_row();
      for (std::size_t i = 0; i < box.epistemic_total.size(); ++i) {
        widths.cell(row).cell(name).cell(study.variables.uncertain[i].name);
        widths.cell(box.epistemic_total[i]).end_row();
      }
    }
  }
  return {{"boxes.csv", boxes.take()}, {"epistemic.csv", widths.take()}};
}

}  // namespace ballast::report
