#pragma once

#include <fmt/format.h>

#include "support/formula_study.h"

namespace ballast::test {

/// Writes a study.xml around a stand-in simulator, which prints each of `outputs`: a name, and an
/// awk expression of the `inputs`. The study knows nothing of those expressions. `more_outputs` is
/// added to its <model>.
inline void write_program_study(const Sandbox& box, const std::vector<std::string>& inputs,
                                const std::vector<std::pair<std::string, std::string>>& outputs,
                                const std::string& more_outputs, const std::string& variables,
                                const std::string& methods) {
  std::string script = "exec awk";
  std::string model = "<command>./model";
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    script += fmt::format(R"( -v {}="${}")", inputs[k], k + 1);
    model += " {{" + inputs[k] + "}}";
  }
  script += " 'BEGIN {\n";
  model += "</command>\n";
  for (const auto& [name, expression] : outputs) {
    script += fmt::format("printf \"{} = %.12g\\n\", ({})\n", name, expression);
    model += fmt::format("<output name=\"{0}\" label=\"{0}\"/>\n", name);
  }
  box.script("model", script + "}'");
  box.write(
      "study.xml",
      fmt::format(
          "<study><model type=\"command\">{}{}</model>\n<variables>{}</variables>\n{}</study>",
          model, more_outputs, variables, methods));
}

inline double number_in(const CsvRows::value_type& row, const std::string& name) {
  return std::stod(row.at(name));
}

/// The summary's count of runs that were "executed", "cached" or "reused".
inline int runs_in(const Sandbox& box, const char* kind) {
  return box.json("results/summary.json")["runs"][kind];
}

}  // namespace ballast::test
